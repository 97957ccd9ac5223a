package flnet.gateway.core.ring;

import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.WordRange;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How a node takes part in a ring. Start from {@link #builder}.
 *
 * @param node 1 to 254
 * @param monitor mirror the ring and never send a frame
 * @param tokenWatchdogMillis TW, 1 to 255
 * @param minFrameIntervalMicros MFT, 0 to 5000 in steps of 100
 * @param ackLayout null to learn it from the ring
 * @param linkMegabits the speed of the wire in Mbit/s; 0 to take it from the system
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
    int linkMegabits) {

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
  }

  /** The settings of a node that takes the speed of its link from the system. */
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

  /** A member named GATEWAY with no areas, a 50 ms watchdog, and no optional service. */
  public static Builder builder(int node) {
    return new Builder(node);
  }

  public WordRange range(Area area) {
    return area == Area.ONE ? area1 : area2;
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

    private Builder(int node) {
      this.node = node;
    }

    public Builder monitor(boolean monitor) {
      this.monitor = monitor;
      return this;
    }

    public Builder name(String name) {
      return identity(new NodeIdentity(name, identity.vendor(), identity.model()));
    }

    public Builder identity(NodeIdentity identity) {
      this.identity = identity;
      return this;
    }

    public Builder area1(int start, int size) {
      area1 = new WordRange(start, size);
      return this;
    }

    public Builder area2(int start, int size) {
      area2 = new WordRange(start, size);
      return this;
    }

    public Builder tokenWatchdogMillis(int millis) {
      tokenWatchdogMillis = millis;
      return this;
    }

    public Builder minFrameIntervalMicros(int micros) {
      minFrameIntervalMicros = micros;
      return this;
    }

    public Builder ackLayout(@Nullable AckLayout ackLayout) {
      this.ackLayout = ackLayout;
      return this;
    }

    public Builder services(Set<OptionalService> services) {
      this.services = services;
      return this;
    }

    public Builder linkMegabits(int megabitsPerSecond) {
      linkMegabits = megabitsPerSecond;
      return this;
    }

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
          linkMegabits);
    }
  }
}
