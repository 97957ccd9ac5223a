package flnet.gateway.app.scan;

import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.wire.Area;
import java.util.Locale;
import java.util.Optional;

/**
 * How many words the gateway can send on a scanned ring, whose frame interval holds for it too.
 *
 * @param maxWords the most words that fit the default token watchdog with a message; 0 if not even
 *     a message does
 * @param watchdogMillisForAll the watchdog with which any number of words fits
 */
record TurnLimit(int intervalMicros, int maxWords, int watchdogMillisForAll) {
  private static final int ALL_WORDS = Area.ONE.sizeWords() + Area.TWO.sizeWords();
  private static final int DEFAULT_WATCHDOG_MILLIS =
      NodeSettings.builder(1).build().tokenWatchdogMillis();

  static TurnLimit of(Survey survey) {
    int interval =
        survey.nodes().stream().mapToInt(NodeEntry::minFrameIntervalMicros).max().orElse(0);
    int words = ALL_WORDS;
    while (words > 0 && !survey.link().fits(DEFAULT_WATCHDOG_MILLIS, words, interval, true)) {
      words--;
    }
    return new TurnLimit(
        interval, words, survey.link().recommendedWatchdogMillis(ALL_WORDS, interval));
  }

  /** A warning, unless all of common memory would fit. */
  Optional<String> warning() {
    return maxWords == ALL_WORDS
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "At this ring's frame interval of %.1f ms, the default token-watchdog of %d ms has room for %d words and a message. To send more, raise it: token-watchdog = %dms fits any size.",
                intervalMicros / 1000.0,
                DEFAULT_WATCHDOG_MILLIS,
                maxWords,
                watchdogMillisForAll));
  }
}
