package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.junit.jupiter.api.Test;

/** The history on a disk that fills, and under a clock that is set back. */
class HistorySystemIT extends OnWatchedSite {
  @Test
  void aFullDiskStopsOnlyTheRecordingWhichResumesAfterAGap() throws Exception {
    Path disk = Files.createDirectory(site.data().resolve("history"));
    Launcher.of("mount", "-t", "tmpfs", "-o", "size=8m", "tmpfs", disk).run().orFail();
    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      site.send((short) 1);
      client.awaitRecorded(Site.COUNT, (short) 1);
      assertThatThrownBy(() -> Files.write(disk.resolve("filler"), new byte[9 << 20]))
          .hasMessageContaining("No space");
      assertThat(gateway.awaitLine("Cannot record the history")).contains("full");
      site.send((short) 2);
      client.awaitValue(Site.COUNT, (short) 2);
      assertThat(anyone.with("Accept-Language", "ja").get("/api/status").at("self.historyProblem"))
          .contains("記録できません");
      assertThat(anyone.get("/health").status()).isEqualTo(200);

      Instant freedAt = Instant.now();
      Files.delete(disk.resolve("filler"));
      List<DataValue> history = client.awaitRecorded(Site.COUNT, (short) 2);
      assertThat(history)
          .filteredOn(value -> Objects.equals(value.value().value(), (short) 2))
          .allMatch(value -> value.sourceTime().getJavaInstant().isAfter(freedAt));
      assertThat(site.exported("Count")).containsSubsequence("1,Good", ",Bad_DataLost", "2,Good");
      assertThat(gateway.lines("Cannot record the history")).hasSize(1);
    } finally {
      Launcher.of("umount", disk).run().orFail();
    }
  }

  @Test
  void aClockThatIsSetBackByAnHourLosesAndReordersNothing() throws Exception {
    Path offset = Files.writeString(folder.resolveSibling("clock"), "+0");
    try (Launched gateway = site.start(Launcher.built().withClock(offset));
        UaClient client = site.connect(gateway)) {
      client.awaitRecorded(Site.COUNT, (short) 0);
      short last = 0;
      for (int afterStep = 0;
          afterStep < 50;
          afterStep += gateway.lines("The clock was set back").size()) {
        assertThat(last).as("turns until the step is seen").isLessThan((short) 5000);
        site.send(++last);
        if (last == 50) {
          Files.writeString(offset, "-1h");
        }
      }

      assertThat(UaClient.good(client.awaitRecorded(Site.COUNT, last)).stream().distinct())
          .isEqualTo(IntStream.rangeClosed(0, last).mapToObj(n -> (short) n).toList());
    }
  }
}
