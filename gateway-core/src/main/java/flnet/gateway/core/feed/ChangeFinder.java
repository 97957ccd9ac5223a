package flnet.gateway.core.feed;

import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.memory.TurnReplay;
import flnet.gateway.core.transport.Network;
import flnet.gateway.core.wire.Area;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the bits and words of common memory that move after a quiet spell, less those that moved
 * during it. It sees every turn, and so a pulse of one turn too. It sends nothing. Any thread may
 * call it, and none waits for longer than a pass over memory.
 */
@Internal
public final class ChangeFinder implements TurnReplay.Listener, AutoCloseable {
  /** A search ends by itself after this long, so that a forgotten one stops costing time. */
  public static final Duration LIFETIME = Duration.ofMinutes(30);

  /** The 16-bit values within this distance of 0 count as near the wrap of a counter. */
  private static final int NEAR_WRAP = 0x1000;

  /** Where a search stands. */
  public enum Phase {
    /** What moves now is taken to move always. */
    QUIET,
    WATCHING,
    /** Nothing more is noted, and the findings stay. */
    ENDED
  }

  /**
   * A word in which some bits moved that lay still during the quiet spell.
   *
   * @param before the word before its first such change, 0 to 65535
   * @param first the word after that change
   * @param changes in how many turns such bits changed
   * @param bitChanges how often each of those bits changed, from bit 0 to bit 15
   * @param doubtful whether a number that always moves would explain all of the changes
   */
  public record Finding(
      Area area,
      int word,
      int before,
      int first,
      long firstMillis,
      int changes,
      List<Integer> bitChanges,
      boolean doubtful) {}

  /**
   * The state of a search.
   *
   * @param restlessWords how many words have bits that are left out because they always move
   * @param interrupted whether turns were lost, or a node's data was away, since the watch began
   * @param found how many words have moved, of which the findings may be only the first
   * @param findings the doubtful ones last, and otherwise in the order of their first changes
   */
  public record Report(
      Phase phase, int restlessWords, boolean interrupted, int found, List<Finding> findings) {}

  private final Map<Area, @Nullable WordHistory[]> words = new EnumMap<>(Area.class);
  private final LongSupplier clockNanos;
  private final long startNanos;
  private Runnable stop = () -> {};
  private Phase phase = Phase.QUIET;
  private @Nullable Snapshot last;
  private boolean interrupted;

  ChangeFinder(LongSupplier clockNanos) {
    this.clockNanos = clockNanos;
    startNanos = clockNanos.getAsLong();
    for (Area area : Area.values()) {
      words.put(area, new WordHistory[area.sizeWords()]);
    }
  }

  /** Begins a search on a network, with its quiet spell. */
  public static ChangeFinder open(Network network) {
    ChangeFinder finder = new ChangeFinder(System::nanoTime);
    synchronized (finder) {
      finder.stop = network.onTurn(finder);
    }
    return finder;
  }

  /**
   * Ends the quiet spell, or clears the findings, and watches from now on. It does nothing once the
   * search has ended.
   *
   * @param ignoringFindings whether the bits found so far are left out from now on
   */
  public synchronized void watch(boolean ignoringFindings) {
    if (phase != Phase.ENDED) {
      phase = Phase.WATCHING;
      interrupted = false;
      histories().forEach(history -> history.clear(ignoringFindings));
    }
  }

  public synchronized Phase phase() {
    return phase;
  }

  /** Returns the state of the search, with this many of its findings at most. */
  public synchronized Report report(int maxFindings) {
    List<WordHistory> moved = histories().filter(WordHistory::hasMoved).toList();
    return new Report(
        phase,
        (int) histories().filter(WordHistory::isRestless).count(),
        interrupted,
        moved.size(),
        moved.stream()
            .sorted(WordHistory.LIKELIEST_FIRST)
            .limit(maxFindings)
            .map(WordHistory::finding)
            .toList());
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // A state that comes again is the same object.
  public synchronized void turn(Snapshot now, long untilMillis) {
    if (clockNanos.getAsLong() - startNanos > LIFETIME.toNanos()) {
      close();
    }
    if (phase == Phase.ENDED) {
      return;
    }
    Snapshot earlier = last;
    last = now;
    if (earlier != null && earlier != now) {
      words.forEach((area, histories) -> compare(earlier, now, area, histories));
    }
  }

  /** The state after a loss is compared with the last one before it, so only pulses are missed. */
  @Override
  public synchronized void lost(long sinceMillis) {
    interrupted |= phase == Phase.WATCHING;
  }

  /** Ends the search. Its report stays as it is. */
  @Override
  public synchronized void close() {
    phase = Phase.ENDED;
    last = null;
    stop.run();
  }

  private void compare(
      Snapshot earlier, Snapshot now, Area area, @Nullable WordHistory[] histories) {
    BitSet changed = now.changedWords(earlier, area);
    for (int word = changed.nextSetBit(0); word >= 0; word = changed.nextSetBit(word + 1)) {
      // A node that joins or leaves changes its words, and no signal has moved.
      if (earlier.owner(area, word) != now.owner(area, word)
          || !earlier.quality(area, word, 1).hasValue()
          || !now.quality(area, word, 1).hasValue()) {
        interrupted |= phase == Phase.WATCHING;
        continue;
      }
      int from = Short.toUnsignedInt(earlier.word(area, word));
      int to = Short.toUnsignedInt(now.word(area, word));
      WordHistory history = histories[word];
      if (history == null) {
        history = new WordHistory(area, word);
        histories[word] = history;
      }
      if (phase == Phase.QUIET) {
        history.learn(from, to);
      } else if (history.isNews(from, to)) {
        boolean carried =
            history.isDoubtful()
                && (wrapped(earlier, now, area, histories, word - 1)
                    || wrapped(earlier, now, area, histories, word + 1));
        history.watch(from, to, carried, now.takenAtMillis());
      }
    }
  }

  /**
   * Returns whether a restless word has passed between 0xFFFF and 0, as a low word does at a carry.
   */
  private static boolean wrapped(
      Snapshot earlier, Snapshot now, Area area, @Nullable WordHistory[] histories, int word) {
    WordHistory history = word >= 0 && word < histories.length ? histories[word] : null;
    if (history == null || !history.isRestless()) {
      return false;
    }
    short from = earlier.word(area, word);
    short to = now.word(area, word);
    return (from < 0) != (to < 0) && Math.abs(to - from) < NEAR_WRAP;
  }

  private Stream<WordHistory> histories() {
    return words.values().stream().flatMap(Arrays::stream).filter(Objects::nonNull);
  }
}
