package flnet.gateway.app.config.plc;

import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.core.Internal;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.wire.Area;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The PLCs and the slaves of one network, whose addresses the key {@code at} takes. Their names are
 * found in any letter case and width.
 */
@Internal
public final class Plcs {
  public static final Plcs NONE = new Plcs(List.of(), Set.of());

  private final Map<String, Plc> byName = new LinkedHashMap<>();
  private final Map<String, SlavePoints> slaves = new LinkedHashMap<>();
  private final Set<String> broken;

  /**
   * Makes the set.
   *
   * @param broken the names of further PLCs, whose blocks have errors that have been reported
   */
  public Plcs(List<Plc> plcs, Set<String> broken) {
    plcs.forEach(plc -> byName.put(Spelling.plain(plc.name()), plc));
    this.broken = broken.stream().map(Spelling::plain).collect(Collectors.toSet());
  }

  /**
   * Returns this set with slaves too. {@code brokenSlaves} are the names of those whose blocks have
   * errors.
   */
  public Plcs with(List<Slave> added, Set<String> brokenSlaves) {
    Set<String> allBroken = new HashSet<>(broken);
    allBroken.addAll(brokenSlaves);
    Plcs all = new Plcs(List.copyOf(byName.values()), allBroken);
    added.forEach(slave -> all.slaves.put(Spelling.plain(slave.name()), new SlavePoints(slave)));
    return all;
  }

  /** Returns whether a PLC or a slave has this name. */
  public boolean knows(String name) {
    return find(name).isPresent() || slaves.containsKey(Spelling.plain(name));
  }

  /**
   * Returns whether the PLC's own block has errors, so that an error for each of its tags would
   * only be noise.
   */
  public boolean isBroken(String name) {
    return !broken.isEmpty() && broken.contains(Spelling.plain(name));
  }

  public Optional<Plc> find(String name) {
    return Optional.ofNullable(byName.get(Spelling.plain(name)));
  }

  /** Returns the end of a message about a name that no PLC has. */
  public String advice(String name) {
    return names().isEmpty()
        ? "declare it in the network's block, like plcs.Press { node = 1, model = mitsubishi-q, devices { ... } }"
        : Spelling.advice(name, names());
  }

  /** Finds an address, or throws {@link AddressException}. */
  public Location locate(At at) {
    if (at.plc().isEmpty()) {
      String example = names().stream().findFirst().orElse("Press");
      throw AddressException.wrong(
          "names no PLC, and makers read the same address in different ways; write it like "
              + Problems.quote(example + ":" + at.address()));
    }
    SlavePoints slave = slaves.isEmpty() ? null : slaves.get(Spelling.plain(at.plc()));
    if (slave != null) {
      return slave.locate(at.address());
    }
    return find(at.plc())
        .orElseThrow(
            () ->
                AddressException.wrong(
                    (slaves.isEmpty()
                            ? "names a PLC that is not in plcs; "
                            : "names nothing in plcs or remote-io; ")
                        + advice(at.plc())))
        .locate(at.address());
  }

  /** Returns the PLCs' names and then the slaves', in the order of the configuration. */
  public List<String> names() {
    return Stream.concat(
            byName.values().stream().map(Plc::name),
            slaves.values().stream().map(points -> points.slave().name()))
        .toList();
  }

  /**
   * Returns a PLC's address of a word of common memory, or of one of its bits. Several PLCs may
   * have one, and that of the word's owner is preferred. A slave's point comes before any.
   */
  public Optional<Location> addressOf(Area area, int word, OptionalInt bit, int owner) {
    for (SlavePoints slave : slaves.values()) {
      Optional<Location> point = slave.addressOf(area, word, bit.orElse(0));
      if (point.isPresent()) {
        return point;
      }
    }
    return Stream.concat(
            byName.values().stream().filter(plc -> plc.isAt(owner)),
            byName.values().stream().filter(plc -> !plc.isAt(owner)))
        .flatMap(plc -> plc.addressOf(area, word, bit).stream())
        .findFirst();
  }

  /** Returns whether each message tag of this node must be read by itself. */
  public boolean isPolledAlone(int node) {
    for (Plc plc : byName.values()) {
      if (plc.isPolledAloneAt(node)) {
        return true;
      }
    }
    return false;
  }
}
