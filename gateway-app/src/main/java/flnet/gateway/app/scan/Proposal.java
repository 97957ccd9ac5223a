package flnet.gateway.app.scan;

import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.wire.WordRange;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A node number and areas that nobody was heard to use. An area is empty if it is full, or if some
 * node's words are not known.
 */
record Proposal(String address, int node, boolean monitor, WordRange area1, WordRange area2) {
  /** The last node number for ordinary devices; 250 to 254 are meant for maintenance tools. */
  private static final int LAST_USUAL_NODE = 249;

  private static final int AREA1_WORDS = 4;
  private static final int AREA2_WORDS = 64;

  /** Proposes settings for a scanned ring, in monitor mode if the gateway could not join it. */
  static Proposal of(Survey survey) {
    int own = survey.lastAddressNumber();
    int highest =
        survey.nodes().stream()
            .mapToInt(NodeEntry::node)
            .filter(node -> node <= LAST_USUAL_NODE)
            .max()
            .orElse(0);
    // The number in this machine's address comes first, then those above the highest in use. A gap
    // among the numbers in use comes last, since it may be a PLC that is switched off.
    OptionalInt free =
        Stream.of(
                IntStream.of(own),
                IntStream.rangeClosed(highest + 1, LAST_USUAL_NODE),
                IntStream.rangeClosed(1, 254))
            .flatMapToInt(numbers -> numbers)
            .filter(node -> node >= 1 && node <= 254 && survey.isFree(node))
            .findFirst();
    String address = survey.address().getHostAddress();
    if (free.isEmpty() || survey.hasOldTokenMode()) {
      return new Proposal(address, free.orElse(254), true, WordRange.EMPTY, WordRange.EMPTY);
    }
    boolean seesAll = survey.assessment().unheardNodes().isEmpty();
    return new Proposal(
        address.substring(0, address.lastIndexOf('.') + 1) + free.getAsInt(),
        free.getAsInt(),
        false,
        seesAll ? place(survey, Allocation.FIXED_OUTPUTS, AREA1_WORDS) : WordRange.EMPTY,
        seesAll ? place(survey, Allocation.FIXED_OUTPUT_STATUS, AREA2_WORDS) : WordRange.EMPTY);
  }

  /** Returns the proposal as a block to paste into a configuration file. */
  String configuration() {
    return "networks.line1 {\n"
        + ("  address = " + address + "\n")
        + ("  node = " + node + "\n")
        + ("  mode = " + (monitor ? "monitor" : "member") + "\n")
        + line("area1", area1)
        + line("area2", area2)
        + "}\n";
  }

  private static String line(String key, WordRange words) {
    return words.size() == 0
        ? ""
        : "  " + key + " { start = " + words.start() + ", size = " + words.size() + " }\n";
  }

  /**
   * Picks words outside the zone from which fixed slaves take orders, since a slave that is
   * switched off cannot be heard. Only a ring with no slave and no other room gets words in the
   * zone.
   */
  private static WordRange place(Survey survey, Region zone, int size) {
    List<WordRange> gaps =
        survey.map(zone.area()).stream()
            .filter(Survey.Stretch::isFree)
            .map(Survey.Stretch::words)
            .toList();
    WordRange clear =
        place(
            gaps.stream()
                .flatMap(
                    gap ->
                        Stream.of(
                            between(gap.start(), Math.min(gap.end(), zone.word())),
                            between(Math.max(gap.start(), zone.end()), gap.end())))
                .toList(),
            size);
    return clear.size() > 0 || !survey.slaves().isEmpty() ? clear : place(gaps, size);
  }

  private static WordRange between(int start, int end) {
    return new WordRange(start, Math.max(0, end - start));
  }

  /**
   * Picks words in the last free gap that has room, or else in the largest gap. An earlier gap is
   * more likely to belong to a PLC that is switched off.
   */
  private static WordRange place(List<WordRange> gaps, int size) {
    WordRange best = WordRange.EMPTY;
    for (WordRange gap : gaps) {
      if (gap.size() > 0 && gap.size() >= best.size()) {
        int aligned = (gap.start() + size - 1) / size * size;
        best =
            new WordRange(
                gap.contains(aligned, size) ? aligned : gap.start(), Math.min(size, gap.size()));
      }
    }
    return best;
  }
}
