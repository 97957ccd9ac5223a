package flnet.gateway.app.config;

import flnet.gateway.app.config.hocon.Value;
import flnet.gateway.app.config.plc.Plcs;
import flnet.gateway.app.config.text.Literals;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Hold;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.SlaveMap;
import flnet.gateway.core.slave.SlaveType;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.WordRange;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the block {@code remote-io} of a network, and checks its slaves against each other and the
 * network's areas.
 */
final class RemoteIoReader {
  static final String KEY = "remote-io";

  private static final List<String> KEYS =
      Stream.concat(
              Stream.of(
                  "node", "inputs", "outputs", "mode", "run", "watch", "hold", "master-number"),
              FlexiblePlaces.KEYS.stream())
          .toList();

  private enum Mode {
    FIXED,
    FLEXIBLE
  }

  private enum Run {
    MANUAL,
    AUTO
  }

  private final Section network;
  private final int ownNode;
  private final boolean monitor;
  private final Map<Area, WordRange> areas;
  private final Map<Slave, Section> slaves = new LinkedHashMap<>();
  private final Set<String> broken = new HashSet<>();

  /**
   * Takes the network's settings as far as they could be read. An area that has an error is not in
   * {@code areas}.
   */
  RemoteIoReader(Section network, int ownNode, boolean monitor, Map<Area, WordRange> areas) {
    this.network = network;
    this.ownNode = ownNode;
    this.monitor = monitor;
    this.areas = areas;
  }

  /**
   * Reads the slaves, whose names must differ from those of these PLCs, and returns those that have
   * no error.
   */
  List<Slave> read(Plcs plcs) {
    FlexiblePlaces places =
        new FlexiblePlaces(network, areas.getOrDefault(Area.TWO, WordRange.EMPTY));
    network.section(KEY).ifPresent(all -> readAll(all, plcs, places));
    if (!monitor) {
      slaves.forEach(this::checkAgainstOwnAreas);
      areas.forEach((area, own) -> checkCovered(area, own, places));
    }
    return List.copyOf(slaves.keySet());
  }

  /** Returns the names of the slaves whose blocks have errors. */
  Set<String> broken() {
    return broken;
  }

  private void readAll(Section all, Plcs plcs, FlexiblePlaces places) {
    PlcReader.checkCount(
        all, Slave.MAX_SLAVES, "a network has at most " + Slave.MAX_SLAVES + " slaves");
    Map<String, String> spellings = new HashMap<>();
    all.block()
        .forEach(
            (name, field) -> {
              if (field.referenced() && field.value() instanceof Value.Text) {
                return;
              }
              PlcReader.checkName(all, name, spellings);
              if (plcs.knows(name)) {
                all.error(
                    name,
                    "a PLC has the name "
                        + Problems.quote(name)
                        + " too, so at would mean two things; rename one");
              }
              Section keys = all.section(name).orElse(null);
              Slave slave = keys == null ? null : slave(name, keys, places);
              if (keys != null && slave != null && agreesWithOthers(slave, keys)) {
                slaves.put(slave, keys);
              } else {
                broken.add(name);
              }
            });
  }

  private @Nullable Slave slave(String name, Section keys, FlexiblePlaces places) {
    keys.allow(KEYS).refuseRepeats("give each slave a name of its own");
    keys.require("node", "add the node number that is set on the slave");
    int node = keys.whole("node", 1, 254).orElse(0);
    boolean flexible = keys.choice("mode", Mode.values()).orElse(Mode.FIXED) == Mode.FLEXIBLE;
    int most = flexible ? SlaveType.MAX_POINTS : SlaveType.MAX_FIXED_POINTS;
    int inputs = keys.whole("inputs", 0, most).orElse(0);
    int outputs = keys.whole("outputs", 0, most).orElse(0);
    boolean watch = keys.flag("watch").orElse(false);
    boolean auto = keys.choice("run", Run.values()).orElse(Run.MANUAL) == Run.AUTO;
    boolean sendsNumber = keys.flag("master-number").orElse(false);
    List<Hold> holds =
        keys.list("hold", text -> Literals.choice(text, List.of(Hold.values()), Literals::key))
            .orElse(List.of());
    if (watch) {
      keys.refuse(
          "is for a slave that the gateway drives, and this one has watch = true; remove one",
          "run",
          "hold",
          "master-number");
    }
    if (keys.ok() && inputs + outputs == 0) {
      keys.error(
          "inputs", "the slave has no points; give their numbers, like inputs = 32, outputs = 32");
    }
    if (keys.ok() && node == ownNode && !monitor) {
      keys.error(
          "node",
          "node " + node + " is the gateway itself; give the number that is set on the slave");
    }
    if (!keys.ok()) {
      return null;
    }
    SlaveType type = new SlaveType(inputs, outputs);
    Allocation allocation =
        flexible
            ? places.allocate(node, type, watch, keys, slaves.keySet())
            : fixed(node, type, keys);
    Slave.Control control =
        watch || monitor ? Slave.Control.WATCHED : auto ? Slave.Control.AUTO : Slave.Control.MANUAL;
    return allocation == null
        ? null
        : new Slave(name, type, allocation, control, Set.copyOf(holds), sendsNumber);
  }

  private static @Nullable Allocation fixed(int node, SlaveType type, Section keys) {
    keys.refuse(
        "is for flexible slaves, since a fixed slave's node number gives its addresses; remove it, or add mode = flexible",
        FlexiblePlaces.KEYS.toArray(String[]::new));
    if (!Allocation.fitsFixed(node, type)) {
      keys.error(
          "node",
          "a fixed slave of this size has a node number from 1 to "
              + (Allocation.FIXED_SLOTS + 1 - type.blocks())
              + ", not "
              + node
              + "; correct it, or add mode = flexible");
    }
    return keys.ok() ? Allocation.fixed(node, type) : null;
  }

  private boolean agreesWithOthers(Slave slave, Section keys) {
    List<SlaveMap.Use> own = SlaveMap.usesOf(slave);
    List<SlaveMap.Use> earlier = new ArrayList<>();
    for (Slave other : slaves.keySet()) {
      if (other.node() == slave.node()) {
        keys.error(
            "node",
            "slave "
                + other.name()
                + " has node "
                + slave.node()
                + " too; give each slave a number of its own");
        return false;
      }
      earlier.addAll(SlaveMap.usesOf(other));
    }
    for (SlaveMap.Use use : own) {
      for (SlaveMap.Use other : earlier) {
        if (use.region().overlaps(other.region())) {
          boolean movable = slave.allocation().flexible() || other.slave().allocation().flexible();
          keys.error(
              "node",
              describe(use)
                  + " overlap "
                  + describe(other)
                  + "; "
                  + (movable
                      ? "give the flexible slave other addresses with "
                          + String.join(", ", FlexiblePlaces.KEYS)
                      : "each further 64 points of a fixed slave take the words of the next node number, so leave that number out"));
          return false;
        }
      }
      earlier.add(use);
    }
    return true;
  }

  /** Reports words that this node sends, although a slave or another master does. */
  private void checkAgainstOwnAreas(Slave slave, Section keys) {
    for (SlaveMap.Use use : SlaveMap.usesOf(slave)) {
      Region region = use.region();
      boolean others = !slave.isDriven() || slave.allocation().fromSlave().contains(region);
      WordRange own = areas.getOrDefault(region.area(), WordRange.EMPTY);
      if (others && own.overlaps(region.range())) {
        keys.error(
            "node",
            describe(use)
                + " lie in this node's area"
                + region.area().number()
                + " ("
                + own
                + "), but another node sends them; move one");
        return;
      }
    }
  }

  /**
   * Reports an area that lacks words which this node must send to its slaves, and gives the values
   * that have them.
   */
  private void checkCovered(Area area, WordRange own, FlexiblePlaces places) {
    List<Region> needed = new ArrayList<>();
    slaves.keySet().stream()
        .filter(Slave::isDriven)
        .forEach(slave -> needed.addAll(slave.allocation().fromMaster()));
    WordRange least = Region.hull(area, needed);
    if (least.size() == 0 || own.contains(least.start(), least.size())) {
      return;
    }
    String key = "area" + area.number();
    needed.add(new Region(area, own.start(), own.size()));
    WordRange both = Region.hull(area, needed);
    // Where the area only has to grow, the words that it has now stay in it.
    boolean grows = own.size() > 0 && own.start() <= least.end() && least.start() <= own.end();
    network.error(
        network.has(key) ? key : KEY,
        key
            + " must cover the outputs and the output status of the slaves, "
            + least
            + "; write "
            + text(key, grows ? both : least)
            + (area == Area.TWO ? places.adviceToStay(grows ? both : least) : "")
            + (grows || own.size() == 0 ? "" : ", and move the tags that lie in " + own));
  }

  private static String text(String key, WordRange words) {
    return key + " { start = " + words.start() + ", size = " + words.size() + " }";
  }

  /** Names a region for a message, such as "the outputs of Valves (area 1 words 272-275)". */
  static String describe(SlaveMap.Use use) {
    String part =
        switch (use.part()) {
          case INPUTS -> "inputs";
          case OUTPUTS -> "outputs";
          case INPUT_STATUS -> "input status words";
          case OUTPUT_STATUS -> "output status words";
        };
    return "the " + part + " of " + use.slave().name() + " (" + use.region() + ")";
  }
}
