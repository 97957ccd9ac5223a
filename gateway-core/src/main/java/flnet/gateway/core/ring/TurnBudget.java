package flnet.gateway.core.ring;

import flnet.gateway.core.table.NodeEntry;
import java.math.BigDecimal;
import java.util.Locale;

/**
 * Works out beforehand whether this node's turn fits its token watchdog. That depends on the other
 * nodes, since the whole ring runs at the largest frame interval that any of them asks for.
 */
final class TurnBudget {
  private final OwnNode own;
  private final Members members;
  private final long usableNanos;
  private LinkTiming link;

  /**
   * The frame interval for which the two turn lengths below were worked out, or -1. They are worked
   * out again when the interval or the number of words changes.
   */
  private int intervalMicros = -1;

  private int words;
  private long plainNanos;
  private long withMessageNanos;

  TurnBudget(OwnNode own, Members members) {
    this.own = own;
    this.members = members;
    usableNanos = LinkTiming.usableNanos(own.settings.tokenWatchdogMillis());
    link = new LinkTiming(own.settings.linkMegabits(), 0);
  }

  LinkTiming link() {
    return link;
  }

  void setLink(LinkTiming newLink) {
    link = newLink;
    intervalMicros = -1;
  }

  /** The time from a token's arrival within which this node must have passed it on. */
  long usableNanos() {
    return usableNanos;
  }

  /**
   * Returns how much of {@link #usableNanos} a turn leaves. The turn fits if that is above zero.
   */
  long spareNanos(boolean withMessage) {
    if (intervalMicros != members.frameIntervalMicros() || 2 * words != own.dataBytes()) {
      intervalMicros = members.frameIntervalMicros();
      words = own.dataBytes() / 2;
      plainNanos = link.turnNanos(words, intervalMicros, false);
      withMessageNanos = link.turnNanos(words, intervalMicros, true);
    }
    return usableNanos - (withMessage ? withMessageNanos : plainNanos);
  }

  boolean fits(boolean withMessage) {
    return spareNanos(withMessage) > 0;
  }

  /** Tells the user why a turn does not fit, and which watchdog would do. */
  String explain(boolean withMessage) {
    long nanos = usableNanos - spareNanos(withMessage);
    String asker =
        members.listedRows().stream()
            .filter(row -> row.minFrameIntervalMicros() > own.settings.minFrameIntervalMicros())
            .filter(row -> row.minFrameIntervalMicros() == intervalMicros)
            .map(NodeEntry::node)
            .findFirst()
            .map(node -> ", which node " + node + " asks for")
            .orElse("");
    return String.format(
        Locale.ROOT,
        "a turn with %d words%s takes %.1f ms%s with a frame interval of %s ms%s. That is too long for a token watchdog of %d ms: set token-watchdog = %dms, or send fewer words.",
        words,
        withMessage ? " and a message" : "",
        nanos / 1e6,
        link.megabitsPerSecond() == 0 ? "" : " at " + link.megabitsPerSecond() + " Mbit/s",
        BigDecimal.valueOf(intervalMicros, 3).stripTrailingZeros().toPlainString(),
        asker,
        own.settings.tokenWatchdogMillis(),
        link.recommendedWatchdogMillis(words, intervalMicros));
  }
}
