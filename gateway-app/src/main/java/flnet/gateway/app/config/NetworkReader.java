package flnet.gateway.app.config;

import flnet.gateway.app.config.plc.Plcs;
import flnet.gateway.app.config.text.Literals;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.core.memory.Reservation;
import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.SlaveMap;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.transport.NetworkSettings;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.WordRange;
import java.net.Inet4Address;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads one block under {@code networks}. */
final class NetworkReader {
  static final List<String> KEYS =
      List.of(
          "address",
          "node",
          "mode",
          "name",
          "token-watchdog",
          "min-frame-interval",
          "link-speed",
          "area1",
          "area2",
          "ack-layout",
          "serve",
          "realtime",
          "plcs",
          RemoteIoReader.KEY,
          FlexiblePlaces.GRANT,
          CommandServerReader.KEY,
          "tags");

  private static final Pattern LINK_SPEED =
      Pattern.compile("(?i)([1-9][0-9]{0,4}) ?(?:([MG])(?:bps|bit|bit/s|b/s)?)?");

  private enum Mode {
    MEMBER,
    MONITOR
  }

  private enum AckChoice {
    AUTO,
    ASSUMED
  }

  private final Problems problems;

  /** The networks read so far, by their address. */
  private final Map<Inet4Address, String> names = new HashMap<>();

  private final boolean withTags;

  private final Map<String, TagOrigins> origins = new LinkedHashMap<>();

  /** Makes a reader. Unless {@code withTags} is set, it leaves out each network's tags. */
  NetworkReader(Problems problems, boolean withTags) {
    this.problems = problems;
    this.withTags = withTags;
  }

  /**
   * Reports a block's unknown keys, as {@link Section#allow} does. Without the tags, a key that
   * only they substitute would seem to be one.
   */
  void allow(Section keys, List<String> known, List<String> elsewhere, String fix) {
    if (withTags) {
      keys.allow(known, elsewhere, fix).warnOfRepeats();
    }
  }

  /** Returns a new scope for the tags of each network read so far, by the network's name. */
  Map<String, TagScope> scopes() {
    Map<String, TagScope> scopes = new LinkedHashMap<>();
    origins.forEach((name, tags) -> scopes.put(name, tags.scopeBeside(TagMap.EMPTY)));
    return scopes;
  }

  /**
   * Returns the tags of each network read so far, by the network's name, even if some had errors.
   */
  Map<String, TagOrigins> origins() {
    return origins;
  }

  /** Returns the network, or empty if the configuration has had any error so far. */
  Optional<NetworkConfig> read(String name, Section keys, PageFile page, Reserver reserver) {
    allow(keys, KEYS, ConfigLoader.KEYS, "move it out of the network's block");
    keys.require(
        "address", "add this machine's address on the ring, like address = 192.168.250.10");
    Optional<Inet4Address> address = keys.get("address", Literals::hostAddress);
    address.ifPresent(own -> checkUnique(name, own, keys));
    int node = node(keys, address);
    boolean monitor = keys.choice("mode", Mode.values()).orElse(Mode.MEMBER) == Mode.MONITOR;
    Map<Area, WordRange> areas = new EnumMap<>(Area.class);
    for (Area area : Area.values()) {
      area(keys, area).ifPresent(range -> areas.put(area, range));
    }
    NodeSettings.Builder builder = NodeSettings.builder(node).monitor(monitor);
    keys.get("name", NetworkReader::nodeName).ifPresent(builder::name);
    keys.get("token-watchdog", text -> Literals.millis(text, 255))
        .ifPresent(builder::tokenWatchdogMillis);
    keys.get("min-frame-interval", NetworkReader::frameIntervalMicros)
        .ifPresent(builder::minFrameIntervalMicros);
    keys.get("link-speed", NetworkReader::linkMegabits).ifPresent(builder::linkMegabits);
    keys.choice("ack-layout", AckChoice.values())
        .ifPresent(
            choice -> builder.ackLayout(choice == AckChoice.ASSUMED ? AckLayout.ASSUMED : null));
    keys.list(
            "serve",
            text -> Literals.choice(text, List.of(OptionalService.values()), Literals::key))
        .ifPresent(services -> builder.services(Set.copyOf(services)));
    boolean realTime = keys.flag("realtime").orElse(true);
    Set<Inet4Address> tools = CommandServerReader.read(keys, monitor);
    Plcs declared = keys.section("plcs").map(PlcReader::read).orElse(Plcs.NONE);
    RemoteIoReader remoteIo = new RemoteIoReader(keys, node, monitor, areas);
    List<Slave> slaves = remoteIo.read(declared);
    Plcs plcs = declared.with(slaves, remoteIo.broken());
    SlaveMap slaveMap = SlaveMap.of(slaves);
    List<Reservation> reserved =
        reserver.reserve(name, new Reserver.Own(address, monitor, areas, slaveMap));
    Supplier<TagScope> newScope =
        () -> new TagScope(plcs, new TagPlacement(node, monitor, areas, slaveMap, reserved));
    TagMap tags =
        (withTags ? keys.section("tags") : Optional.<Section>empty())
            .map(
                section ->
                    TagTree.read(section.block(), keys.place("tags"), newScope.get(), problems))
            .orElse(TagMap.EMPTY);
    TagOrigins read =
        withTags ? page.addTo(tags, newScope, name) : new TagOrigins(newScope, Sources.NONE, tags);
    origins.put(name, read);
    if (problems.hasErrors()) {
      return Optional.empty();
    }
    WordRange area1 = areas.getOrDefault(Area.ONE, WordRange.EMPTY);
    WordRange area2 = areas.getOrDefault(Area.TWO, WordRange.EMPTY);
    builder.area1(area1.start(), area1.size()).area2(area2.start(), area2.size());
    NodeSettings settings = builder.slaves(slaves).reserved(reserved).build();
    CommandServerReader.checkServices(keys, settings, tools);
    TurnCheck.warning(settings).ifPresent(text -> keys.warning("token-watchdog", text));
    return address.map(
        own ->
            new NetworkConfig(
                new NetworkSettings(name, own, settings, realTime, tools), read.all(), read));
  }

  private void checkUnique(String name, Inet4Address address, Section keys) {
    String other = names.putIfAbsent(address, name);
    if (other != null) {
      keys.error(
          "address",
          "network "
              + other
              + " has the address "
              + address.getHostAddress()
              + " too; give each ring an interface and an address of its own");
    }
  }

  /** Returns the key {@code node}, or else the address's last number; 0 if that cannot be read. */
  private static int node(Section keys, Optional<Inet4Address> address) {
    if (keys.has("node") || address.isEmpty()) {
      return keys.whole("node", 1, 254).orElse(0);
    }
    int last = address.get().getAddress()[3] & 0xFF;
    if (last < 1 || last > 254) {
      keys.error(
          "address",
          "the address ends in "
              + last
              + ", which is no node number; correct it, or add node = 1 to 254");
    }
    return last;
  }

  /**
   * Reads the block of one area; empty if an error leaves it unknown. A range that runs past the
   * area is reported but still returned, so that the tags are checked against it.
   */
  private static Optional<WordRange> area(Section network, Area area) {
    String key = "area" + area.number();
    if (!network.has(key)) {
      return network.isMisspelt(key) ? Optional.empty() : Optional.of(WordRange.EMPTY);
    }
    Section keys = network.section(key).orElse(null);
    if (keys == null) {
      return Optional.empty();
    }
    keys.allow(List.of("start", "size")).warnOfRepeats();
    int start = keys.whole("start", 0, area.sizeWords() - 1).orElse(0);
    int size = keys.whole("size", 0, area.sizeWords()).orElse(0);
    // The key start has no default, because word 0 usually belongs to node 1.
    if (size > 0) {
      keys.require("start", "add the first word that this node sends");
    }
    if (keys.has("start")) {
      keys.require("size", "add the number of words that this node sends");
    }
    if (!keys.ok()) {
      return Optional.empty();
    }
    WordRange range = new WordRange(start, size);
    if (!range.fits(area)) {
      keys.error("size", pastTheEnd(range, area));
    }
    return Optional.of(range);
  }

  /**
   * Returns the error for a block with {@code start} and {@code size} that does not fit its area.
   */
  static String pastTheEnd(WordRange range, Area area) {
    return range
        + " run past the area's last word, "
        + (area.sizeWords() - 1)
        + "; lower start or size";
  }

  private static String nodeName(String text) {
    if (!Literals.fitsAscii(text, 10)) {
      throw new IllegalArgumentException("does not fit in a frame; use up to 10 ASCII characters");
    }
    return text;
  }

  /** Takes "10Mbit/s", "10 Mbps", "10M", "1G" or "10" alike. It returns 0 for "auto". */
  private static int linkMegabits(String text) {
    Matcher speed = LINK_SPEED.matcher(text.strip());
    if (speed.matches()) {
      return Integer.parseInt(speed.group(1)) * ("g".equalsIgnoreCase(speed.group(2)) ? 1000 : 1);
    }
    if (text.strip().equalsIgnoreCase("auto")) {
      return 0;
    }
    throw new IllegalArgumentException(
        "is not a whole number of Mbit/s or Gbit/s; use auto, 10Mbps, 100Mbps or 1Gbps");
  }

  private static int frameIntervalMicros(String text) {
    long nanos = Literals.duration(text).toNanos();
    if (nanos < 0 || nanos > 5_000_000 || nanos % 100_000 != 0) {
      throw new IllegalArgumentException("is out of range; use 0ms to 5ms, in steps of 0.1ms");
    }
    return (int) (nanos / 1000);
  }
}
