package flnet.gateway.core.feed;

import flnet.gateway.core.wire.Area;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How one word has moved during a {@link ChangeFinder}'s search. */
final class WordHistory {
  /** A word of area 2 with this many restless bits is taken for a number, whatever it does. */
  private static final int BITS_OF_A_NUMBER = 4;

  /** Puts the doubtful words last, and the others in the order of their first changes. */
  static final Comparator<WordHistory> LIKELIEST_FIRST =
      Comparator.comparing(WordHistory::isDoubtful)
          .thenComparingLong(history -> history.firstMillis);

  private final Area area;
  private final int word;

  /** The bits that moved during the quiet spell. */
  private int restless;

  /** How often each other bit has changed since then. It is null until one has. */
  private int @Nullable [] bitChanges;

  /** Whether a bit has changed at least once in a way that no moving number explains. */
  private boolean telling;

  private int changes;
  private int before;
  private int first;
  private long firstMillis;

  WordHistory(Area area, int word) {
    this.area = area;
    this.word = word;
  }

  /** Takes a change of the quiet spell. */
  void learn(int from, int to) {
    restless |= from ^ to;
  }

  /** Returns whether a change moves a bit that is not restless. */
  boolean isNews(int from, int to) {
    return ((from ^ to) & ~restless) != 0;
  }

  /**
   * Takes a change after the quiet spell, which {@link #isNews}.
   *
   * @param carried whether the restless word beside this one wrapped round in the same turn
   */
  void watch(int from, int to, boolean carried, long millis) {
    int moved = (from ^ to) & ~restless;

    if (bitChanges == null) {
      bitChanges = new int[16];
      before = from;
      first = to;
      firstMillis = millis;
    }
    changes++;
    for (int bits = moved; bits != 0; bits &= bits - 1) {
      bitChanges[Integer.numberOfTrailingZeros(bits)]++;
    }
    telling = telling || !isNumberMoving(from, to, carried);
  }

  boolean isRestless() {
    return restless != 0;
  }

  /** Forgets what was watched. If {@code learn} is set, the bits that moved count as restless. */
  void clear(boolean learn) {
    for (int bit = 0; learn && bitChanges != null && bit < 16; bit++) {
      restless |= bitChanges[bit] > 0 ? 1 << bit : 0;
    }
    bitChanges = null;
    telling = false;
    changes = 0;
  }

  boolean hasMoved() {
    return bitChanges != null;
  }

  boolean isDoubtful() {
    return !telling;
  }

  /** Returns what has moved since the quiet spell, for a word that {@link #hasMoved}. */
  ChangeFinder.Finding finding() {
    return new ChangeFinder.Finding(
        area,
        word,
        before,
        first,
        firstMillis,
        changes,
        Arrays.stream(Objects.requireNonNull(bitChanges)).boxed().toList(),
        isDoubtful());
  }

  /**
   * Returns whether a change looks like a restless number that reaches bits which it did not reach
   * in the quiet spell, as a counter does when it carries.
   */
  private boolean isNumberMoving(int from, int to, boolean carried) {
    boolean byOne = Math.abs((short) (to - from)) == 1;
    boolean withRestless = ((from ^ to) & restless) != 0;
    int restlessBits = Integer.bitCount(restless);
    return (byOne && (carried || withRestless))
        || (withRestless && restlessBits > 1)
        || (area == Area.TWO && restlessBits >= BITS_OF_A_NUMBER);
  }
}
