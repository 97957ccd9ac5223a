package flnet.gateway.core.history;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Deletes the oldest chunks and events, a bounded number with each commit, so that {@code keep} and
 * {@code max-size} hold.
 */
final class Expiry {
  private static final int ROWS_PER_STEP = 32;

  /**
   * One commit deletes this many rows, besides four for each that it has added. That is 8 MB a
   * second after a smaller limit is set.
   */
  private static final int SPARE_ROWS = 2048;

  /** One commit gives this many free pages back to the file system. */
  private static final int RETURNED_PAGES = 512;

  /** A chunk of a series, or with {@link #NO_SERIES} an event. */
  private record Old(long id, long series, long micros) {}

  private static final long NO_SERIES = -1;

  private final Database database;
  private final HistorySettings settings;

  Expiry(Database database, HistorySettings settings) {
    this.database = database;
    this.settings = settings;
  }

  /** Runs within the caller's transaction. */
  void run(long nowMicros, int rowsAdded) {
    long expiredMicros = nowMicros - TimeUnit.MICROSECONDS.convert(settings.keep());
    for (long left = SPARE_ROWS + 4L * rowsAdded; left > 0; left -= ROWS_PER_STEP) {
      boolean tooLarge =
          bytes("page_count") - bytes("freelist_count")
              > settings.fileBytes() - settings.recentBytes();
      List<Old> doomed =
          oldest().stream().takeWhile(old -> tooLarge || old.micros() < expiredMicros).toList();
      if (doomed.isEmpty()) {
        break;
      }
      doomed.forEach(this::delete);
    }
    long freeBytes = bytes("freelist_count");
    if (freeBytes > 2 * settings.recentBytes()
        || (freeBytes > 0 && bytes("page_count") > settings.fileBytes())) {
      database.run("PRAGMA incremental_vacuum(" + RETURNED_PAGES + ")");
    }
  }

  /**
   * Deletes the series of which only an expired gap is left, such as those of tags that were
   * removed long ago.
   */
  void forgetEndedSeries(long nowMicros) {
    database.update(
        "DELETE FROM series WHERE NOT open AND NOT EXISTS (SELECT 1 FROM chunk WHERE series = series.id)"
            + " AND id IN (SELECT series FROM carried WHERE last < ?)"
            + " AND id / "
            + Database.SERIES_PER_BUCKET
            + " NOT IN (SELECT bucket FROM recent WHERE last > ?1)",
        nowMicros - TimeUnit.MICROSECONDS.convert(settings.keep()));
    database.update("DELETE FROM carried WHERE series NOT IN (SELECT id FROM series)");
  }

  /**
   * Returns the next rows to go. Each table gives them in the order of their writing, which keeps
   * every series free of holes.
   */
  private List<Old> oldest() {
    Deque<Old> chunks = first("SELECT id, series, last FROM chunk ORDER BY id LIMIT ?");
    Deque<Old> events = first("SELECT id, " + NO_SERIES + ", time FROM event ORDER BY id LIMIT ?");
    List<Old> merged = new ArrayList<>();
    while (merged.size() < ROWS_PER_STEP && !(chunks.isEmpty() && events.isEmpty())) {
      boolean chunk =
          events.isEmpty()
              || (!chunks.isEmpty() && chunks.element().micros() <= events.element().micros());
      merged.add((chunk ? chunks : events).remove());
    }
    return merged;
  }

  private Deque<Old> first(String sql) {
    return new ArrayDeque<>(
        database.query(
            sql, row -> new Old(row.getLong(1), row.getLong(2), row.getLong(3)), ROWS_PER_STEP));
  }

  private void delete(Old old) {
    if (old.series() == NO_SERIES) {
      database.update("DELETE FROM event WHERE id = ?", old.id());
      return;
    }
    RunWriter last = new RunWriter();
    last.add(lastOf(old));
    database.update(
        "INSERT OR REPLACE INTO carried VALUES (?, ?, ?)",
        old.series(),
        old.micros(),
        last.sealed());
    database.update("DELETE FROM chunk WHERE id = ?", old.id());
  }

  /**
   * Returns a chunk's last sample. A damaged chunk gives a gap, since what is due to go is no
   * reason to set the file aside.
   */
  private Sample lastOf(Old chunk) {
    List<byte[]> data =
        database.query("SELECT data FROM chunk WHERE id = ?", row -> row.getBytes(1), chunk.id());
    try {
      List<Sample> samples = RunReader.samples(data.get(0));
      return samples.get(samples.size() - 1);
    } catch (HistoryException damaged) {
      return Sample.gap(chunk.micros());
    }
  }

  private long bytes(String pages) {
    return database.number("PRAGMA " + pages) * Database.PAGE_BYTES;
  }
}
