package flnet.gateway.core.message;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.TransactionCode;
import java.util.concurrent.CompletableFuture;

/** One message of ours, from its queue to its outcome. */
final class Outgoing {
  final Message message;
  final CompletableFuture<Message> result = new CompletableFuture<>();

  /** While it is queued, when it expires; once it is accepted, when its response is overdue. */
  long dueNanos;

  /** Its channel's count of rounds when it was queued. */
  long queuedInRound;

  boolean urgent;
  int sequence;
  int attempts;
  int refusals;
  int refusedAttempt;
  String lastRefusal = "";

  /** The rounds that have begun since the last attempt. */
  int rounds;

  long retryAtNanos = NodeClock.NEVER;

  Outgoing(Message message, long dueNanos) {
    this.message = message;
    this.dueNanos = dueNanos;
  }

  boolean expectsResponse() {
    return TransactionCode.isRequest(message.code());
  }

  /** Whether the destination may have acted on it. */
  boolean mayHaveArrived() {
    return attempts > refusals;
  }

  /**
   * Fails with this reason if it cannot have been acted on, or else as "outcome unknown". Refusals
   * count only once the retries have run their course: until then a delayed copy may be accepted.
   */
  void fail(Reason reason, String why) {
    boolean unknown = reason == Reason.REFUSED ? mayHaveArrived() : attempts > 0;
    result.completeExceptionally(
        unknown
            ? new FlnetException(Reason.NO_ANSWER, why + "; the outcome is unknown")
            : new FlnetException(reason, why));
  }
}
