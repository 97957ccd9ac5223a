package flnet.gateway.core.tag.output;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.timeline.Timeline;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/**
 * Returns each output that has {@code revert-after} to its initial value, unless it is written
 * again in time.
 *
 * <p>It follows bits, not tags, so a write through raw memory or an overlapping tag counts like any
 * other. The time runs from when a write is handed to the ring, and a write that fails gains no
 * time. A revert is a preset, which needs no turn: if the ring is away, the first turn after it has
 * come back carries the initial value.
 */
final class Reverts {
  /** A preset that the ring's node could not take is tried again after this long. */
  static final int RETRY_MILLIS = 100;

  /**
   * A write that the ring has not answered yet, and the time at which its value is to be reverted.
   */
  private static final class Unanswered {
    private final long dueMillis;

    /** Whether its time ran out before its answer came. */
    private boolean overtaken;

    Unanswered(long dueMillis) {
      this.dueMillis = dueMillis;
    }
  }

  /** One output with its timer. */
  private static final class Timed {
    private final List<Unanswered> unanswered = new ArrayList<>();
    private Output output;

    /** The time until which the writes that succeeded let the value stand. */
    private long heldUntilMillis = Long.MIN_VALUE;

    /** The bits that may differ from the initial value. */
    private short[] differing;

    private boolean timerSet;

    /** Whether a value has been confirmed since the last revert, so that the next one is news. */
    private boolean standing;

    /** Whether a reload has taken the output's place or its key. */
    private boolean retired;

    Timed(Output output) {
      this.output = output;
      differing = new short[output.bits().masks().length];
    }

    long afterMillis() {
      return Objects.requireNonNull(output.tag().revertAfter()).toMillis();
    }

    long dueMillis() {
      return unanswered.stream()
          .mapToLong(write -> write.dueMillis)
          .reduce(heldUntilMillis, Math::max);
    }

    boolean differs() {
      return IntStream.range(0, differing.length).anyMatch(i -> differing[i] != 0);
    }
  }

  private final OutputRing ring;
  private final OutputMemory memory;
  private final NodeSettings node;
  private final Timeline time;
  private Map<List<String>, Timed> byPath = Map.of();

  /** The outputs that have bits in a word, by the word's {@link BitImage#indexOf index}. */
  private Map<Integer, List<Timed>> byWord = Map.of();

  Reverts(OutputRing ring, OutputMemory memory, NodeSettings node, Timeline time) {
    this.memory = memory;
    this.ring = ring;
    this.node = node;
    this.time = time;
  }

  /**
   * Takes the tags of a start or a reload, before the reload's own presets. An output that keeps
   * its place and its {@code revert-after} keeps its running time. One that loses either is
   * reverted at once, since nothing would revert it later.
   */
  synchronized void follow(TagMap tags) {
    Map<List<String>, Timed> before = new HashMap<>(byPath);
    byPath = new HashMap<>();
    byWord = new HashMap<>();
    for (Output output :
        Output.of(tags.tags().stream().filter(tag -> tag.revertAfter() != null), node)) {
      Timed timed = before.get(output.tag().path());
      boolean known = timed != null && timed.output.tag().equals(output.tag());
      if (timed != null && timed.output.layout().equals(output.layout())) {
        before.remove(output.tag().path());
      } else {
        timed = new Timed(output);
      }

      timed.output = output;
      byPath.put(output.tag().path(), timed);
      for (int i = 0; i < timed.differing.length; i++) {
        byWord
            .computeIfAbsent(BitImage.indexOf(output.bits()) + i, word -> new ArrayList<>())
            .add(timed);
      }
      if (!known) {
        adopt(timed, memory.present(output));
      }
    }
    for (Timed retired : before.values()) {
      retired.retired = true;
      retired.heldUntilMillis = Long.MIN_VALUE;
      if (retired.differs()) {
        revert(retired);
      }
    }
  }

  /** Sends words in a turn, and starts the time of the outputs that they touch. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes both outcomes.
  synchronized CompletableFuture<Void> write(List<CyclicWrite> words) {
    CompletableFuture<Void> result = ring.write(words);
    Set<Timed> touched = touchedBy(words);
    for (Timed timed : touched) {
      Unanswered write = new Unanswered(time.nowMillis() + timed.afterMillis());
      timed.unanswered.add(write);
      // Until the answer, the ring may carry the earlier value or this one.
      words.forEach(each -> note(timed, each, false));
      setTimer(timed);
      result.whenComplete(
          (done, failure) -> answered(timed, write, failure == null ? words : List.of()));
    }
    result.thenRun(() -> adoptLate(words, touched));
    return result;
  }

  /**
   * Starts the time of the outputs to which a reload gave the key while a write to them was on its
   * way.
   */
  private synchronized void adoptLate(List<CyclicWrite> words, Set<Timed> known) {
    for (Timed timed : touchedBy(words)) {
      if (!known.contains(timed)) {
        answered(timed, new Unanswered(time.nowMillis() + timed.afterMillis()), words);
      }
    }
  }

  /**
   * Has the value of an output whose keys are new stand for no longer than if it had just been
   * written.
   */
  private void adopt(Timed timed, CyclicWrite present) {
    long latestMillis = time.nowMillis() + timed.afterMillis();
    timed.heldUntilMillis =
        timed.differs() ? Math.min(timed.heldUntilMillis, latestMillis) : latestMillis;
    note(timed, present, false);
    timed.standing |= timed.differs();
    timed.timerSet = false;
    setTimer(timed);
  }

  private Set<Timed> touchedBy(List<CyclicWrite> words) {
    if (byWord.isEmpty()) {
      return Set.of();
    }
    Set<Timed> touched = new LinkedHashSet<>();
    for (CyclicWrite write : words) {
      for (int i = 0; i < write.masks().length; i++) {
        for (Timed timed : byWord.getOrDefault(BitImage.indexOf(write) + i, List.of())) {
          CyclicWrite bits = timed.output.bits();
          if ((bits.masks()[write.word() + i - bits.word()] & write.masks()[i]) != 0) {
            touched.add(timed);
          }
        }
      }
    }
    return touched;
  }

  private synchronized void answered(Timed timed, Unanswered write, List<CyclicWrite> sent) {
    timed.unanswered.remove(write);
    if (!sent.isEmpty()) {
      timed.standing |= !write.overtaken;
      timed.heldUntilMillis = Math.max(timed.heldUntilMillis, write.dueMillis);
      sent.forEach(words -> note(timed, words, timed.unanswered.isEmpty()));
    }
    check(timed);
  }

  /**
   * Notes which of an output's bits a write leaves different from the initial value. Unless it is
   * the last word on them, it clears none.
   */
  private static void note(Timed timed, CyclicWrite write, boolean last) {
    CyclicWrite initial = timed.output.initial();
    for (int i = 0; write.area() == initial.area() && i < timed.differing.length; i++) {
      int at = initial.word() + i - write.word();
      if (at >= 0 && at < write.masks().length) {
        int written = initial.masks()[i] & write.masks()[at];
        int kept = last ? timed.differing[i] & ~written : timed.differing[i];
        timed.differing[i] =
            (short) (kept | ((initial.values()[i] ^ write.values()[at]) & written));
      }
    }
  }

  private void setTimer(Timed timed) {
    setTimer(timed, timed.dueMillis() - time.nowMillis());
  }

  private void setTimer(Timed timed, long delayMillis) {
    if (!timed.timerSet) {
      timed.timerSet = true;
      time.schedule(() -> timerRanOut(timed), delayMillis);
    }
  }

  private synchronized void timerRanOut(Timed timed) {
    timed.timerSet = false;
    check(timed);
  }

  private void check(Timed timed) {
    if (!timed.differs()) {
      return;
    }
    if (timed.dueMillis() > time.nowMillis()) {
      setTimer(timed);
    } else {
      revert(timed);
    }
  }

  private void revert(Timed timed) {
    List<CyclicWrite> initial = List.of(timed.output.initial());
    if (ring.revert(initial)) {
      memory.wentOut(initial);
      timed.differing = new short[timed.differing.length];
      if (timed.standing || timed.unanswered.stream().anyMatch(write -> !write.overtaken)) {
        ring.reverted(timed.output.tag(), timed.retired);
      }
      timed.standing = false;
      timed.unanswered.forEach(write -> write.overtaken = true);
    } else {
      setTimer(timed, RETRY_MILLIS);
    }
  }
}
