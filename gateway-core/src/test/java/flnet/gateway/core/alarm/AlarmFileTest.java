package flnet.gateway.core.alarm;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.tag.AlarmRule;
import flnet.gateway.core.tag.AlarmRule.Limit;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.timeline.VirtualTime;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AlarmFileTest extends OnAlarms {
  private static final Tag FORCE = force(Map.of(Limit.HIGH, 900.0, Limit.LOW_LOW, -1.5), 10, 0);
  private static final Tag DOOR = bit("Door", new AlarmRule(true, Map.of(), 0, 0, 0, ""));

  private final List<String> faults = new ArrayList<>();
  private VirtualTime disk;
  private AlarmFile file;
  private Path path;

  @BeforeEach
  void choosePath(@TempDir Path folder) {
    path = folder.resolve("alarms/line1.dat");
  }

  /** Starts with nothing but the folder, as after a kill. */
  private void boot() throws IOException {
    disk = new VirtualTime();
    file = new AlarmFile(path, () -> alarms.lasting(), disk, faults::add);
    start(file.load(), JAM, FORCE, DOOR);
    alarms.onEvent(event -> file.changed());
    events.clear();
  }

  @Test
  void whatNeedsAttentionOrIsDisabledSurvivesAKill() throws IOException {
    boot();
    turns(JAM, true, false);
    turns(FORCE, 950f);
    acknowledge(state(FORCE), "見ました");
    alarms.disable(ENGINEER, "line1/Tags/Door/Alarm");
    AlarmState pulse = state(JAM);
    disk.pass(0);

    boot();
    assertThatAllThreeAreBack();
    acknowledge(pulse, "");
    disk.pass(AlarmFile.REST_MILLIS);
    boot();
    assertThat(state(JAM).needsAttention()).isFalse();
  }

  @Test
  void aFileOfVersion1IsReadWhole() throws IOException {
    Files.createDirectories(path.getParent());
    try (InputStream in = getClass().getResourceAsStream("version-1.dat")) {
      Files.copy(in, path);
    }
    boot();

    assertThatAllThreeAreBack();
  }

  private void assertThatAllThreeAreBack() {
    assertThat(Stream.of(JAM, FORCE, DOOR).map(tag -> words(state(tag))))
        .containsExactly(
            "inactive unacknowledged WAITING_FOR_DATA", "high WAITING_FOR_DATA", "disabled");
    assertThat(state(JAM).activeMillis()).isEqualTo(1_700_000_000_004L);
    assertThat(state(FORCE).comment())
        .isEqualTo(new AlarmState.Comment("見ました", "sato", 1_700_000_000_006L));
    // The value lies within the deadband, so the alarm neither clears nor needs a new
    // acknowledgement.
    turns(FORCE, 895f);
    assertThat(told()).containsExactly("high");
    assertThat(faults).isEmpty();
  }

  @Test
  void aFileWithAnyByteChangedIsSetAsideAndNeverDeleted() throws IOException {
    boot();
    turns(JAM, true);
    disk.pass(0);
    byte[] whole = Files.readAllBytes(path);

    for (int at = 0; at < whole.length; at += 5) {
      byte[] damaged = whole.clone();
      damaged[at] ^= 0x10;
      Files.write(path, damaged);
      boot();
      assertThat(state(JAM).needsAttention()).isFalse();
      assertThat(path.resolveSibling("line1.dat.damaged-" + faults.size()))
          .hasBinaryContent(damaged);
      assertThat(file.problem())
          .hasValueSatisfying(text -> assertThat(text).contains("could not be used"));
    }
  }

  @Test
  void aDiskThatFailsIsToldOfOnceAndTriedAgain() throws IOException {
    boot();
    Path obstacle = Files.createFile(path.getParent());
    turns(JAM, true);
    disk.pass(3L * AlarmFile.RETRY_MILLIS);
    assertThat(faults).singleElement().asString().startsWith("Cannot store the alarms");

    Files.delete(obstacle);
    disk.pass(AlarmFile.RETRY_MILLIS);
    assertThat(file.problem()).isEmpty();
    boot();
    assertThat(state(JAM).active()).isTrue();
  }
}
