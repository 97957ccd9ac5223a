package flnet.gateway.core.ring;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.wire.LogCounter;

/** Follows the token: who has it, whose turn went by in silence, and whether there are two. */
final class TokenWatch {
  /** Lets a token that is sent at the last moment arrive. */
  private static final long GRACE_NANOS = NodeClock.NANOS_PER_MILLI / 2;

  /** A second token that a reissue has left behind is nearly always gone after this many rounds. */
  private static final int SETTLED_ROUNDS = 3;

  private final int self;
  private final Members members;
  private final Counters counters;
  private volatile int holder;
  private int sender;
  private long passedAtNanos;

  /** Where the token was before it turned up elsewhere: a lost frame, or a second token. */
  private int rival;

  private int passesInOrder;
  private int ownMissedTurns;

  /** This node's tokens since the last one that came from another node than its holder. */
  private int roundsInOrder;

  TokenWatch(int self, Members members, Counters counters) {
    this.self = self;
    this.members = members;
    this.counters = counters;
  }

  /** 0 if there is none. Any thread may ask. */
  int holder() {
    return holder;
  }

  long passedAtNanos() {
    return passedAtNanos;
  }

  /** This node's turns in a row that it missed, or that the token passed over. */
  int ownMissedTurns() {
    return ownMissedTurns;
  }

  /** Whether each token of the last rounds has come from the node that held it. */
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

  /** A new ring's first turn is under way. Its token is watched for like any other. */
  void startedBy(int node, long nowNanos) {
    move(0, node, nowNanos);
  }

  /** Notes this node's token. */
  void sent(int to, long nowNanos) {
    ownMissedTurns = 0;
    roundsInOrder = holder == self ? Math.min(roundsInOrder + 1, SETTLED_ROUNDS) : 0;
    if (holder != self) {
      rival = holder;
      passesInOrder = 0;
    }
    move(self, to, nowNanos);
  }

  /** This node kept the token. If it made the token itself, nobody is waiting to reissue it. */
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
   * When this node reissues the token: after the watchdogs of the holder and of every node between
   * the two. Until the holder's has run out it gives just that, which saves the sum in every turn.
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

  /** Going up from one number and round to another. From a number to itself is all the way. */
  static boolean isBetween(int from, int node, int to) {
    return from < to ? node > from && node < to : node > from || node < to;
  }
}
