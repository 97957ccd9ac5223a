package flnet.gateway.core.tag.polling;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.timeline.Timeline;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;

/** Logs why tags fail: each line once a minute at most, and 20 lines a minute in all. */
@Internal
public final class FailureLog {
  private static final int WINDOW_MILLIS = 60_000;
  private static final int LINES_PER_WINDOW = 20;

  private final Consumer<String> out;
  private final Timeline time;
  private final Set<String> logged = new HashSet<>();
  private long windowStartMillis;

  public FailureLog(Consumer<String> out, Timeline time) {
    this.out = out;
    this.time = time;
  }

  synchronized void failed(String action, Tag tag, RuntimeException cause) {
    if (logged.isEmpty() || time.nowMillis() - windowStartMillis >= WINDOW_MILLIS) {
      logged.clear();
      windowStartMillis = time.nowMillis();
    }
    if (logged.size() >= LINES_PER_WINDOW) {
      return;
    }
    Address address = Objects.requireNonNullElse(tag.writeVia(), tag.address());
    String line =
        "Cannot " + action + " " + tag.pathText() + " (" + address + "): " + cause.getMessage();
    if (logged.add(line)) {
      boolean last = logged.size() == LINES_PER_WINDOW;
      out.accept(
          line.replaceAll("\\p{Cc}", "?") + (last ? ". No more of these for up to a minute" : ""));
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
