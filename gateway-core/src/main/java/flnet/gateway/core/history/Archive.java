package flnet.gateway.core.history;

import flnet.gateway.core.Internal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The history's file, open for reading by one thread. The gateway may be writing it meanwhile, from
 * this process or another. No transaction stays open between two calls, so a slow reader does not
 * hold the writer up. Every failure is a {@link HistoryException}.
 */
@Internal
public final class Archive implements AutoCloseable {
  /** A gateway that has committed nothing for this long counts as down. */
  private static final long SILENT_MICROS = 5_000_000;

  /**
   * One stored event.
   *
   * @param id orders the events that have the same time
   * @param network empty for an event of the gateway as a whole
   * @param data as it was given to {@link History#record}
   */
  public record Event(long micros, long id, String network, byte[] data) {}

  private final @Nullable Database database;
  private final long nowMicros;

  /** Opens the history in a folder. If nothing has been recorded there, it is empty. */
  public Archive(Path folder, long nowMicros) {
    database = Database.forReading(folder.resolve(History.FILE));
    this.nowMicros = nowMicros;
  }

  /**
   * Returns the paths of the tags that have a history, such as {@code line1/Tags/Press/Force},
   * removed tags included.
   */
  public List<String> paths() {
    return database == null
        ? List.of()
        : database.query("SELECT path FROM series ORDER BY id", row -> row.getString(1));
  }

  /**
   * Returns a tag's history, which is empty if the tag has none. If the gateway is not recording,
   * it ends with a gap.
   */
  public Series series(String path) {
    if (database == null) {
      return new StoredSeries(null, 0, 0, List.of(), 0);
    }
    database.run("BEGIN");
    long series = database.number("SELECT id FROM series WHERE path = ?", path);
    long packedMicros = database.packedUntil(series);
    long aliveMicros = database.number("SELECT alive FROM state");
    List<Sample> tail = series == 0 ? new ArrayList<>() : unpacked(database, series, packedMicros);
    if (database.number("SELECT open FROM series WHERE id = ?", series) != 0
        && (database.number("SELECT running FROM state") == 0
            || nowMicros - aliveMicros > SILENT_MICROS)) {
      tail.add(Sample.gap(aliveMicros + 1));
    }
    database.run("COMMIT");
    return new StoredSeries(database, series, packedMicros, tail, aliveMicros);
  }

  /**
   * Returns up to {@code limit} events that come after this time and id, or if not {@code forward},
   * before them and the latest first.
   */
  public List<Event> events(long micros, long id, boolean forward, int limit) {
    if (database == null) {
      return List.of();
    }
    // Two ranges are quicker than one over both columns, since thousands of alarms can have one
    // time.
    String step = forward ? ">" : "<";
    String order = forward ? "" : " DESC";
    Database.Row<Event> event =
        row -> new Event(row.getLong(1), row.getLong(2), row.getString(3), row.getBytes(4));
    String select = "SELECT time, id, network, data FROM event WHERE ";
    List<Event> sameTime =
        database.query(
            select + "time = ? AND id " + step + " ? ORDER BY id" + order + " LIMIT ?",
            event,
            micros,
            id,
            limit);
    return sameTime.isEmpty()
        ? database.query(
            select + "time " + step + " ? ORDER BY time" + order + ", id" + order + " LIMIT ?",
            event,
            micros,
            limit)
        : sameTime;
  }

  @Override
  public void close() {
    if (database != null) {
      database.close();
    }
  }

  private static List<Sample> unpacked(Database database, long series, long packedMicros) {
    List<Sample> samples = new ArrayList<>();
    for (RunReader run :
        database.query(
            "WITH RECURSIVE batches (n) AS (SELECT min(batch) FROM recent UNION ALL SELECT n + 1 FROM batches WHERE n < (SELECT max(batch) FROM recent))"
                + " SELECT data FROM batches CROSS JOIN recent ON batch = n AND bucket = ? WHERE last > ? ORDER BY n",
            row -> new RunReader(row.getBytes(1)),
            series / Database.SERIES_PER_BUCKET,
            packedMicros)) {
      while (run.hasNext()) {
        boolean own = run.number() == series % Database.SERIES_PER_BUCKET;
        Sample sample = run.next();
        if (own && sample.micros() > packedMicros) {
          samples.add(sample);
        }
      }
    }
    return samples;
  }
}
