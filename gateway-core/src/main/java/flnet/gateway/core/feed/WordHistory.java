package flnet.gateway.core.feed;

import flnet.gateway.core.wire.Area;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** How one word has moved during a {@link ChangeFinder}'s search. */
final class WordHistory {
  /** A word of area 2 with this many restless bits is taken for a number, whatever it does. */
  private static final int BITS_OF_A_NUMBER = 4;

  private final Area area;
  private final int word;

  /** The bits that moved during the quiet spell. */
  private int restless;

  /** How often each other bit has changed since then. It is null until one has. */
  private int @Nullable [] bitChanges;

  /** The bits that have changed at least once in a way that no moving number explains. */
  private int telling;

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

  /**
   * Takes a change after the quiet spell.
   *
   * @param carried whether the restless word beside this one wrapped round in the same turn
   */
  void watch(int from, int to, boolean carried, long millis) {
    int moved = (from ^ to) & ~restless;
    if (moved == 0) {
      return;
    }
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
    if (!isNumberMoving(from, to, carried)) {
      telling |= moved;
    }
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
    telling = 0;
    changes = 0;
  }

  /** Returns what has moved since the quiet spell, or null if nothing has. */
  ChangeFinder.@Nullable Finding finding() {
    return bitChanges == null
        ? null
        : new ChangeFinder.Finding(
            area,
            word,
            before,
            first,
            firstMillis,
            changes,
            Arrays.stream(bitChanges).boxed().toList(),
            telling == 0);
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
