package flnet.gateway.core.history;

import flnet.gateway.core.Internal;
import java.time.Duration;
import java.util.Collections;
import java.util.List;

/**
 * The block {@code history} of a configuration.
 *
 * @param keep how long samples and events are kept
 * @param maxSizeBytes the most that the files may take; the oldest data goes first
 * @param alwaysOn whether events are recorded even while no tag has a history or an alarm
 */
@Internal
public record HistorySettings(Duration keep, long maxSizeBytes, boolean alwaysOn) {
  public static final HistorySettings DEFAULTS =
      new HistorySettings(Duration.ofDays(30), 2L << 30, false);

  /** Returns the room that is left for SQLite's write-ahead log. */
  long logBytes() {
    return Math.min(maxSizeBytes / 4, 128 << 20);
  }

  /** Returns the room for the main file. */
  long fileBytes() {
    return maxSizeBytes - logBytes();
  }

  /** Returns how many bytes of recent samples may gather before they are packed by tag. */
  long recentBytes() {
    return Math.min(maxSizeBytes / 16, 8 << 20);
  }

  /**
   * Returns how long recent samples may gather before they are packed by tag. A sample can outlast
   * {@code keep} by twice this.
   */
  Duration recentTime() {
    return Collections.min(List.of(keep.dividedBy(20), Duration.ofMinutes(10)));
  }
}
