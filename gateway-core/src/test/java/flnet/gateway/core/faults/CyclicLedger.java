package flnet.gateway.core.faults;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing.Sent;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.CyclicSet;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.TransactionCode;
import flnet.gateway.core.wire.WordRange;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One node's cyclic writes, set against the wire and the other nodes' memories. Each write has a
 * number and fills all the node's words with it, so any word tells which write it came from.
 */
final class CyclicLedger {
  private final VirtualNode node;
  private final AckLayout layout;
  private final Verdict verdict;
  private final BitSet begun = new BitSet();
  private final BitSet wentOut = new BitSet();
  private final BitSet failed = new BitSet();
  private int writes;
  private int pending;
  private int good;
  private int inTurn;
  private int fragments;

  CyclicLedger(VirtualNode node, AckLayout layout, Verdict verdict) {
    this.node = node;
    this.layout = layout;
    this.verdict = verdict;
  }

  /** Write 0 is what the node starts with. */
  void preset() {
    node.node().preset(List.of(fill(Area.ONE, 0), fill(Area.TWO, 0)));
  }

  boolean hasWords() {
    return node.settings().area1().size() > 0;
  }

  int pending() {
    return pending;
  }

  int good() {
    return good;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes both outcomes.
  void write() {
    int number = ++writes;
    pending++;
    node.write(fill(Area.ONE, number), fill(Area.TWO, number))
        .whenComplete((nothing, failure) -> answered(number, failure));
  }

  /** Takes each frame that this node sends. */
  void see(Sent sent) {
    Frame frame = sent.frame();
    if (frame.code() == TransactionCode.TOKEN) {
      if (fragments == CyclicSet.fragmentCount(dataBytes())) {
        wentOut.set(inTurn);
      }
      fragments = 0;
    } else if (frame.code() == TransactionCode.CYCLIC && frame.fragmentNumber() > 1) {
      fragments = frame.fragmentNumber() == fragments + 1 ? fragments + 1 : 0;
    } else if (frame.code() == TransactionCode.CYCLIC && hasWords()) {
      boolean afterAcks = frame.fragmentCount() == 1 && layout.beforeData();
      int at = afterAcks ? frame.sizeBytes() - dataBytes() : Frame.HEADER_BYTES;
      inTurn = numberIn(Short.reverseBytes(sent.bytes().getShort(at)));
      fragments = 1;
      begun.set(inTurn);
      if (failed.get(inTurn)) {
        verdict.fail("Refused but sent", node + " sent write " + inTurn + " after it had failed");
      }
    }
  }

  /** Checks what a node holds of this one's words, whatever their quality. */
  void checkWords(VirtualNode viewer, Snapshot view) {
    short[] area1 = view.wordsOf(node.number(), Area.ONE);
    if (area1.length == 0) {
      return;
    }
    int number = numberIn(area1[0]);
    if (!areAllOf(number, Area.ONE, area1)
        || !areAllOf(number, Area.TWO, view.wordsOf(node.number(), Area.TWO))
        || (number != 0 && !begun.get(number))) {
      verdict.fail("Torn", viewer + " holds words that are no one turn of " + node);
    }
  }

  /** On a sound ring, after a Good write. */
  void checkLatest(VirtualNode viewer, Snapshot view) {
    checkWords(viewer, view);
    if (view.quality(node.number()) != Quality.GOOD
        || numberIn(view.word(Area.ONE, node.settings().area1().start())) != writes) {
      verdict.fail("No recovery", viewer + " lacks the last write of " + node);
    }
  }

  private void answered(int number, @Nullable Throwable failure) {
    pending--;
    if (failure == null) {
      good++;
      if (!wentOut.get(number)) {
        verdict.fail("Good but not sent", "write " + number + " of " + node);
      }
      return;
    }
    failed.set(number);
    if (begun.get(number) && ((FlnetException) failure).reason() != Reason.NO_ANSWER) {
      verdict.fail("Refused but sent", "write " + number + " of " + node + ", " + failure);
    }
  }

  private int dataBytes() {
    return 2 * (node.settings().area1().size() + node.settings().area2().size());
  }

  private CyclicWrite fill(Area area, int number) {

    WordRange range = node.settings().range(area);
    short[] values = new short[range.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = valueAt(range.start() + i, number);
    }
    return CyclicWrite.words(area, range.start(), values);
  }

  private boolean areAllOf(int number, Area area, short[] words) {
    WordRange range = node.settings().range(area);
    boolean same = words.length == range.size();
    for (int i = 0; i < words.length; i++) {
      same &= words[i] == valueAt(range.start() + i, number);
    }
    return same;
  }

  /** The address is part of each value, so that a word in the wrong place shows. */
  private static short valueAt(int word, int number) {
    return (short) (number + 7 * word);
  }

  private int numberIn(short firstWord) {
    return (firstWord - valueAt(node.settings().area1().start(), 0)) & 0xFFFF;
  }
}
