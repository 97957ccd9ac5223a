package flnet.gateway.core.ring;

import flnet.gateway.core.memory.DataState;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.NodeIdentity;

/** What this node knows of another. */
final class Member {
  NodeEntry entry;
  DataState dataState = DataState.STALE;

  /** Whether the last event that was reported about the member said that it joined. */
  boolean announced;

  /**
   * Whether the member has given its names, or has refused the parameter read that asks for them.
   */
  boolean named;

  int missedTurns;
  long dataAtNanos;

  /** Whether a turn of the member has passed without usable data since {@link #dataAtNanos}. */
  boolean dataOverdue;

  /** The time between the member's last two whole turns. */
  long dataIntervalNanos;

  final Habits habits = new Habits();

  int surveys;
  long surveyAtNanos;

  Member(NodeEntry entry) {
    this.entry = entry;
  }

  NodeEntry rowWith(boolean participating, NodeIdentity identity) {
    return new NodeEntry(
        entry.node(),
        participating,
        identity,
        entry.area1(),
        entry.area2(),
        entry.status(),
        entry.link(),
        entry.tokenWatchdogMillis(),
        entry.minFrameIntervalMicros(),
        entry.tokenMode());
  }

  /** Returns the member's row with all but its names and areas taken from a frame's header. */
  NodeEntry rowWithStateOf(Frame frame) {
    return NodeEntry.of(frame, true, entry.identity(), entry.area1(), entry.area2());
  }

  /** Whether the row already says what this header does. */
  boolean isDescribedBy(Frame frame) {
    return hasRange(frame, Area.ONE) && hasRange(frame, Area.TWO) && hasStateOf(frame);
  }

  /** Whether the row already has this header's ULS, LKS, TW, MFT and token mode. */
  boolean hasStateOf(Frame frame) {
    return entry.status().bits() == frame.statusBits()
        && entry.link().bits() == frame.linkBits()
        && entry.tokenWatchdogMillis() == frame.tokenWatchdogMillis()
        && entry.minFrameIntervalMicros() == frame.minFrameIntervalMicros()
        && entry.tokenMode() == frame.tokenMode();
  }

  private boolean hasRange(Frame frame, Area area) {
    return entry.range(area).start() == frame.startWord(area)
        && entry.range(area).size() == frame.sizeWords(area);
  }
}
