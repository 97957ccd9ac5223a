package flnet.gateway.core.ring;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.wire.LogCounter;

/** Follows the token: who has it, whose turn went by in silence, and whether there are two. */
final class TokenWatch {
  /** The time added to a holder's watchdog, so that a token sent at the last moment can arrive. */
  private static final long GRACE_NANOS = NodeClock.NANOS_PER_MILLI / 2;

  /** A second token that a reissue has left behind is nearly always gone after this many rounds. */
  private static final int SETTLED_ROUNDS = 3;

  private final int self;
  private final Members members;
  private final Counters counters;
  private volatile int holder;
  private int sender;
  private long passedAtNanos;

  /**
   * The node that was the holder when a token came from another node instead, or 0. Either a frame
   * was lost, or that holder has a second token.
   */
  private int rival;

  private int passesInOrder;
  private int ownMissedTurns;

  /**
   * How many tokens this node has sent, up to three, since any token came from a node that was not
   * the holder.
   */
  private int roundsInOrder;

  TokenWatch(int self, Members members, Counters counters) {
    this.self = self;
    this.members = members;
    this.counters = counters;
  }

  /** Returns the node that was last given the token, or 0 if there is none. Any thread may ask. */
  int holder() {
    return holder;
  }

  long passedAtNanos() {
    return passedAtNanos;
  }

  /** Returns how many turns in a row this node has missed, or the token has passed it over. */
  int ownMissedTurns() {
    return ownMissedTurns;
  }

  /** Whether each token of the last three rounds has come from the node that held it. */
  boolean isSettled() {
    return roundsInOrder == SETTLED_ROUNDS;
  }

  void missOwnTurn() {
    ownMissedTurns++;
  }

  void clearOwnMissedTurns() {
    ownMissedTurns = 0;
  }

  void clear() {
    holder = 0;
    sender = 0;
    roundsInOrder = 0;
    rival = 0;
  }

  /** Whether this is the last token again, too soon to be a reissue (JEM 1480, V2-034). */
  boolean isRepeat(int from, int to, long nowNanos) {
    return from == sender && to == holder && !holderTimedOut(nowNanos);
  }

  /**
   * Notes another node's token.
   *
   * @return the holder of another token that is going round, or 0
   */
  int passed(int from, int to, long nowNanos) {
    int other = 0;
    roundsInOrder = from == holder ? roundsInOrder : 0;
    if (from == holder || holder == 0) {
      rival = ++passesInOrder >= 2 ? 0 : rival;
    } else if (holderTimedOut(nowNanos)) {
      skipSilent(from, nowNanos);
    } else {
      other = from == rival ? holder : 0;
      rival = holder;
      passesInOrder = 0;
    }
    if (self != 0 && isBetween(from, self, to)) {
      ownMissedTurns++;
    }
    missOthersBetween(from, to, nowNanos);
    move(from, to, nowNanos);
    return other;
  }

  /** Notes that a node is taking a new ring's first turn, so that its watchdog is running. */
  void startedBy(int node, long nowNanos) {
    move(0, node, nowNanos);
  }

  /** Notes that this node has passed the token on. */
  void sent(int to, long nowNanos) {
    ownMissedTurns = 0;
    roundsInOrder = holder == self ? Math.min(roundsInOrder + 1, SETTLED_ROUNDS) : 0;
    if (holder != self) {
      rival = holder;
      passesInOrder = 0;
    }
    move(self, to, nowNanos);
  }

  /**
   * Notes that this node overran its watchdog and kept the token, and starts the wait for a
   * reissue. If this node made the token itself, no other is waiting to reissue it.
   */
  void held(long nowNanos) {
    if (holder == self || holder == 0) {
      move(sender, self, nowNanos);
    }
  }

  /** Counts a missed turn for the holder, and for those after it that did not reissue. */
  void skipSilent(int reissuer, long nowNanos) {
    counters.increment(LogCounter.TOKEN_WATCH_TIMEOUTS);
    if (members.isListed(holder)) {
      members.missed(holder, nowNanos);
    }
    missOthersBetween(holder, reissuer, nowNanos);
    holder = reissuer;
    roundsInOrder = 0;
    rival = 0;
  }

  /**
   * Returns when this node is to reissue the token: after the watchdogs of the holder and of every
   * node between the holder and this one. Until the holder's watchdog has run out, only that
   * earlier time is returned, so that the sum is not worked out in every turn.
   */
  long reissueAtNanos(long nowNanos) {
    if (holder == 0) {
      return NodeClock.NEVER;
    }
    long at = passedAtNanos + members.watchdogNanos(holder) + GRACE_NANOS;
    if (nowNanos >= at) {
      for (int node = members.after(holder); node != self; node = members.after(node)) {
        at += members.watchdogNanos(node);
      }
    }
    return at;
  }

  /**
   * Whether the holder has had the token for at least half of its watchdog. From then on, another
   * node's token is taken for a reissue and not for a second token.
   */
  boolean holderTimedOut(long nowNanos) {
    return nowNanos - passedAtNanos >= members.watchdogNanos(holder) / 2;
  }

  private void move(int from, int to, long nowNanos) {
    sender = from;
    holder = to;
    passedAtNanos = nowNanos;
  }

  private void missOthersBetween(int from, int to, long nowNanos) {
    int node = from;
    for (int next = members.after(node);
        next > 0 && next != from && isBetween(node, next, to);
        next = members.after(node)) {
      node = next;
      if (node != self) {
        members.missed(node, nowNanos);
      }
    }
  }

  /**
   * Whether a token that goes from one number to another passes over {@code node}, counting upwards
   * and wrapping to the lowest. From a number to itself it passes over all others.
   */
  static boolean isBetween(int from, int node, int to) {
    return from < to ? node > from && node < to : node > from || node < to;
  }
}
