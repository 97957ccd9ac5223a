package flnet.gateway.core.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.TagType;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The file on a disk that is full, fails or damages it, and the file of an earlier gateway. */
class HistoryFileTest extends OnRecorder {
  @Test
  void aFullDiskIsOneFaultAndAGapAndTheRecordingResumesByItself() {
    start(COUNT);
    turns(COUNT, 1);
    room = 0.9;
    pass(250);
    turns(COUNT, 2);
    recorder.record("line1", clockMillis(), new byte[1]);
    room = 1.1;
    pass(60_000);
    assertThat(values(COUNT)).containsExactly(1, "gap");
    assertThat(recorder.problem())
        .hasValueSatisfying(text -> assertThat(text).contains("the disk is nearly full"));

    room = 2;
    pass(Recorder.RETRY_MILLIS);
    turns(COUNT, 3);
    pass(250);
    assertThat(values(COUNT)).containsExactly(1, "gap", 3);
    assertThat(this.<List<Archive.Event>>read(archive -> archive.events(0, 0, true, 9))).hasSize(1);
    assertThat(faults).hasSize(1);
    assertThat(recorder.problem()).isEmpty();
  }

  @Test
  void aFolderThatCannotBeMadeIsTriedAgain() throws IOException {
    Files.createFile(folder);
    start(COUNT);
    assertThat(faults)
        .singleElement()
        .asString()
        .startsWith("Cannot record the history in " + folder);

    Files.delete(folder);
    pass(Recorder.RETRY_MILLIS);
    turns(COUNT, 1);
    pass(250);
    assertThat(values(COUNT)).containsExactly(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"text", "cut short", "a run", "another program's"})
  void aDamagedFileIsSetAsideWholeAndANewOneIsBegun(String how) throws IOException, SQLException {
    start(COUNT);
    turns(COUNT, 1);
    stop();
    Path file = folder.resolve(History.FILE);
    switch (how) {
      case "text" -> Files.writeString(file, "no database ".repeat(1000));
      case "cut short" ->
          Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 3 * Database.PAGE_BYTES));
      case "a run" -> sql("INSERT INTO recent VALUES (99, 0, 1, x'0102030405')");
      default -> sql("PRAGMA application_id = 7");
    }
    byte[] damaged = Files.readAllBytes(file);

    start(COUNT);
    pass(250);
    turns(COUNT, 2);
    pass(250);
    assertThat(values(COUNT)).containsExactly(2);
    assertThat(folder.resolve("history.db.damaged-1")).hasBinaryContent(damaged);
    assertThat(faults).singleElement().asString().contains("history.db.damaged-1");
  }

  @Test
  void damageThatOnlyAReaderMeetsSetsTheFileAsideToo() throws SQLException {
    start(COUNT);
    turns(COUNT, 1);
    stop();
    sql("INSERT INTO chunk VALUES (99, 1, 5000000000000000, x'0102030405')");
    start(COUNT);

    recorder.foundDamage(assertThrows(HistoryException.class, () -> values(COUNT)));
    pass(500);
    assertThat(folder.resolve("history.db.damaged-1")).exists();
    assertThat(values(COUNT)).isEmpty();
  }

  @Test
  void damageInWhatExpiresCostsNothingElse() throws SQLException {
    settings = new HistorySettings(Duration.ofSeconds(20), 1 << 30, false);
    start(COUNT);
    turns(COUNT, 1);
    pass(15_000);
    turns(COUNT, 2);
    pass(250);
    sql("UPDATE chunk SET data = x'0102030405' WHERE id = 1");
    pass(10_000);

    assertThat(values(COUNT)).containsExactly("gap", 2);
    assertThat(faults).isEmpty();
  }

  @Test
  void aDiskThatKeepsDamagingTheFileGetsNoFourthOneAndTheFaultSaysSo() {
    start(COUNT);
    for (int i = 0; i < 4; i++) {
      recorder.foundDamage(HistoryException.damage("SQLite finds it malformed"));
      pass(500);
    }

    assertThat(folder.resolve("history.db.damaged-4")).doesNotExist();
    assertThat(faults)
        .hasSize(4)
        .last()
        .asString()
        .endsWith("check the disk, and restart the gateway.");
  }

  @Test
  void aFailureOfTheRecorderItselfIsAFaultAndAGap() {
    start(COUNT);
    turns(COUNT, 1);
    pass(250);
    turns(tag("Unknown", TagType.INT32, 0), 1);
    pass(250 + Recorder.RETRY_MILLIS);
    turns(COUNT, 2);
    pass(250);

    assertThat(values(COUNT)).containsExactly(1, "gap", 2);
    assertThat(faults).hasSize(1);
  }

  @Test
  void aNewerGatewaysFileIsLeftAsItIs() throws IOException, SQLException {
    start(COUNT);
    stop();
    sql("PRAGMA user_version = 2");
    byte[] newer = Files.readAllBytes(folder.resolve(History.FILE));
    start(COUNT);
    pass(20_000);

    assertThat(faults)
        .singleElement()
        .asString()
        .contains("format version 2, from a newer gateway");
    assertThat(folder.resolve(History.FILE)).hasBinaryContent(newer);
  }

  /** The file has a carried sample, a chunk, recent samples and an event. */
  @Test
  void aFileOfVersion1IsReadWholeAndGoesOn() throws IOException {
    try (InputStream in = getClass().getResourceAsStream("version-1.db")) {
      Files.copy(in, Files.createDirectory(folder).resolve(History.FILE));
    }
    steady.pass(200_000);
    start(COUNT);
    turns(COUNT, 600);
    pass(250);

    List<Object> counts = new ArrayList<>(IntStream.rangeClosed(0, 600).boxed().toList());
    counts.add(600, "gap");
    assertThat(values(COUNT)).isEqualTo(counts);
    assertThat(samples(COUNT).get(0).micros()).isEqualTo(1_700_000_110_004_000L);
    assertThat(values(tag("金型/品番", TagType.INT16, 0)))
        .containsExactly("PN-1", Quality.NO_COMMUNICATION, "品-2", "gap");
    assertThat(this.<byte[]>read(archive -> archive.events(0, 0, true, 9).get(0).data()))
        .containsExactly(1, 2);
  }

  private void sql(String text) throws SQLException {
    try (Connection file =
            DriverManager.getConnection(
                "jdbc:sqlite:" + folder.resolve(History.FILE).toUri().toASCIIString());
        Statement statement = file.createStatement()) {
      statement.execute(text);
    }
  }
}
