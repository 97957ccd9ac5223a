package flnet.gateway.app.scan;

import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.RingStatus;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.WordRange;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A scan's result, for people. */
final class ScanText {
  private ScanText() {}

  static void print(Survey survey, PrintWriter out) {
    out.println(row("Node", "Name", "Area 1", "Area 2", "Watchdog", "Interval", "State"));
    for (NodeEntry node : survey.nodes()) {
      out.println(
          row(
              node.node(),
              node.identity().name().isEmpty() ? "-" : node.identity().name(),
              words(node.area1()),
              words(node.area2()),
              node.tokenWatchdogMillis() + " ms",
              node.minFrameIntervalMicros() / 1000.0 + " ms",
              state(node)));
    }
    printSlaves(survey, out);
    out.println();
    out.println(cycle(survey));
    for (Area area : Area.values()) {
      out.println();
      out.println("Area " + area.number());
      for (Survey.Stretch stretch : survey.map(area)) {
        out.printf(
            Locale.ROOT,
            "  %-9s %5d words  %s%n",
            words(stretch.words()),
            stretch.words().size(),
            stretch.slave() == 0
                ? owners(stretch.nodes())
                : "for slave " + stretch.slave() + ", not free");
      }
    }
    out.println();
    survey.assessment().lines().forEach(out::println);
    out.println();
    List<String> conflicts = Conflicts.of(survey);
    out.println(conflicts.isEmpty() ? "No conflicts." : "Conflicts");
    conflicts.forEach(conflict -> out.println("  " + conflict));
    TurnLimit.of(survey).warning().ifPresent(warning -> out.println("Warning: " + warning));
    out.println();
    printProposal(survey, out);
  }

  /** What to check when no node was heard. */
  static String silence(Survey survey) {
    String address = survey.address().getHostAddress();
    String heard =
        survey.frames() == 0
            ? "Nothing was heard at " + address
            : survey.frames() + " datagrams arrived at " + address + ", but no node was recognised";
    return """
        %s. Check that:
          - the cable is in this address's interface, and the switch's port is on the ring's VLAN;
          - the address and mask match the PLCs', usually 192.168.250.x and 255.255.255.0;
          - the firewall lets in UDP broadcasts to ports 55000 to 55002;
          - a PLC is on. One that is alone speaks only every 4.2 s, so listen for longer than that.
        A capture shows what reaches the interface, whatever the firewall and the subnet:
          tcpdump -i INTERFACE -c 100 -w ring.pcap udp; flnet-gateway decode ring.pcap"""
        .formatted(heard)
        .replace("\n", System.lineSeparator());
  }

  static String listed(List<Integer> nodes) {
    return nodes.stream().map(String::valueOf).collect(Collectors.joining(" and "));
  }

  private static void printSlaves(Survey survey, PrintWriter out) {
    if (!survey.slaves().isEmpty()) {
      out.println();
      out.println("Remote I/O");
      survey
          .slaves()
          .forEach(
              slave -> out.printf(Locale.ROOT, "%4d  %s%n", slave.node(), slave.description()));
    }
  }

  private static void printProposal(Survey survey, PrintWriter out) {
    Proposal proposal = Proposal.of(survey);
    if (proposal.monitor()) {
      out.println(
          "# The gateway cannot join this ring"
              + (survey.hasOldTokenMode() ? "." : ": every node number is taken."));
    } else {
      out.println(
          "# Free during the scan. A PLC that is off cannot be heard: check the line's drawings.");
    }
    if (!proposal.monitor() && !survey.assessment().unheardNodes().isEmpty()) {
      out.println(
          "# No words are proposed, since those of node "
              + listed(survey.assessment().unheardNodes())
              + " are not known. Scan again.");
    }
    if (!proposal.address().equals(survey.address().getHostAddress())) {
      out.println("# Give this machine the address below first.");
    }
    proposal.configuration().lines().forEach(out::println);
    if (survey.slaves().stream().anyMatch(slave -> slave.type() != null)) {
      out.println();
      out.println("# Add these to see the slaves' points. Their own masters go on driving them.");
      survey.slaves().forEach(slave -> WatchBlock.of(slave).ifPresent(out::println));
    }
  }

  private static String cycle(Survey survey) {
    RingStatus ring = survey.ring();
    if (ring.maxRefreshCycleMillis() == 0) {
      return "Refresh cycle: no whole round was heard."
          + (survey.nodes().size() == 1 ? " A PLC that is alone waits for a second node." : "");
    }
    return String.format(
        Locale.ROOT,
        "Refresh cycle: %.1f ms (%.1f to %.1f ms)",
        ring.refreshCycleMillis(),
        ring.minRefreshCycleMillis(),
        ring.maxRefreshCycleMillis());
  }

  private static String state(NodeEntry node) {
    if (!node.participating()) {
      return "not in the ring";
    }
    return node.status()
        + (node.link().dataValid() ? "" : ", data not valid")
        + (node.link().upperLayerError() ? ", upper-layer error" : "");
  }

  private static String owners(List<Integer> nodes) {
    return switch (nodes.size()) {
      case 0 -> "free";
      case 1 -> "node " + nodes.get(0);
      default -> "CONFLICT: nodes " + listed(nodes);
    };
  }

  private static String words(WordRange range) {
    return range.size() == 0 ? "-" : range.start() + "-" + (range.end() - 1);
  }

  private static String row(Object... cells) {
    return String.format(Locale.ROOT, "%4s  %-10s  %-9s  %-9s  %8s  %8s  %s", cells);
  }
}
