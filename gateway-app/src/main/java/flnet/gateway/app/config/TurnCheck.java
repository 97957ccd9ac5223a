package flnet.gateway.app.config;

import flnet.gateway.core.ring.LinkTiming;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.transport.LinkSpeed;
import java.util.Locale;
import java.util.Optional;

/**
 * Warns of a turn that may not fit its token watchdog. A configuration does not say what the other
 * nodes ask for, so this judges by the slowest ring that the standard allows.
 */
final class TurnCheck {
  private static final int SLOWEST_MEGABITS = 10;
  private static final int LONGEST_INTERVAL_MICROS = 5000;
  private static final int STEP_MICROS = 100;

  private TurnCheck() {}

  static Optional<String> warning(NodeSettings node) {
    int megabits = node.linkMegabits() == 0 ? SLOWEST_MEGABITS : node.linkMegabits();
    LinkTiming link = LinkSpeed.at(megabits);
    int words = node.area1().size() + node.area2().size();
    int watchdog = node.tokenWatchdogMillis();
    if (node.monitor() || link.fits(watchdog, words, LONGEST_INTERVAL_MICROS, true)) {
      return Optional.empty();
    }
    String noMessages = from(link, node, words, true).orElseThrow();
    String consequence =
        from(link, node, words, false)
            .map(
                noTurn ->
                    noTurn.equals(noMessages)
                        ? "stays out of the ring " + noTurn
                        : "sends no messages "
                            + noMessages
                            + ", and stays out of the ring "
                            + noTurn)
            .orElse("sends no messages " + noMessages);
    return Optional.of(
        String.format(
            Locale.ROOT,
            "a turn with %d words may not fit a token-watchdog of %dms: at %d Mbit/s the gateway %s; token-watchdog = %dms fits any ring",
            words,
            watchdog,
            megabits,
            consequence,
            link.recommendedWatchdogMillis(words, LONGEST_INTERVAL_MICROS)));
  }

  /** Says from which frame interval a turn does not fit; empty if it fits at all of them. */
  private static Optional<String> from(
      LinkTiming link, NodeSettings node, int words, boolean withMessage) {
    int own = node.minFrameIntervalMicros();
    for (int micros = own; micros <= LONGEST_INTERVAL_MICROS; micros += STEP_MICROS) {
      if (!link.fits(node.tokenWatchdogMillis(), words, micros, withMessage)) {
        return Optional.of(
            micros == own
                ? "whatever the other nodes ask for"
                : "if a node asks for a frame interval of " + micros / 1000.0 + "ms or more");
      }
    }
    return Optional.empty();
  }
}
