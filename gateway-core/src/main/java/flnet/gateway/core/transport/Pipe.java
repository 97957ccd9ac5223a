package flnet.gateway.core.transport;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.wire.Message;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link ProcessStation} and its {@link RingProcess} say to each other, besides events and
 * token responses, which cross as they are.
 *
 * <p>The process's standard input carries a {@link Setup} and then one record after another, and
 * the input's end stops it. On its standard output each item starts with {@link #UPDATE} or {@link
 * #RECORD}.
 */
final class Pipe {
  /** The process's System.nanoTime follows, and then an update of common memory and the tables. */
  static final int UPDATE = 0xF1;

  /** A record follows. */
  static final int RECORD = 0xF2;

  /** How often the owner of a process shows that it is alive. */
  static final int HEARTBEAT_MILLIS = 500;

  /** The size of the buffer at each end of a pipe, which holds an update of a full ring. */
  static final int BUFFER_BYTES = 32 << 10;

  /**
   * What the process is to run. {@code captures} is as in {@link Network#inOwnProcess}, or null.
   */
  record Setup(NetworkSettings settings, @Nullable String captures) {}

  /** The owner's messages that carry no data. */
  enum Signal {
    START,
    HEARTBEAT,
    /** The owner's listeners have had one more event, so the process may send another. */
    EVENT_TAKEN
  }

  /**
   * A request.
   *
   * @param madeAfterNanos the process's own time in the last update that the owner had read
   */
  record Call(long id, long madeAfterNanos, Station.Request request) {}

  /** The end of a {@link Call}, with either or neither of a response and a failure. */
  record Outcome(long id, @Nullable Message response, @Nullable Failure failure) {}

  record Failure(FlnetException.Reason reason, String text, byte[] errorCode) {
    static Failure of(Throwable cause) {
      return cause instanceof FlnetException known
          ? new Failure(known.reason(), String.valueOf(known.getMessage()), known.errorCode())
          : new Failure(FlnetException.Reason.NO_ANSWER, cause.toString(), new byte[0]);
    }

    FlnetException exception() {
      return new FlnetException(reason, text, errorCode);
    }
  }

  /** The answer to {@link Signal#START}; the problem is for the user, and null if there is none. */
  record Started(@Nullable String problem) {}

  record Warning(String text) {}

  record RefusedRealTime(String text) {}

  /** The ring thread has failed. */
  record Died(String cause, List<String> stack) {
    static Died of(Throwable cause) {
      return new Died(
          cause.toString(), Stream.of(cause.getStackTrace()).map(String::valueOf).toList());
    }
  }

  private Pipe() {}
}
