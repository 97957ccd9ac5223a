package flnet.gateway.core.history;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A tag's history in the file. Chunks never change, so they are read as they are needed.
 *
 * @param database null if there is no file
 * @param packedMicros the time of the last sample that was in a chunk when the series was opened
 * @param tail the samples after that
 */
record StoredSeries(
    @Nullable Database database,
    long series,
    long packedMicros,
    List<Sample> tail,
    long knownUntilMicros)
    implements Series {
  private static final String RUNS_BETWEEN =
      "SELECT last, data FROM carried WHERE series = ?1 AND last BETWEEN ?2 AND ?3"
          + " UNION ALL SELECT last, data FROM chunk WHERE series = ?1 AND last BETWEEN ?2 AND ?3 ORDER BY last";

  @Override
  public Iterator<Sample> from(long micros) {
    return new Cursor(micros, 1, this::onwards);
  }

  @Override
  public Iterator<Sample> backFrom(long micros) {
    return new Cursor(micros, -1, this::backwards);
  }

  /** Returns the next samples from a time on, or none at the end. */
  private List<Sample> onwards(long micros) {
    List<Sample> run = run(micros, packedMicros, " LIMIT 1");
    return (run.isEmpty() ? tail : run)
        .stream().dropWhile(sample -> sample.micros() < micros).toList();
  }

  private List<Sample> backwards(long micros) {
    List<Sample> around = micros > packedMicros ? tail : run(micros, packedMicros, " LIMIT 1");
    List<Sample> earlier = around.stream().takeWhile(sample -> sample.micros() <= micros).toList();
    List<Sample> reversed =
        new ArrayList<>(
            earlier.isEmpty() ? run(0, Math.min(micros, packedMicros), " DESC LIMIT 1") : earlier);
    Collections.reverse(reversed);
    return reversed;
  }

  /**
   * Returns the first or the last run that ends between two times, or no samples if there is none.
   */
  private List<Sample> run(long fromMicros, long toMicros, String which) {
    if (database == null || fromMicros > toMicros) {
      return List.of();
    }
    List<List<Sample>> runs =
        database.query(
            RUNS_BETWEEN + which,
            row -> RunReader.samples(row.getBytes(2)),
            series,
            fromMicros,
            toMicros);
    return runs.isEmpty() ? List.of() : runs.get(0);
  }

  /** Walks through time, a run at a time. */
  private static final class Cursor implements Iterator<Sample> {
    private final int direction;
    private final LongFunction<List<Sample>> load;
    private Iterator<Sample> run = Collections.emptyIterator();
    private long nextMicros;
    private boolean ended;

    Cursor(long micros, int direction, LongFunction<List<Sample>> load) {
      nextMicros = micros;
      this.direction = direction;
      this.load = load;
    }

    @Override
    public boolean hasNext() {
      if (!run.hasNext() && !ended) {
        run = load.apply(nextMicros).iterator();
        ended = !run.hasNext();
      }
      return !ended;
    }

    @Override
    public Sample next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      Sample sample = run.next();
      nextMicros = sample.micros() + direction;
      return sample;
    }
  }
}
