package flnet.gateway.app.config;

import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.slave.SlaveMap;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.output.Output;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.WordRange;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Warns of own words from which a fixed slave of remote I/O would take orders. Such a slave needs
 * no master's consent: it obeys whoever sends the words of its node number.
 */
final class FixedZoneCheck {
  private FixedZoneCheck() {}

  static List<String> warnings(NetworkConfig network) {
    NodeSettings node = network.settings().node();
    if (node.monitor()) {
      return List.of();
    }
    List<String> warnings = new ArrayList<>();
    List<Region> exposed = new ArrayList<>(exposed(network));
    node.slaves().stream()
        .filter(slave -> slave.isDriven() && slave.allocation().flexible())
        .forEach(slave -> exposed.addAll(slave.allocation().regions()));
    for (Region zone : List.of(Allocation.FIXED_OUTPUTS, Allocation.FIXED_OUTPUT_STATUS)) {
      WordRange words = Region.hull(zone.area(), exposed.stream().filter(zone::overlaps).toList());
      if (words.size() > 0) {
        int first = Allocation.fixedSlotOf(zone.area(), Math.max(words.start(), zone.word()));
        int last = Allocation.fixedSlotOf(zone.area(), Math.min(words.end(), zone.end()) - 1);
        warnings.add(
            "warning: networks."
                + network.name()
                + (node.isMaster() ? ": this node or its flexible slaves" : ": this node")
                + " can set area "
                + zone.area().number()
                + " "
                + words
                + ". If the ring has remote I/O, "
                + (first == last
                    ? "a fixed slave with node number " + first
                    : "fixed slaves with node numbers " + first + " to " + last)
                + " would take orders from them; then use words outside "
                + zone.word()
                + "-"
                + (zone.end() - 1));
      }
    }
    return warnings;
  }

  /**
   * A master of fixed slaves must have words there, so for it only those count that something sets.
   */
  private static List<Region> exposed(NetworkConfig network) {
    NodeSettings node = network.settings().node();
    SlaveMap slaves = SlaveMap.of(node.slaves());
    if (!slaves.drivesFixed()) {
      return Stream.of(Area.values())
          .map(area -> new Region(area, node.range(area).start(), node.range(area).size()))
          .toList();
    }

    List<Region> regions = new ArrayList<>();

    for (Tag tag : network.tags().tags()) {
      if (tag.address() instanceof Address.Cyclic at
          && (tag.writable() || tag.initial() != null)
          && Output.isOutput(tag, node)
          && slaves.at(at.area(), at.word()) == null) {
        regions.add(new Region(at.area(), at.word(), tag.size()));
      }
    }
    return regions;
  }
}
