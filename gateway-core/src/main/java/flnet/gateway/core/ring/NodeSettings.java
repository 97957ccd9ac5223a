package flnet.gateway.core.ring;

import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.Reservation;
import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.WordRange;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How a node takes part in a ring. Start from {@link #builder}. A value outside its range throws
 * {@link IllegalArgumentException}.
 *
 * @param node the node number, 1 to 254, which no other node of the ring may have
 * @param monitor whether the node only mirrors the ring, and never sends a frame
 * @param identity the names that the node gives to the others
 * @param area1 the words that the node sends in area 1, within words 0 to 511
 * @param area2 the words that the node sends in area 2, within words 0 to 8191
 * @param tokenWatchdogMillis the longest that the node may hold the token (TW), 1 to 255
 * @param minFrameIntervalMicros the gap between frames that the node asks of the whole ring (MFT),
 *     0 to 5000 in steps of 100
 * @param ackLayout how the ring carries ACKs, or null to learn that from the ring
 * @param services the optional services that other nodes may use on this one
 * @param linkMegabits the speed of the wire in Mbit/s, or 0 to take it from the system
 * @param slaves the slaves of remote I/O that the node drives or watches
 * @param reserved the words that only the face which reserves them may set
 */
public record NodeSettings(
    int node,
    boolean monitor,
    NodeIdentity identity,
    WordRange area1,
    WordRange area2,
    int tokenWatchdogMillis,
    int minFrameIntervalMicros,
    @Nullable AckLayout ackLayout,
    Set<OptionalService> services,
    int linkMegabits,
    @Internal List<Slave> slaves,
    @Internal List<Reservation> reserved) {

  @Internal
  public NodeSettings {
    require(node >= 1 && node <= 254, "The node number is 1 to 254");
    require(area1.isSettingFor(Area.ONE), "Area 1 ends at word 511");
    require(area2.isSettingFor(Area.TWO), "Area 2 ends at word 8191");
    require(
        tokenWatchdogMillis >= 1 && tokenWatchdogMillis <= 255,
        "The token watchdog is 1 to 255 ms");
    require(
        minFrameIntervalMicros >= 0
            && minFrameIntervalMicros <= 5000
            && minFrameIntervalMicros % 100 == 0,
        "The frame interval is 0 to 5 ms, in steps of 0.1 ms");
    require(linkMegabits >= 0, "The link's speed is not negative");
    services = Set.copyOf(services);
    slaves = List.copyOf(slaves);
    reserved = List.copyOf(reserved);
    for (Slave slave : slaves) {
      for (Region words : slave.allocation().fromMaster()) {
        require(
            monitor
                || !slave.isDriven()
                || words.sizeWords() == 0
                || (words.area() == Area.ONE ? area1 : area2)
                    .contains(words.word(), words.sizeWords()),
            "A master's areas cover the outputs and the output status of its slaves");
      }
    }
  }

  /** Makes the settings of a node that has no slaves. */
  public NodeSettings(
      int node,
      boolean monitor,
      NodeIdentity identity,
      WordRange area1,
      WordRange area2,
      int tokenWatchdogMillis,
      int minFrameIntervalMicros,
      @Nullable AckLayout ackLayout,
      Set<OptionalService> services,
      int linkMegabits) {
    this(
        node,
        monitor,
        identity,
        area1,
        area2,
        tokenWatchdogMillis,
        minFrameIntervalMicros,
        ackLayout,
        services,
        linkMegabits,
        List.of(),
        List.of());
  }

  /** Makes the settings of a node that takes the speed of its link from the system. */
  public NodeSettings(
      int node,
      boolean monitor,
      NodeIdentity identity,
      WordRange area1,
      WordRange area2,
      int tokenWatchdogMillis,
      int minFrameIntervalMicros,
      @Nullable AckLayout ackLayout,
      Set<OptionalService> services) {
    this(
        node,
        monitor,
        identity,
        area1,
        area2,
        tokenWatchdogMillis,
        minFrameIntervalMicros,
        ackLayout,
        services,
        0);
  }

  /**
   * Returns a builder for node 1 to 254. Its defaults are a member named GATEWAY with no areas, a
   * 50 ms token watchdog, no frame interval and no optional service.
   */
  public static Builder builder(int node) {
    return new Builder(node);
  }

  /** Returns the words that the node is to send in an area. */
  public WordRange range(Area area) {
    return area == Area.ONE ? area1 : area2;
  }

  /** Returns the reservation that has any of these words, or null if none has. */
  @Internal
  public @Nullable Reservation reservation(Area area, int word, int sizeWords) {
    return Reservation.find(reserved, area, word, sizeWords);
  }

  /** Returns whether the node drives any slave. */
  @Internal
  public boolean isMaster() {
    return !monitor && slaves.stream().anyMatch(Slave::isDriven);
  }

  /**
   * Returns the services that other nodes really get. Nobody may stop a master or move its areas.
   */
  Set<OptionalService> ringServices() {
    return isMaster()
        ? services.stream()
            .filter(
                service ->
                    service == OptionalService.BLOCK_READ || service == OptionalService.BLOCK_WRITE)
            .collect(Collectors.toSet())
        : services;
  }

  private static void require(boolean condition, String rule) {
    if (!condition) {
      throw new IllegalArgumentException(rule);
    }
  }

  /** Collects the settings that differ from the defaults. */
  public static final class Builder {
    private final int node;
    private boolean monitor;
    private NodeIdentity identity = new NodeIdentity("GATEWAY", "FLNET-GW", "OPCUA-GW");
    private WordRange area1 = WordRange.EMPTY;
    private WordRange area2 = WordRange.EMPTY;
    private int tokenWatchdogMillis = 50;
    private int minFrameIntervalMicros;
    private @Nullable AckLayout ackLayout;
    private Set<OptionalService> services = Set.of();
    private int linkMegabits;
    private List<Slave> slaves = List.of();
    private List<Reservation> reserved = List.of();

    private Builder(int node) {
      this.node = node;
    }

    /** Sets whether the node only mirrors the ring and never sends. The default is false. */
    public Builder monitor(boolean monitor) {
      this.monitor = monitor;
      return this;
    }

    /**
     * Sets the node name, of up to 10 printable ASCII characters, and keeps the vendor and model.
     */
    public Builder name(String name) {
      return identity(new NodeIdentity(name, identity.vendor(), identity.model()));
    }

    /** Sets the node name, the vendor and the model together. */
    public Builder identity(NodeIdentity identity) {
      this.identity = identity;
      return this;
    }

    /** Sets the first word and the number of words that the node sends in area 1 (words 0-511). */
    public Builder area1(int start, int size) {
      area1 = new WordRange(start, size);
      return this;
    }

    /** Sets the first word and the number of words that the node sends in area 2 (words 0-8191). */
    public Builder area2(int start, int size) {
      area2 = new WordRange(start, size);
      return this;
    }

    /** Sets the longest that the node may hold the token (TW), 1 to 255 ms. The default is 50. */
    public Builder tokenWatchdogMillis(int millis) {
      tokenWatchdogMillis = millis;
      return this;
    }

    /**
     * Sets the gap between frames that the node asks of the whole ring (MFT), 0 to 5000
     * microseconds in steps of 100. The default is 0.
     */
    public Builder minFrameIntervalMicros(int micros) {
      minFrameIntervalMicros = micros;
      return this;
    }

    /** Sets how the ring carries ACKs. With null, the default, the node learns it from the ring. */
    public Builder ackLayout(@Nullable AckLayout ackLayout) {
      this.ackLayout = ackLayout;
      return this;
    }

    /** Sets the optional services that other nodes may use on this one. The default is none. */
    public Builder services(Set<OptionalService> services) {
      this.services = services;
      return this;
    }

    /** Sets the speed of the wire. With 0, the default, the node takes it from the system. */
    public Builder linkMegabits(int megabitsPerSecond) {
      linkMegabits = megabitsPerSecond;
      return this;
    }

    /** Sets the slaves of remote I/O, whose words must not overlap. The default is none. */
    @Internal
    public Builder slaves(List<Slave> slaves) {
      this.slaves = slaves;
      return this;
    }

    /** Sets the words that only the face which reserves them may set. The default is none. */
    @Internal
    public Builder reserved(List<Reservation> reserved) {
      this.reserved = reserved;
      return this;
    }

    /**
     * Returns the settings.
     *
     * @throws IllegalArgumentException if a value is outside its range
     */
    public NodeSettings build() {
      return new NodeSettings(
          node,
          monitor,
          identity,
          area1,
          area2,
          tokenWatchdogMillis,
          minFrameIntervalMicros,
          ackLayout,
          services,
          linkMegabits,
          slaves,
          reserved);
    }
  }
}
