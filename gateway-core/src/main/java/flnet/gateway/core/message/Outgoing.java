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

  /** When the message expires in its queue or, once it is acknowledged, its response is overdue. */
  long dueNanos;

  /** The channel's count of rounds at the time when the message was queued. */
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

  /** Whether the destination may have acted on the message, since not every attempt was refused. */
  boolean mayHaveArrived() {
    return attempts > refusals;
  }

  /**
   * Fails the message with this reason if the destination cannot have acted on it, and otherwise
   * with NO_ANSWER. Refusals count only once the retries have run their course: until then a
   * delayed copy may be accepted.
   */
  void fail(Reason reason, String why) {
    boolean unknown = reason == Reason.REFUSED ? mayHaveArrived() : attempts > 0;
    result.completeExceptionally(
        unknown
            ? new FlnetException(Reason.NO_ANSWER, why + "; the outcome is unknown")
            : new FlnetException(reason, why));
  }
}
