package flnet.gateway.core.message;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.TransactionCode;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The requests to one node that timed out and may still be answered.
 *
 * <p>A response does not name its request: it only repeats the code, address and size. So a request
 * just like an overdue one must wait until the late response has come, or cannot come any more.
 * That is taken as shown when some time has passed and the node has answered an echo sent after it.
 */
final class LateResponses {
  /**
   * The least time between a timeout and the echo that settles it. A node's FL-net module may
   * answer an echo while its CPU is still busy with the request.
   */
  private static final long QUARANTINE_NANOS = 2000 * NodeClock.NANOS_PER_MILLI;

  /**
   * With this many requests overdue, every new request waits, and not only one that is like them.
   */
  private static final int MAX_OVERDUE = 32;

  private final List<Message> overdue = new ArrayList<>();
  private long quarantineEndsNanos;
  private long echoes;

  /** Whether this could be the response to that request. */
  static boolean answers(Message response, Message request) {
    return response.code() == TransactionCode.responseTo(request.code())
        && (!namesBlock(response) || sameBlock(response, request));
  }

  void add(Message request, long nowNanos) {
    // The list stays bounded: once it is full only echoes are sent, and the first that is answered
    // settles all overdue requests.
    if (overdue.size() <= MAX_OVERDUE) {
      overdue.add(request);
    }
    quarantineEndsNanos = nowNanos + QUARANTINE_NANOS;
  }

  /**
   * Returns true if a response may belong to an overdue request, and so must not be taken for the
   * answer to a new one.
   */
  boolean claim(Message response) {
    for (int i = 0; i < overdue.size(); i++) {
      if (answers(response, overdue.get(i))) {
        // An error that names no block could answer any of the requests, so it settles none.
        if (sameBlock(response, overdue.get(i))) {
          overdue.remove(i);
        }
        return true;
      }
    }
    return false;
  }

  boolean holdsUp(Message request) {
    if (overdue.isEmpty()) {
      return false;
    }
    return overdue.size() >= MAX_OVERDUE
        || overdue.stream()
            .anyMatch(late -> late.code() == request.code() && sameBlock(late, request));
  }

  /**
   * Returns a fence: an echo unlike any earlier one, whose answer shows that no late response will
   * come. Returns null if it is too early to send one.
   */
  @Nullable Message fence(long nowNanos) {
    return nowNanos < quarantineEndsNanos
        ? null
        : Message.request(
            TransactionCode.ECHO,
            ByteBuffer.allocate(16).putLong(nowNanos).putLong(++echoes).array());
  }

  static boolean answersFence(Message response, Message fence) {
    return answers(response, fence)
        && (response.result() != Message.SUCCESS
            || Arrays.equals(response.payload(), fence.payload()));
  }

  void clear() {
    overdue.clear();
  }

  /**
   * Whether a response says which block it is for. Some devices leave the address and size out of
   * an error.
   */
  private static boolean namesBlock(Message response) {
    return isBlock(response.code()) && (response.address() != 0 || response.blockSize() != 0);
  }

  private static boolean sameBlock(Message one, Message other) {
    return !isBlock(one.code())
        || (one.address() == other.address() && one.blockSize() == other.blockSize());
  }

  private static boolean isBlock(int code) {
    int first = TransactionCode.BYTE_READ;
    int last = TransactionCode.WORD_WRITE;
    return (code >= first && code <= last)
        || (code >= TransactionCode.responseTo(first) && code <= TransactionCode.responseTo(last));
  }
}
