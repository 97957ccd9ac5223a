package flnet.gateway.app.scan;

import flnet.gateway.app.assumptions.Assessment;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.remoteio.SlaveWatch;
import flnet.gateway.core.ring.LinkTiming;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.slave.SeenSlave;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.RingStatus;
import flnet.gateway.core.transport.LinkSpeed;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.NodeLog;
import flnet.gateway.core.wire.WordRange;
import java.net.Inet4Address;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * What a scan heard.
 *
 * @param nodes every node that was heard, also those that are not in the ring now
 * @param departed the nodes that left the ring during the scan
 * @param frames the datagrams received, including the rejected ones
 * @param link how long this machine's frames would take
 * @param slaves the slaves of remote I/O that were heard or solicited
 */
record Survey(
    Inet4Address address,
    List<NodeEntry> nodes,
    RingStatus ring,
    Set<Integer> departed,
    long frames,
    long rejectedFrames,
    long droppedTurns,
    Assessment assessment,
    LinkTiming link,
    List<SeenSlave> slaves) {

  /**
   * Consecutive words with the same claimants.
   *
   * @param slave for words that no node sends, the slave that they are meant for; otherwise 0
   */
  record Stretch(WordRange words, List<Integer> nodes, int slave) {
    boolean isFree() {
      return nodes.isEmpty() && slave == 0;
    }
  }

  static Survey of(
      Inet4Address address, Snapshot snapshot, Set<Integer> departed, Assessment assessment) {
    NodeLog log = snapshot.log();
    return new Survey(
        address,
        snapshot.nodes(),
        snapshot.ring(),
        Set.copyOf(departed),
        log.get(LogCounter.RECEIVES),
        log.get(LogCounter.RECEIVE_ERRORS),
        log.get(LogCounter.CYCLIC_ERRORS),
        assessment,
        LinkSpeed.of(address),
        SlaveWatch.seen(snapshot));
  }

  /** The node number that this machine's address stands for. */
  int lastAddressNumber() {
    return Byte.toUnsignedInt(address.getAddress()[3]);
  }

  boolean hasNode(int number) {
    return nodes.stream().anyMatch(node -> node.node() == number);
  }

  /**
   * Returns whether a node number is unused. One that only gets the token is in use too: its node
   * may have this machine's address, and so cannot be heard.
   */
  boolean isFree(int number) {
    return !hasNode(number)
        && !assessment.unheardNodes().contains(number)
        && slaves.stream().noneMatch(slave -> slave.node() == number);
  }

  boolean hasOldTokenMode() {
    return nodes.stream().anyMatch(node -> node.tokenMode() == 0);
  }

  /**
   * Divides a whole area into stretches by who claims them. A node that has left keeps its words,
   * since it will want them back.
   */
  List<Stretch> map(Area area) {
    TreeSet<Integer> edges = new TreeSet<>(Set.of(area.sizeWords()));
    for (NodeEntry node : nodes) {
      WordRange range = node.range(area);
      if (range.size() > 0) {
        edges.addAll(List.of(range.start(), range.end()));
      }
    }
    for (SeenSlave slave : slaves) {
      slave.allocation().regions().stream()
          .filter(
              region ->
                  region.area() == area
                      && region.sizeWords() > 0
                      && nodes.stream().noneMatch(region::isSentBy))
          .forEach(region -> edges.addAll(List.of(region.word(), region.end())));
    }
    List<Stretch> map = new ArrayList<>();
    int start = 0;
    for (int end : edges.subSet(0, false, area.sizeWords(), true)) {
      WordRange words = new WordRange(start, end - start);
      List<Integer> claimants =
          nodes.stream()
              .filter(node -> node.range(area).overlaps(words))
              .map(NodeEntry::node)
              .toList();
      map.add(
          new Stretch(
              words,
              claimants,
              claimants.isEmpty() ? slaveAt(new Region(area, start, words.size())) : 0));
      start = end;
    }
    return map;
  }

  private int slaveAt(Region words) {
    return slaves.stream()
        .filter(slave -> slave.allocation().regions().stream().anyMatch(words::overlaps))
        .mapToInt(SeenSlave::node)
        .findFirst()
        .orElse(0);
  }
}
