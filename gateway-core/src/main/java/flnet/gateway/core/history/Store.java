package flnet.gateway.core.history;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Writes samples and events to the {@link Database}. All that is added between two commits is one
 * transaction. After a {@link HistoryException} the store must be closed, since what it remembers
 * is then ahead of the file.
 */
final class Store implements AutoCloseable {
  /** A tag's samples are packed once they take this much, so that four chunks fill a page. */
  static final int CHUNK_BYTES = 980;

  /** The most tags that one commit packs for their age, which keeps each commit short. */
  private static final int PACKS_PER_COMMIT = 1000;

  /** The end of one tag's history. */
  static final class Tail {
    private final long series;

    /** The samples that are only in {@code recent}; null if there are none. */
    private @Nullable RunWriter unpacked;

    private long lastMicros;
    private boolean open;

    private Tail(long series, long lastMicros, boolean open) {
      this.series = series;
      this.lastMicros = lastMicros;
      this.open = open;
    }
  }

  /** The next row of {@code recent} for one bucket of series. */
  private static final class Bucket {
    private final RunWriter run = new RunWriter();
    private long lastMicros;
  }

  private final Database database;
  private final HistorySettings settings;
  private final Expiry expiry;
  private final Map<String, Tail> tails = new HashMap<>();
  private final Map<Long, Bucket> buckets = new TreeMap<>();

  /**
   * The tails that the present round of packing has still to pack. When it ends, {@code recent} is
   * emptied up to {@link #roundBatch}.
   */
  private final Deque<Tail> round = new ArrayDeque<>();

  private long roundBatch;
  private long roundMicros;
  private long bytesSinceRound;
  private long batch;
  private long aliveMicros;
  private int rowsAdded;
  private boolean writing;

  private Store(Database database, HistorySettings settings) {
    this.database = database;
    this.settings = settings;
    expiry = new Expiry(database, settings);
  }

  /**
   * Opens the file. Each tag that was being recorded gets a gap, from the last time that the
   * gateway is known to have run.
   */
  static Store open(Path file, HistorySettings settings) {
    Store store = new Store(Database.forWriting(file, settings), settings);
    try {
      store.recover();
      return store;
    } catch (HistoryException e) {
      store.close();
      throw e;
    }
  }

  /** Returns the time of the latest sample or commit. */
  long aliveMicros() {
    return aliveMicros;
  }

  /** Returns the end of the history of the tag at a path such as {@code line1/Tags/Press/Force}. */
  Tail tail(String path) {
    Tail tail = tails.get(path);
    if (tail == null) {
      begin();
      database.update("INSERT INTO series (path, open) VALUES (?, 0)", path);
      tail = new Tail(database.number("SELECT last_insert_rowid()"), 0, false);
      tails.put(path, tail);
    }
    return tail;
  }

  /**
   * Adds a sample. If it is no later than the tag's last one, it gets the next microsecond. A gap
   * after a gap is left out.
   */
  void add(Tail tail, Sample given) {
    if (given.isGap() && !tail.open) {
      return;
    }
    begin();
    if (tail.open == given.isGap()) {
      tail.open = !tail.open;
      database.update("UPDATE series SET open = ? WHERE id = ?", tail.open, tail.series);
    }
    Sample sample = given.micros() > tail.lastMicros ? given : given.at(tail.lastMicros + 1);
    aliveMicros = Math.max(aliveMicros, sample.micros());
    if (append(tail, sample) >= CHUNK_BYTES) {
      pack(tail);
      return;
    }
    Bucket bucket =
        buckets.computeIfAbsent(tail.series / Database.SERIES_PER_BUCKET, number -> new Bucket());
    bucket.run.number(tail.series % Database.SERIES_PER_BUCKET);
    bucket.run.add(sample);
    bucket.lastMicros = Math.max(bucket.lastMicros, sample.micros());
  }

  /** Adds an event. {@code network} is empty for one of the gateway as a whole. */
  void addEvent(long micros, String network, byte[] data) {
    begin();
    rowsAdded++;
    aliveMicros = Math.max(aliveMicros, micros);
    database.update(
        "INSERT INTO event (time, network, data) VALUES (?, ?, ?)", micros, network, data);
  }

  /** Returns whether anything has been added since the last commit. */
  boolean hasNews() {
    return writing;
  }

  /**
   * Stores what was added, and does a bounded share of the packing and of the expiry.
   *
   * @param running whether the recording goes on. If not, readers see a gap from {@code nowMicros}
   *     on.
   */
  void commit(long nowMicros, boolean running) {
    begin();
    aliveMicros = Math.max(aliveMicros, nowMicros);
    batch += buckets.isEmpty() ? 0 : 1;
    buckets.forEach(
        (number, bucket) -> {
          database.update(
              "INSERT INTO recent VALUES (?, ?, ?, ?)",
              batch,
              number,
              bucket.lastMicros,
              bucket.run.sealed());
          bytesSinceRound += bucket.run.sizeBytes() + 2L * Long.BYTES;
        });
    buckets.clear();
    packSome();
    database.update("UPDATE state SET alive = ?, running = ?", aliveMicros, running);
    expiry.run(nowMicros, rowsAdded);
    rowsAdded = 0;
    database.run("COMMIT");
    writing = false;
    database.limitLog(settings.logBytes() / 2);
  }

  /** Has all commits so far reach the disk itself, so that they outlast a power cut. */
  void sync() {
    database.run("PRAGMA wal_checkpoint(PASSIVE)");
  }

  @Override
  public void close() {
    database.close();
  }

  private void begin() {
    if (!writing) {
      database.run("BEGIN IMMEDIATE");
      writing = true;
    }
  }

  /** Adds a sample to a tail's unpacked ones, and returns their size. */
  private static int append(Tail tail, Sample sample) {
    tail.lastMicros = sample.micros();
    tail.unpacked = tail.unpacked == null ? new RunWriter() : tail.unpacked;
    tail.unpacked.add(sample);
    return tail.unpacked.sizeBytes();
  }

  private void pack(Tail tail) {
    if (tail.unpacked != null) {
      database.update(
          "INSERT INTO chunk (series, last, data) VALUES (?, ?, ?)",
          tail.series,
          tail.lastMicros,
          tail.unpacked.sealed());
      tail.unpacked = null;
      rowsAdded++;
    }
  }

  private void packSome() {
    if (round.isEmpty()) {
      if (bytesSinceRound < settings.recentBytes()
          && aliveMicros - roundMicros < TimeUnit.MICROSECONDS.convert(settings.recentTime())) {
        return;
      }
      tails.values().stream()
          .filter(tail -> tail.unpacked != null)
          .sorted(Comparator.comparingLong(tail -> tail.series))
          .forEach(round::add);
      roundBatch = batch;
      roundMicros = aliveMicros;
      bytesSinceRound = 0;
    }
    for (int i = 0; i < PACKS_PER_COMMIT && !round.isEmpty(); i++) {
      pack(round.remove());
    }
    if (round.isEmpty()) {
      database.update("DELETE FROM recent WHERE batch <= ?", roundBatch);
    }
  }

  private void recover() {
    begin();
    aliveMicros = database.number("SELECT alive FROM state");
    batch = database.number("SELECT max(batch) FROM recent");
    expiry.forgetEndedSeries(aliveMicros);
    Map<Long, Tail> bySeries = new HashMap<>();
    for (Map.Entry<String, Tail> entry :
        database.query(
            "SELECT id, path, open FROM series",
            row -> Map.entry(row.getString(2), new Tail(row.getLong(1), 0, row.getBoolean(3))))) {
      tails.put(entry.getKey(), entry.getValue());
      bySeries.put(entry.getValue().series, entry.getValue());
    }
    for (Map.Entry<Long, RunReader> row :
        database.query(
            "SELECT bucket, data FROM recent ORDER BY batch",
            each -> Map.entry(each.getLong(1), new RunReader(each.getBytes(2))))) {
      replay(row.getKey(), row.getValue(), bySeries);
    }
    long downMicros = aliveMicros;
    for (Tail tail : tails.values()) {
      tail.lastMicros = tail.unpacked == null ? downMicros : tail.lastMicros;
      add(tail, Sample.gap(downMicros + 1));
    }
  }

  /** Takes the samples of a row of {@code recent} that had not been packed yet. */
  private void replay(long bucket, RunReader run, Map<Long, Tail> bySeries) {
    while (run.hasNext()) {
      Tail tail = bySeries.get(bucket * Database.SERIES_PER_BUCKET + run.number());
      Sample sample = run.next();
      if (tail != null) {
        tail.lastMicros =
            tail.lastMicros == 0 ? database.packedUntil(tail.series) : tail.lastMicros;
        if (sample.micros() > tail.lastMicros) {
          append(tail, sample);
        }
      }
    }
  }
}
