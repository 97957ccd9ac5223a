package flnet.gateway.app.assumptions;

import flnet.gateway.app.assumptions.Result.Verdict;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Keeps, for each assumption and node, the first frame that led to the strongest verdict. */
final class Ledger {
  private record Entry(Verdict verdict, Heard frame, String detail) {}

  private final Map<Assumption, Map<Integer, Entry>> entries = new EnumMap<>(Assumption.class);
  private final BitSet gateways = new BitSet();

  /** Ignores a gateway's frames, which follow the assumptions and so prove nothing. */
  void leaveOut(int node) {
    gateways.set(node);
  }

  List<Integer> leftOut() {
    return gateways.stream().boxed().toList();
  }

  void confirm(Assumption assumption, Heard frame) {
    add(assumption, new Entry(Verdict.CONFIRMED, frame, ""));
  }

  /** Confirms an assumption if it holds, and otherwise contradicts it harmlessly. */
  void judge(Assumption assumption, Heard frame, boolean holds, String otherwise) {
    add(
        assumption,
        holds
            ? new Entry(Verdict.CONFIRMED, frame, "")
            : new Entry(Verdict.CONTRADICTED, frame, otherwise));
  }

  void contradict(Assumption assumption, Heard frame, String detail) {
    add(assumption, new Entry(Verdict.CONTRADICTED, frame, detail));
  }

  void harm(Assumption assumption, Heard frame, String detail) {
    add(assumption, new Entry(Verdict.HARMFUL, frame, detail));
  }

  Result result(Assumption assumption) {
    List<Entry> all =
        entries.getOrDefault(assumption, Map.of()).values().stream()
            .filter(entry -> !gateways.get(entry.frame().sender()))
            .toList();
    Verdict verdict =
        all.stream().map(Entry::verdict).max(Comparator.naturalOrder()).orElse(Verdict.NOT_SHOWN);
    List<Entry> deciding = all.stream().filter(entry -> entry.verdict() == verdict).toList();
    return deciding.stream()
        .min(Comparator.comparingLong(entry -> entry.frame().number()))
        .map(
            first ->
                new Result(
                    assumption,
                    verdict,
                    deciding.stream().map(entry -> entry.frame().sender()).toList(),
                    first.frame(),
                    first.detail()))
        .orElse(new Result(assumption, verdict, List.of(), null, ""));
  }

  private void add(Assumption assumption, Entry entry) {
    entries
        .computeIfAbsent(assumption, key -> new TreeMap<>())
        .merge(
            entry.frame().sender(),
            entry,
            (kept, next) -> next.verdict().compareTo(kept.verdict()) > 0 ? next : kept);
  }
}
