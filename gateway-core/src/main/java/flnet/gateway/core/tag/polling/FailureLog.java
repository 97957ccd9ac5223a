package flnet.gateway.core.tag.polling;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.Internal;
import flnet.gateway.core.log.RepeatLimit;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.timeline.Timeline;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Logs why tags fail: each line once a minute at most, and 20 lines a minute in all. */
@Internal
public final class FailureLog {
  private static final int LINES_PER_MINUTE = 20;

  private final Consumer<String> out;
  private final Timeline time;
  private final RepeatLimit limit = new RepeatLimit(1, Duration.ofMinutes(1), LINES_PER_MINUTE);

  public FailureLog(Consumer<String> out, Timeline time) {
    this.out = out;
    this.time = time;
  }

  void failed(String action, Tag tag, RuntimeException cause) {
    Address address = Objects.requireNonNullElse(tag.writeVia(), tag.address());
    String line =
        "Cannot " + action + " " + tag.pathText() + " (" + address + "): " + cause.getMessage();
    RepeatLimit.Verdict verdict =
        limit.judge(line, TimeUnit.MILLISECONDS.toNanos(time.nowMillis()));
    if (verdict.passes()) {
      out.accept(
          line.replaceAll("\\p{Cc}", "?")
              + (verdict.lastOfMinute() ? ". No more of these for up to a minute" : ""));
    }
  }

  /** The ring's own failure, out of whatever a future has wrapped it in. */
  public static FlnetException causeOf(Throwable failure) {
    Throwable cause =
        failure instanceof CompletionException && failure.getCause() != null
            ? failure.getCause()
            : failure;
    return cause instanceof FlnetException known
        ? known
        : new FlnetException(FlnetException.Reason.NO_ANSWER, cause.toString());
  }
}
