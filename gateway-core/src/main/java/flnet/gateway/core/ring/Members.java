package flnet.gateway.core.ring;

import flnet.gateway.core.EventSink;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.memory.CommonMemory;
import flnet.gateway.core.memory.DataState;
import flnet.gateway.core.message.MessageLayer;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.wire.CyclicSet;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.NodeIdentity;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The participating-node table, and the order of the ring.
 *
 * <p>A node is <em>listed</em>, and so gets the token, from its participation request. It
 * <em>participates</em> from its first token.
 */
final class Members {
  /** A node is dropped after this many turns in a row without its token. */
  static final int MAX_MISSED_TURNS = 3;

  private static final int UNKNOWN_WATCHDOG_MILLIS = 255;

  private final OwnNode own;
  private final Mirror mirror;
  private final MessageLayer messages;
  private final Counters counters;
  private final EventSink events;
  private final @Nullable Member[] members = new Member[Frame.EVERYONE];
  private final BitSet listed = new BitSet(Frame.EVERYONE);
  private volatile int participants;
  private volatile int frameIntervalMicros;
  private long slowestRoundNanos;

  Members(
      OwnNode own,
      CommonMemory memory,
      MessageLayer messages,
      Counters counters,
      EventSink events) {
    this.own = own;
    mirror = new Mirror(own, memory, counters, events);
    this.messages = messages;
    this.counters = counters;
    this.events = events;
    recount();
  }

  /** Returns the member with this number, which must be listed. */
  Member get(int node) {
    return Objects.requireNonNull(members[node]);
  }

  boolean isListed(int node) {
    return listed.get(node);
  }

  boolean isEmpty() {
    return listed.isEmpty();
  }

  /** Returns the lowest listed number above the given one, or -1 if there is none. */
  int above(int node) {
    return listed.nextSetBit(node + 1);
  }

  /** Returns the node that gets the token after the given number, which may be this node. */
  int after(int node) {
    int above = above(node);
    if (own.node > node && (above < 0 || own.node < above)) {
      return own.node;
    }
    if (above > 0) {
      return above;
    }
    int lowest = above(0);
    return own.node != 0 && (lowest < 0 || own.node < lowest) ? own.node : lowest;
  }

  /** Returns the number of other nodes that participate. Any thread may ask. */
  int participants() {
    return participants;
  }

  /**
   * Returns the ring's frame interval, which is the largest MFT of the listed nodes and this one.
   * Any thread may ask.
   */
  int frameIntervalMicros() {
    return frameIntervalMicros;
  }

  long watchdogNanos(int node) {
    int millis = UNKNOWN_WATCHDOG_MILLIS;
    if (node == own.node) {
      millis = own.settings.tokenWatchdogMillis();
    } else if (listed.get(node) && get(node).entry.tokenWatchdogMillis() > 0) {
      millis = get(node).entry.tokenWatchdogMillis();
    }
    return millis * NodeClock.NANOS_PER_MILLI;
  }

  List<NodeEntry> listedRows() {
    return listed.stream().mapToObj(node -> get(node).entry).toList();
  }

  /**
   * Takes a participation request. A sender in token mode 0 gets a row but is not listed, unless
   * this node only monitors.
   */
  void requested(Frame request) {
    int node = request.sender();
    boolean admitted = request.tokenMode() == 1 || own.node == 0;
    boolean participates = listed.get(node) && get(node).entry.participating();
    if (participates && !admitted) {
      return;
    }
    Member member = setRow(NodeEntry.of(request, participates, request.identity()));
    member.named = true;
    member.missedTurns = 0;
    listed.set(node, admitted);
    recount();
  }

  /** Notes a token, and returns its sender, which participates from now on. */
  Member heard(Frame token, long nowNanos) {
    int node = token.sender();
    Member member = members[node];
    if (member == null || !member.entry.participating()) {
      // The names of a node that is not listed must be read again: we missed its request, which may
      // have come from another device with the same number.
      boolean named = member != null && member.named && listed.get(node);
      NodeIdentity identity = member == null ? NodeIdentity.UNKNOWN : member.entry.identity();
      member = setRow(NodeEntry.of(token, true, identity));
      member.named = named;
      member.habits.forget();
      member.surveys = 0;
      member.surveyAtNanos = 0;
      listed.set(node);
      recount();
      announce(member);
    }
    member.missedTurns = 0;
    messages.memberHeard(node, token.sequenceVersion(), nowNanos);
    mirror.showAllowableRefreshCycle(token);
    return member;
  }

  /** Takes a node's whole turn: the row in the set's header, and the data unless it is ignored. */
  void update(Member member, CyclicSet set, long arrivalNanos) {
    NodeEntry before = member.entry;
    if (!member.isDescribedBy(set.header())) {
      member.entry = NodeEntry.of(set.header(), true, before.identity());
      recount();
      if (member.announced
          && member.dataState != DataState.STALE
          && statusDiffers(member, before)) {
        events.offer(new NetworkEvent.NodeChanged(member.entry));
      }
    }
    mirror.showTurn(member, !member.entry.equals(before), set, arrivalNanos);
  }

  /**
   * Takes a node's state from a token that came with no cyclic frame. Its areas stay as they were,
   * and its words grow stale with time.
   */
  void updateState(Member member, Frame token) {
    NodeEntry before = member.entry;
    if (member.hasStateOf(token)) {
      return;
    }
    member.entry = member.rowWithStateOf(token);
    recount();
    mirror.showState(member, before);
    if (member.announced && statusDiffers(member, before)) {
      events.offer(new NetworkEvent.NodeChanged(member.entry));
    }
  }

  void name(int node, NodeIdentity identity) {
    Member member = get(node);
    member.entry = member.rowWith(member.entry.participating(), identity);
    mirror.showName(member);
  }

  /**
   * Notes that a listed node's turn passed without its token, and drops it at the third in a row.
   */
  void missed(int node, long nowNanos) {
    Member member = get(node);
    member.dataOverdue = true;
    if (++member.missedTurns >= MAX_MISSED_TURNS) {
      counters.add(LogCounter.PEER_DEPARTURES, member.entry.participating() ? 1 : 0);
      unlist(member, nowNanos);
      announce(member);
    }
  }

  /** Marks as stale the data of each node that has sent none for too long. */
  void age(long nowNanos) {
    for (int node = above(0); node > 0; node = above(node)) {
      mirror.age(get(node), slowestRoundNanos, nowNanos);
    }
  }

  /**
   * Marks every node's data as stale, since after a silence none counts until it has come again.
   */
  void makeAllStale() {
    for (int node = above(0); node > 0; node = above(node)) {
      mirror.makeStale(get(node));
    }
  }

  /** Empties the ring's order. The rows stay. */
  void clear(long nowNanos) {
    for (int node = above(0); node > 0; node = above(node)) {
      unlist(get(node), nowNanos);
    }
  }

  /** Empties the ring's order, and reports each node as gone. */
  void dropAll(long nowNanos) {
    clear(nowNanos);
    announceAll();
  }

  /** Reports who came and went while this node was not following the ring. */
  void announceAll() {
    for (Member member : members) {
      if (member != null && (member.entry.participating() || !listed.get(member.entry.node()))) {
        announce(member);
      }
    }
  }

  private Member setRow(NodeEntry row) {
    Member member = members[row.node()];
    if (member == null) {
      member = new Member(row);
      members[row.node()] = member;
    }
    member.entry = row;
    mirror.showRow(member);
    return member;
  }

  private void unlist(Member member, long nowNanos) {
    listed.clear(member.entry.node());
    setRow(member.rowWith(false, member.entry.identity()));
    recount();
    messages.memberLeft(member.entry.node(), nowNanos);
  }

  private void announce(Member member) {
    int node = member.entry.node();
    if (own.followsRing() && member.announced != member.entry.participating()) {
      member.announced = member.entry.participating();
      events.offer(
          member.announced ? new NetworkEvent.NodeJoined(node) : new NetworkEvent.NodeLeft(node));
    }
  }

  private static boolean statusDiffers(Member member, NodeEntry before) {
    return !member.entry.status().equals(before.status())
        || !member.entry.link().equals(before.link());
  }

  private void recount() {
    int count = 0;
    slowestRoundNanos = own.node == 0 ? 0 : watchdogNanos(own.node);
    int interval = own.node == 0 ? 0 : own.settings.minFrameIntervalMicros();
    for (int node = above(0); node > 0; node = above(node)) {
      count += get(node).entry.participating() ? 1 : 0;
      slowestRoundNanos += watchdogNanos(node);
      interval = Math.max(interval, get(node).entry.minFrameIntervalMicros());
    }
    participants = count;
    frameIntervalMicros = interval;
  }
}
