package flnet.gateway.core.message;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.wire.Ack;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.TransactionCode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Our messages to one node, or to everyone. One at a time waits for its ACK, and one request at a
 * time for its response, so a node that is slow holds up only its own channel.
 *
 * <p>A result's callbacks may send again at once, so a message leaves the channel before it ends.
 */
final class Channel {
  /** The most requests that may wait in each of the urgent and ordinary queues. */
  static final int MAX_QUEUED = 256;

  static final int QUEUE_MILLIS = 5000;

  /**
   * A queued message expires only when, besides its 5 s, it has waited this many rounds, and {@link
   * #ROUNDS_PER_RIVAL} more for each channel that competes for this node's turns. On a large ring,
   * 5 s are only a few rounds.
   */
  private static final int QUEUE_ROUNDS = 16;

  /**
   * The rounds allowed for each competing channel. A ring near its allowable refresh cycle carries
   * a message of this node only in every second or third round.
   */
  private static final int ROUNDS_PER_RIVAL = 3;

  /**
   * An urgent request, such as a write, waits at most this long beyond its 5 s however slow the
   * ring is, so that it never goes out long after its sender gave up.
   */
  private static final long MAX_URGENT_DELAY_NANOS = 25_000 * NodeClock.NANOS_PER_MILLI;

  private static final int MAX_RESPONSES = 16;
  private static final int MAX_ATTEMPTS = 4;
  private static final int RETRY_ROUNDS = 3;
  private static final long RETRY_NANOS = 100 * NodeClock.NANOS_PER_MILLI;
  private static final long RESPONSE_NANOS = 2500 * NodeClock.NANOS_PER_MILLI;

  /**
   * Besides {@link #RESPONSE_NANOS}, a response may take this many rounds and one for each other
   * node, since the responder sends one message a round and may owe one to each of them.
   */
  private static final int RESPONSE_ROUNDS = 8;

  private static final int MAX_RESPONSE_ROUNDS = 64;

  private final int node;
  private final Counters counters;
  private final Deque<Outgoing> responses = new ArrayDeque<>();
  private final Deque<Outgoing> urgent = new ArrayDeque<>();
  private final Deque<Outgoing> ordinary = new ArrayDeque<>();
  private final LateResponses late = new LateResponses();
  private @Nullable Outgoing unacknowledged;
  private @Nullable Outgoing unanswered;
  private @Nullable Outgoing fence;
  private @Nullable Outgoing lastSent;
  private int sequence;
  private long round;

  Channel(int node, Counters counters) {
    this.node = node;
    this.counters = counters;
  }

  CompletableFuture<Message> request(Message message, boolean isUrgent, long nowNanos) {
    Deque<Outgoing> queue = isUrgent ? urgent : ordinary;
    if (queue.size() >= MAX_QUEUED) {
      return CompletableFuture.failedFuture(
          new FlnetException(
              Reason.QUEUE_FULL, MAX_QUEUED + " requests already wait for node " + node));
    }
    return enqueue(queue, message, nowNanos);
  }

  boolean hasRoomForResponse() {
    return responses.size() < MAX_RESPONSES;
  }

  CompletableFuture<Message> respond(Message response, long nowNanos) {
    return enqueue(responses, response, nowNanos);
  }

  boolean isIdle() {
    return unacknowledged == null
        && unanswered == null
        && responses.isEmpty()
        && urgent.isEmpty()
        && ordinary.isEmpty();
  }

  /**
   * Whether an urgent request is queued here or awaits its ACK. A queued one counts even if an
   * ordinary message must be sent again first.
   */
  boolean isUrgent() {
    return !urgent.isEmpty() || (unacknowledged != null && unacknowledged.urgent);
  }

  /** Counts a round towards the retry and the response's deadline. */
  void roundBegan(long nowNanos) {
    round++;
    if (unacknowledged != null && ++unacknowledged.rounds == RETRY_ROUNDS) {
      unacknowledged.retryAtNanos = nowNanos + RETRY_NANOS;
    }
    if (unanswered != null && unanswered != unacknowledged) {
      unanswered.rounds++;
    }
  }

  /**
   * Returns the message to put on the wire now, or null if there is none.
   *
   * @param pollsTurn whether an ordinary request goes ahead of the urgent ones this time
   */
  @Nullable Outgoing next(boolean pollsTurn, long nowNanos) {
    Outgoing next = unacknowledged;
    if (next == null) {
      next = nextNew(pollsTurn, nowNanos);
      if (next == null) {
        return null;
      }
      sequence = sequence == -1 ? 1 : sequence + 1;
      next.sequence = sequence;
      if (node != Frame.EVERYONE) {
        unacknowledged = next;
        unanswered = next.expectsResponse() ? next : unanswered;
      }
    } else if (nowNanos < next.retryAtNanos || next.attempts == MAX_ATTEMPTS) {
      return null;
    } else {
      counters.increment(LogCounter.MESSAGE_RETRIES);
    }
    next.attempts++;
    next.rounds = 0;
    next.retryAtNanos = NodeClock.NEVER;
    lastSent = next;
    return next;
  }

  /**
   * Takes an ACK entry that names this node, and returns the error counter to raise, or null if the
   * entry accepts the last message.
   */
  @Nullable LogCounter acknowledge(Ack ack, long nowNanos) {
    Outgoing sent = lastSent;
    if (sent == null) {
      return LogCounter.ACK_NODE_ERRORS;
    }
    if (ack.sequence() != sent.sequence) {
      return LogCounter.ACK_SEQUENCE_ERRORS;
    }
    if (ack.code() != sent.message.code()) {
      return LogCounter.ACK_CODE_ERRORS;
    }
    if (ack.status() != Ack.ACCEPTED) {
      // Only one refusal counts for each attempt, in case the network repeats the frame.
      sent.refusals += sent.refusedAttempt == sent.attempts ? 0 : 1;
      sent.refusedAttempt = sent.attempts;
      sent.lastRefusal = ack.statusText();
      return LogCounter.ACK_ERRORS;
    }
    if (sent == unacknowledged) {
      unacknowledged = null;
      sent.refusals = 0;
      sent.rounds = 0;
      sent.dueNanos = nowNanos + RESPONSE_NANOS;
      if (!sent.expectsResponse()) {
        sent.result.complete(sent.message);
      }
    }
    return null;
  }

  /** Takes a response. It also serves as the ACK, which follows it on the wire. */
  void answer(Message response) {
    Outgoing request = unanswered;
    if (request != null
        && request == fence
        && LateResponses.answersFence(response, request.message)) {
      late.clear();
      forget(request);
    } else if (!late.claim(response)
        && request != null
        && request != fence
        && LateResponses.answers(response, request.message)) {
      forget(request);
      request.result.complete(response);
    }
  }

  /**
   * Fails the messages that have waited too long for their turn, their ACK or their response. The
   * time allowed grows with the number of other nodes, and of channels that compete for turns.
   */
  void expire(long nowNanos, int otherNodes, int urgentChannels, int busyChannels) {
    Outgoing sent = unacknowledged;
    if (sent != null && sent.attempts == MAX_ATTEMPTS && nowNanos >= sent.retryAtNanos) {
      counters.increment(LogCounter.MESSAGE_RETRIES_EXHAUSTED);
      String what = sent.refusals > 0 ? " refused (" + sent.lastRefusal + ")" : " did not confirm";
      giveUp(sent, nowNanos, Reason.REFUSED, "Node " + node + what + " a " + nameOf(sent));
    }
    Outgoing asked = unanswered;
    // A poll that is slow to be answered must not make a write expire behind it.
    boolean inTheWay = asked != null && !asked.urgent && !urgent.isEmpty();
    if (asked != null
        && asked != unacknowledged
        && nowNanos >= asked.dueNanos
        && asked.rounds
            >= Math.min(RESPONSE_ROUNDS + (inTheWay ? 0 : otherNodes), MAX_RESPONSE_ROUNDS)) {
      giveUp(
          asked, nowNanos, Reason.NO_ANSWER, "Node " + node + " did not answer a " + nameOf(asked));
    }
    expire(responses, busyChannels, nowNanos);
    expire(urgent, urgentChannels, nowNanos);
    expire(ordinary, busyChannels, nowNanos);
  }

  /** Fails every message of this channel. The node may still answer what it has been sent. */
  void failAll(Reason reason, String why, long nowNanos) {
    List<Outgoing> all = new ArrayList<>(responses);
    all.addAll(urgent);
    all.addAll(ordinary);
    responses.clear();
    urgent.clear();
    ordinary.clear();
    for (Outgoing sent : Arrays.asList(unacknowledged, unanswered)) {
      if (sent != null && !all.contains(sent)) {
        abandon(sent, nowNanos);
        all.add(sent);
      }
    }
    all.forEach(outgoing -> outgoing.fail(reason, why));
  }

  /** SEQ starts again with each new V_SEQ of ours. */
  void restartSequence() {
    sequence = 0;
    lastSent = null;
  }

  private CompletableFuture<Message> enqueue(
      Deque<Outgoing> queue, Message message, long nowNanos) {
    Outgoing outgoing = new Outgoing(message, nowNanos + QUEUE_MILLIS * NodeClock.NANOS_PER_MILLI);
    outgoing.queuedInRound = round;
    outgoing.urgent = queue == urgent;
    queue.add(outgoing);
    return outgoing.result;
  }

  private @Nullable Outgoing nextNew(boolean pollsTurn, long nowNanos) {
    Deque<Outgoing> queue =
        urgent.isEmpty() || (pollsTurn && !ordinary.isEmpty()) ? ordinary : urgent;
    Outgoing first = queue.peek();
    boolean canAsk = first != null && (unanswered == null || !first.expectsResponse());
    // Requests and responses take turns, so that a node which never stops asking still gets ours.
    boolean justResponded = lastSent != null && TransactionCode.isResponse(lastSent.message.code());
    if (first == null || !canAsk || (!responses.isEmpty() && !justResponded)) {
      return responses.poll();
    }
    if (!first.expectsResponse() || !late.holdsUp(first.message)) {
      return queue.remove();
    }
    Message echo = late.fence(nowNanos);
    fence = echo == null ? null : new Outgoing(echo, NodeClock.NEVER);
    return fence == null ? responses.poll() : fence;
  }

  private void expire(Deque<Outgoing> queue, int rivals, long nowNanos) {
    long dueRound = round - QUEUE_ROUNDS - (long) ROUNDS_PER_RIVAL * rivals;
    while (!queue.isEmpty()
        && nowNanos >= queue.element().dueNanos
        && (queue.element().queuedInRound <= dueRound
            || (queue == urgent
                && nowNanos - queue.element().dueNanos >= MAX_URGENT_DELAY_NANOS))) {
      Outgoing outgoing = queue.remove();
      outgoing.fail(
          Reason.EXPIRED,
          "A " + nameOf(outgoing) + " for node " + node + " waited too long, and was not sent");
    }
  }

  private void giveUp(Outgoing sent, long nowNanos, Reason reason, String why) {
    abandon(sent, nowNanos);
    sent.fail(reason, why);
  }

  private void abandon(Outgoing sent, long nowNanos) {
    if (sent.expectsResponse() && sent.mayHaveArrived()) {
      late.add(sent.message, nowNanos);
    }
    forget(sent);
  }

  private void forget(Outgoing sent) {
    unacknowledged = unacknowledged == sent ? null : unacknowledged;
    unanswered = unanswered == sent ? null : unanswered;
  }

  private static String nameOf(Outgoing outgoing) {
    return TransactionCode.name(outgoing.message.code());
  }
}
