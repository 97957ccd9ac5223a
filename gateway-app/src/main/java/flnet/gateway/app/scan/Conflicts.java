package flnet.gateway.app.scan;

import flnet.gateway.core.slave.SlaveState;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.wire.Area;
import java.util.ArrayList;
import java.util.List;

/** Finds what is wrong on a scanned ring, each as a sentence with its fix. */
final class Conflicts {
  private Conflicts() {}

  static List<String> of(Survey survey) {
    List<String> found = new ArrayList<>();
    if (survey.hasOldTokenMode()) {
      found.add(
          "The ring uses token mode 0 (FL-net Ver.1). The gateway can monitor it, but not join it.");
    }
    if (survey.hasNode(survey.lastAddressNumber())) {
      found.add(
          "Node "
              + survey.lastAddressNumber()
              + " is taken. Unless it runs on this machine, it probably has the address "
              + survey.address().getHostAddress()
              + " too: change this machine's address now.");
    }
    for (int node : survey.assessment().hiddenNodes()) {
      found.add(
          "Node "
              + node
              + " gets the token, but none of its frames arrive, so its words look free. "
              + (node == survey.lastAddressNumber()
                  ? "It has this machine's address, "
                      + survey.address().getHostAddress()
                      + ": change this machine's address now, and scan again."
                  : "It may have one of this machine's addresses, or be in another subnet."));
    }
    for (Area area : Area.values()) {
      survey.map(area).stream()
          .filter(stretch -> stretch.nodes().size() > 1)
          .forEach(
              stretch ->
                  found.add(
                      "Nodes "
                          + ScanText.listed(stretch.nodes())
                          + " claim "
                          + stretch.words()
                          + " of area "
                          + area.number()
                          + ". Give each word to one node."));
    }
    survey.nodes().forEach(node -> ofNode(node, survey, found));
    survey.slaves().stream()
        .filter(slave -> slave.state() == SlaveState.NO_MASTER)
        .forEach(
            slave ->
                found.add(
                    "Slave "
                        + slave.node()
                        + " has no master, "
                        + (slave.allocation().flexible()
                            ? "so words that look free may be those of a master that is switched off."
                            : "and obeys whichever node sends "
                                + slave.allocation().outputStatus()
                                + ". Keep other data out of those words.")));
    if (survey.rejectedFrames() > 0) {
      found.add(
          survey.rejectedFrames()
              + " datagrams on FL-net's ports were malformed or unknown. A capture, read with decode, shows their sender.");
    }
    if (survey.droppedTurns() > 0) {
      found.add(
          survey.droppedTurns()
              + " sets of cyclic frames were incomplete or wrong. Check the cables, and this machine's load.");
    }
    return found;
  }

  private static void ofNode(NodeEntry node, Survey survey, List<String> found) {
    String subject = "Node " + node.node();
    for (Area area : Area.values()) {
      if (!node.range(area).fits(area)) {
        found.add(
            subject
                + " claims "
                + node.range(area)
                + " of area "
                + area.number()
                + ", past its end. Correct that node's settings.");
      }
    }
    if (node.link().overlap()) {
      found.add(
          subject
              + " has given up its areas, since they overlap another node's. Some words that look free may be meant for it.");
    }
    if (survey.departed().contains(node.node())) {
      found.add(
          subject + " left the ring during the scan. Check its power, cable and token watchdog.");
    }
  }
}
