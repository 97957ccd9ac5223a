package flnet.gateway.app.config;

import flnet.gateway.app.config.text.Literals;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.core.history.HistorySettings;
import java.time.Duration;
import java.util.List;

/** Reads the block {@code history}. A wrong value gives way to its default. */
final class HistoryReader {
  static final List<String> KEYS = List.of("keep", "max-size");

  private static final Duration LEAST_KEEP = Duration.ofSeconds(10);
  private static final Duration MOST_KEEP = Duration.ofDays(36_500);
  private static final long LEAST_BYTES = 1 << 20;

  private HistoryReader() {}

  static HistorySettings read(Section keys) {
    keys.allow(KEYS).warnOfRepeats();
    HistorySettings defaults = HistorySettings.DEFAULTS;
    return new HistorySettings(
        keys.get("keep", HistoryReader::keep).orElse(defaults.keep()),
        keys.get("max-size", HistoryReader::size).orElse(defaults.maxSizeBytes()),
        true);
  }

  private static Duration keep(String text) {
    if (Spelling.plain(text).matches("[\\d. ]+m")) {
      // In HOCON that is minutes, and taking it so would delete the months that were meant.
      throw new IllegalArgumentException(
          "could mean minutes or months; write it like 90d, or like 90 minutes");
    }
    if (Spelling.plain(text).matches("[\\d. ]+(w|y|weeks?|months?|years?)")) {
      throw new IllegalArgumentException("has a unit above days; write it like 365d");
    }
    Duration keep = Literals.durationWithUnit(text);
    if (keep.compareTo(LEAST_KEEP) < 0 || keep.compareTo(MOST_KEEP) > 0) {
      throw new IllegalArgumentException("is out of range; use 10s to 36500d");
    }
    return keep;
  }

  private static long size(String text) {
    long bytes = Literals.size(text);
    if (bytes < LEAST_BYTES) {
      throw new IllegalArgumentException("is too small; use at least 1MiB");
    }
    return bytes;
  }
}
