package flnet.gateway.core.history;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/**
 * One connection to the history's file, for one thread. Every failure is a {@link
 * HistoryException}.
 *
 * <p>In version 1 of the format, which is SQLite's {@code user_version}, times are microseconds
 * since the epoch and samples are in {@link RunWriter runs}. New samples are appended to {@code
 * recent}, since a page for each tag at each commit would wear the disk out. They are later written
 * again to {@code chunk}, a tag at a time, so that a tag's past is quick to read. A tag's samples
 * are thus its {@code carried} one, its chunks, and those of {@code recent} that are later than
 * both.
 */
final class Database implements AutoCloseable {
  static final int VERSION = 1;
  static final int PAGE_BYTES = 4096;

  /**
   * The series whose ids agree after a division by this share a row of {@code recent}. Each sample
   * follows the remainder.
   */
  static final int SERIES_PER_BUCKET = 64;

  private static final int APPLICATION = 0x464C4849; // FLHI
  private static final int BUSY_MILLIS = 2000;

  private static final List<String> SCHEMA =
      List.of(
          // The gateway is known to have recorded until "alive". After an orderly stop, "running"
          // is 0.
          "CREATE TABLE state (alive INTEGER NOT NULL, running INTEGER NOT NULL)",
          "INSERT INTO state VALUES (0, 0)",
          // "open" is 1 unless the series' last sample is a gap.
          "CREATE TABLE series (id INTEGER PRIMARY KEY AUTOINCREMENT, path TEXT NOT NULL UNIQUE, open INTEGER NOT NULL)",
          "CREATE TABLE recent (batch INTEGER, bucket INTEGER, last INTEGER NOT NULL, data BLOB NOT NULL, PRIMARY KEY (batch, bucket))",
          "CREATE TABLE chunk (id INTEGER PRIMARY KEY, series INTEGER NOT NULL, last INTEGER NOT NULL, data BLOB NOT NULL)",
          "CREATE INDEX chunk_by_time ON chunk (series, last)",
          // This is the last sample that has expired, which says what the tag was when its history
          // begins.
          "CREATE TABLE carried (series INTEGER PRIMARY KEY, last INTEGER NOT NULL, data BLOB NOT NULL)",
          "CREATE TABLE event (id INTEGER PRIMARY KEY, time INTEGER NOT NULL, network TEXT NOT NULL, data BLOB NOT NULL)",
          "CREATE INDEX event_by_time ON event (time)",
          "PRAGMA application_id = " + APPLICATION,
          "PRAGMA user_version = " + VERSION);

  /** Makes a value of the row at which a result stands. */
  interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  private final Path log;
  private final Connection connection;
  private final Map<String, PreparedStatement> statements = new HashMap<>();

  private Database(Path file, boolean readOnly) {
    if (!NativeLibrary.LOADED) {
      throw HistoryException.failure(
          "SQLite cannot be loaded; if the temporary folder is full or allows no programs, name another with JAVA_OPTS=-Dorg.sqlite.tmpdir=DIR, and restart");
    }
    log = file.resolveSibling(file.getFileName() + "-wal");
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(readOnly);
    config.setBusyTimeout(BUSY_MILLIS);
    config.setGetGeneratedKeys(false);
    try {
      // In a URI, a question mark in the path cannot be taken for the start of options.
      connection = config.createConnection("jdbc:sqlite:" + file.toUri().toASCIIString());
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /** Opens the file to read it, or returns null if nothing has been recorded in it yet. */
  static @Nullable Database forReading(Path file) {
    if (Files.notExists(file)) {
      return null;
    }
    Database database = new Database(file, true);
    boolean filled = false;
    try {
      filled = database.hasSchema();
      return filled ? database : null;
    } finally {
      if (!filled) {
        database.close();
      }
    }
  }

  /** Opens the file to write it, and makes it if there is none. */
  static Database forWriting(Path file, HistorySettings settings) {
    Database database = new Database(file, false);
    try {
      boolean isNew = !database.hasSchema();
      if (isNew) {
        database.run("PRAGMA page_size = " + PAGE_BYTES);
        database.run("PRAGMA auto_vacuum = INCREMENTAL");
      }
      // A commit reaches the operating system, and so outlasts this process. It reaches the disk
      // with the next checkpoint.
      database.run("PRAGMA journal_mode = WAL");
      database.run("PRAGMA synchronous = NORMAL");
      database.run("PRAGMA wal_autocheckpoint = " + settings.logBytes() / 8 / PAGE_BYTES);
      database.run("PRAGMA journal_size_limit = " + settings.logBytes() / 4);
      database.run("PRAGMA cache_size = -8192");
      database.run("PRAGMA temp_store = MEMORY");
      if (isNew) {
        database.run("BEGIN IMMEDIATE");
        SCHEMA.forEach(database::run);
        database.run("COMMIT");
      }
      return database;
    } catch (HistoryException e) {
      database.close();
      throw e;
    }
  }

  /** Runs a statement that has no parameters to its end. */
  void run(String sql) {
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(sql);
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  void update(String sql, Object... parameters) {
    try {
      prepare(sql, parameters).executeUpdate();
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  <T> List<T> query(String sql, Row<T> reader, Object... parameters) {
    try (ResultSet rows = prepare(sql, parameters).executeQuery()) {
      List<T> results = new ArrayList<>();
      while (rows.next()) {
        results.add(reader.read(rows));
      }
      return results;
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /** Returns the first column of the first row as a number, or 0 if there is none. */
  long number(String sql, Object... parameters) {
    return query(sql, row -> row.getLong(1), parameters).stream().findFirst().orElse(0L);
  }

  /** Returns the time of the last sample of a series that is not only in {@code recent}, or 0. */
  long packedUntil(long series) {
    return number(
        "SELECT max(coalesce((SELECT max(last) FROM chunk WHERE series = ?1), 0), coalesce((SELECT last FROM carried WHERE series = ?1), 0))",
        series);
  }

  /**
   * Empties the log if it has grown past a size. SQLite does so by itself only at a moment with no
   * reader, which busy readers may never leave. This waits for those that are under way.
   */
  void limitLog(long maxBytes) {
    if (log.toFile().length() > maxBytes) {
      run("PRAGMA wal_checkpoint(TRUNCATE)");
    }
  }

  /** Closes the connection. What has not been committed is dropped. */
  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      LoggerFactory.getLogger(Database.class).debug("Could not close the history", e);
    }
  }

  private boolean hasSchema() {
    // The recorder may make the tables and set the id between two of these queries. In this order,
    // tables are never seen without the id, which would look like another program's file.
    long tables = number("SELECT count(*) FROM sqlite_schema");
    long application = number("PRAGMA application_id");
    if (tables == 0 && application == 0) {
      return false;
    }
    if (application != APPLICATION) {
      throw HistoryException.damage("it is no file of a gateway's history");
    }
    long version = number("PRAGMA user_version");
    if (version != VERSION) {
      throw HistoryException.failure("it has format version " + version + ", from a newer gateway");
    }
    return true;
  }

  private PreparedStatement prepare(String sql, Object... parameters) throws SQLException {
    PreparedStatement statement = statements.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql);
      statements.put(sql, statement);
    }
    for (int i = 0; i < parameters.length; i++) {
      statement.setObject(i + 1, parameters[i]);
    }
    return statement;
  }

  private static HistoryException failure(SQLException cause) {
    return switch (SQLiteErrorCode.getErrorCode(cause.getErrorCode() & 0xFF)) {
      case SQLITE_CORRUPT, SQLITE_NOTADB -> HistoryException.damage("SQLite finds it malformed");
      case SQLITE_FULL -> HistoryException.failure("the disk is full");
      case SQLITE_IOERR -> HistoryException.failure("the disk reports an error");
      case SQLITE_CANTOPEN, SQLITE_READONLY, SQLITE_PERM ->
          HistoryException.failure("permission denied");
      case SQLITE_BUSY -> HistoryException.failure("another program has locked it");
      default ->
          HistoryException.failure(
              String.valueOf(Objects.requireNonNullElse(cause.getCause(), cause).getMessage()));
    };
  }
}
