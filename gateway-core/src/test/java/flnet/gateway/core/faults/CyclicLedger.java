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
import java.util.Arrays;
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
  private final boolean numbersTurns;
  private final Weather weather;
  private final Verdict verdict;
  private final BitSet begun = new BitSet();
  private final BitSet wentOut = new BitSet();

  /** The writes whose turn reached another node whole, and those of which the token did. */
  private final BitSet received = new BitSet();

  private final BitSet tokenReceived = new BitSet();

  /** By node number, how many frames of the present turn have reached it. */
  private final int[] framesReached = new int[256];

  private boolean endsTurn;
  private final BitSet failed = new BitSet();
  private int writes;
  private int pending;
  private int good;
  private int inTurn;
  private int fragments;

  CyclicLedger(
      VirtualNode node, AckLayout layout, boolean numbersTurns, Weather weather, Verdict verdict) {
    this.numbersTurns = numbersTurns;
    this.weather = weather;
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
    endsTurn =
        frame.code() == TransactionCode.TOKEN && fragments == CyclicSet.fragmentCount(dataBytes());
    if (frame.code() == TransactionCode.TOKEN) {
      if (endsTurn) {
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
      Arrays.fill(framesReached, 0);
      begun.set(inTurn);
      if (failed.get(inTurn)) {
        verdict.fail("Refused but sent", node + " sent write " + inTurn + " after it had failed");
      }
    }
  }

  /** The frame that was seen last reaches another node. */
  void reaches(VirtualNode other) {
    if (endsTurn) {
      tokenReceived.set(inTurn);
      if (framesReached[other.number()] == CyclicSet.fragmentCount(dataBytes())) {
        received.set(inTurn);
      }
    } else {
      framesReached[other.number()]++;
    }
  }

  /** Checks what a node holds of this one's words, whatever their quality. */
  void checkWords(VirtualNode viewer, Snapshot view) {
    short[] area1 = view.wordsOf(node.number(), Area.ONE);
    if (area1.length == 0) {
      return;
    }
    short[] area2 = view.wordsOf(node.number(), Area.TWO);
    WordRange range1 = node.settings().area1();
    WordRange range2 = node.settings().area2();
    boolean whole = area1.length == range1.size() && area2.length == range2.size();
    int number = 0;
    for (int i = 0; whole && i < area1.length + area2.length; i++) {
      int word = i < area1.length ? range1.start() + i : range2.start() + i - area1.length;
      short value = i < area1.length ? area1[i] : area2[i - area1.length];
      // Nothing shows which turn a fragment is from, unless its sender numbers its turns.
      if (i == 0 || (!numbersTurns && 2 * i % CyclicSet.FRAGMENT_BYTES == 0)) {
        number = (value - valueAt(word, 0)) & 0xFFFF;
      }
      whole = value == valueAt(word, number) && (number == 0 || begun.get(number));
    }
    if (!whole) {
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
      // FL-net does not acknowledge cyclic data, so these hold only as far as the wire lets them.
      BitSet heard = weather.hasLostSingleFrames() ? tokenReceived : received;
      if (!weather.hasReordered() && !heard.get(number)) {
        verdict.fail("Good but not heard", "write " + number + " of " + node);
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

  /** The address is part of each value, so that a word in the wrong place shows. */
  private static short valueAt(int word, int number) {
    return (short) (number + 7 * word);
  }

  private int numberIn(short firstWord) {
    return (firstWord - valueAt(node.settings().area1().start(), 0)) & 0xFFFF;
  }
}
