package flnet.gateway.enip.window;

import flnet.gateway.core.Internal;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.access.Audit;
import flnet.gateway.core.access.Result;
import flnet.gateway.core.log.RepeatLimit;
import flnet.gateway.enip.wire.RefusalException;
import flnet.gateway.enip.wire.Status;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Audits what scanners change or try to. The disk is written on another thread, so that it delays
 * no packet.
 */
@Internal
public final class AuditTrail {
  /**
   * While this many records wait for the disk, changes are refused and refusals are not recorded.
   */
  private static final int MAX_WAITING = 1024;

  /**
   * A scanner repeats a refused request for ever, which would push the real records out of the log.
   */
  private static final int REFUSALS_PER_MINUTE = 10;

  private static final int REFUSALS_PER_MINUTE_IN_ALL = 300;

  private final Executor disk;
  private final NodeClock clock;
  private final AtomicInteger waiting = new AtomicInteger();
  private final RepeatLimit refusals =
      new RepeatLimit(REFUSALS_PER_MINUTE, Duration.ofMinutes(1), REFUSALS_PER_MINUTE_IN_ALL);

  public AuditTrail(Executor disk, NodeClock clock) {
    this.disk = disk;
    this.clock = clock;
  }

  /** Throws a {@link RefusalException} if a change could not be audited. */
  public void requireRoom() {
    if (waiting.get() >= MAX_WAITING) {
      throw new RefusalException(
          Status.NO_RESOURCE, "The audit log cannot keep up. Check its disk.");
    }
  }

  public void done(
      InetAddress scanner,
      String action,
      String target,
      @Nullable Object value,
      @Nullable String reason) {
    add(scanner, action, target, value, Result.GOOD, reason);
  }

  public void refused(
      InetAddress scanner,
      String action,
      String target,
      @Nullable Object value,
      RefusalException refusal) {
    if (waiting.get() >= MAX_WAITING) {
      return;
    }
    RepeatLimit.Verdict verdict =
        refusals.judge(List.of(scanner, action, target, refusal.status()), clock.nanos());
    if (verdict.passes()) {
      add(
          scanner,
          action,
          target,
          value,
          resultOf(refusal.status()),
          refusal.status().code()
              + ": "
              + refusal.getMessage()
              + (verdict.leftOut() == 0
                  ? ""
                  : " (" + verdict.leftOut() + " earlier ones were left out)"));
    }
  }

  void written(InetAddress scanner, String target, short[] value, @Nullable Throwable failure) {
    Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
    add(
        scanner,
        "write",
        target,
        value,
        cause == null ? Result.GOOD : Result.of(cause),
        cause == null ? null : cause.getMessage());
  }

  private void add(
      InetAddress scanner,
      String action,
      String target,
      @Nullable Object value,
      Result result,
      @Nullable String reason) {
    Object shown =
        value instanceof short[] words
            ? IntStream.range(0, words.length).map(i -> Short.toUnsignedInt(words[i])).toArray()
            : value;
    waiting.incrementAndGet();
    disk.execute(
        () -> {
          waiting.decrementAndGet();
          Audit.recordScanner(scanner, action, target, shown, result.statusName(), reason);
        });
  }

  private static Result resultOf(Status status) {
    return switch (status) {
      case NOT_PERMITTED -> Result.USER_ACCESS_DENIED;

      case ALREADY_OWNED, OBJECT_STATE, DEVICE_STATE -> Result.INVALID_STATE;
      case NO_RESOURCE, NO_ROOM -> Result.RESOURCE_UNAVAILABLE;
      default -> Result.INVALID_ARGUMENT;
    };
  }
}
