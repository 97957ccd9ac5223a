package flnet.gateway.core.memory;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.LinkStatus;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.UpperLayerStatus;
import flnet.gateway.core.wire.WordRange;
import flnet.gateway.core.wire.Words;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A value's time is that of the last change of the value or of its quality. */
class SourceTimeTest {
  private static final long HOUR = 3_600_000;
  private static final long START = 1_800_000_000_000L;

  private long millis;
  private long clockErrorMillis;
  private final NodeClock clock =
      new NodeClock() {
        @Override
        public long nanos() {
          return millis * NANOS_PER_MILLI;
        }

        @Override
        public long epochMillis() {
          return START + millis + clockErrorMillis;
        }
      };

  private final Snapshot offline =
      new VirtualRing().add(NodeSettings.builder(10).build()).snapshot();
  private final CommonMemory memory = new CommonMemory(clock);
  private final MemoryExport export = new MemoryExport(memory, new Counters(), offline::ring);
  private final MemoryImport copy = new MemoryImport(clock, offline);

  @BeforeEach
  void hearARing() {
    OwnStatus own = offline.self();
    memory.setSelf(
        new OwnStatus(
            own.entry(),
            NodeState.MONITORING,
            true,
            false,
            false,
            false,
            false,
            false,
            own.messaging()));
    turn(row(1, true, true), 7, 0);
  }

  @Test
  void aConstantWordHasTheTimeOfEachChangeOfItsQuality() {
    assertChangesNow(Quality.STOPPED, () -> turn(row(1, true, false), 7, 0));
    assertChangesNow(Quality.GOOD, () -> turn(row(1, true, true), 7, 0));
    assertChangesNow(
        Quality.NO_COMMUNICATION, () -> memory.setRow(row(1, false, true), DataState.STALE));
    assertChangesNow(Quality.GOOD, () -> turn(row(1, true, true), 7, 0));
    assertChangesNow(Quality.CONFIGURATION_ERROR, () -> turn(row(2, true, true), 1, 1));
    assertChangesNow(Quality.GOOD, () -> memory.setRow(row(2, false, true), DataState.STALE));
  }

  @Test
  void aSilenceThatOnlyTheReaderNoticesCounts() {
    millis += 800;
    assertThat(copy.snapshot().sourceMillis(Area.TWO, 0, 1)).isEqualTo(clock.epochMillis());
    assertThat(copy.snapshot().areaSourceMillis(Area.TWO, 0, 100)).isEqualTo(clock.epochMillis());

    Snapshot heard = after(100);

    assertThat(heard.quality(1)).isEqualTo(Quality.GOOD);
    assertThat(
            List.of(
                heard.sourceMillis(Area.TWO, 0, 1),
                heard.areaSourceMillis(Area.TWO, 0, 100),
                heard.rowChangedAtMillis(1),
                heard.selfChangedAtMillis(),
                heard.membersChangedAtMillis()))
        .containsOnly(clock.epochMillis());
  }

  @Test
  void aCounterOnTwoWordsFollowsAClockThatIsSetBack() {
    turn(row(1, true, true), 0, 1);
    clockErrorMillis = -HOUR;

    for (int count = 1; count <= 40; count++) {
      after(10);
      Snapshot now = turn(row(1, true, true), count, 1);
      assertThat(
              List.of(
                  now.sourceMillis(Area.TWO, 0, 2),
                  now.changedAtMillis(Area.TWO, 0, 2),
                  now.sourceMillis(1, Area.TWO),
                  now.areaSourceMillis(Area.TWO, 0, 100)))
          .containsOnly(clock.epochMillis());
    }
  }

  @Test
  void aChangeOfQualityFollowsAClockThatIsSetBack() {
    clockErrorMillis = -HOUR;
    assertChangesNow(
        Quality.NO_COMMUNICATION, () -> memory.setRow(row(1, false, true), DataState.STALE));
    assertChangesNow(Quality.GOOD, () -> turn(row(1, true, true), 7, 0));
  }

  @Test
  void aFrameThatWasInThePipeDoesNotTakeTheTimeBack() throws IOException {
    after(100);
    memory.setData(row(1, true, false), new byte[4], 4);
    byte[] stopped = update();
    millis += 1;
    memory.setData(row(1, true, false), new byte[] {1, 0, 0, 0}, 4);
    millis += 2;

    long first = apply(stopped).sourceMillis(Area.TWO, 0, 1);

    assertThat(after(0).sourceMillis(Area.TWO, 0, 1)).isGreaterThanOrEqualTo(first);
  }

  @Test
  void aWordThatChangedBackIsTouchedButNotChanged() {
    Snapshot before = after(10);
    turn(row(1, true, true), 8, 0);
    after(10);
    Snapshot now = turn(row(1, true, true), 7, 0);

    assertThat(now.changedWords(before, Area.TWO).stream()).isEmpty();
    assertThat(now.touchedWords(before, Area.TWO).stream()).containsExactly(0);
  }

  private void assertChangesNow(Quality expected, Runnable change) {
    after(300);
    change.run();
    after(0);
    long changedAt = clock.epochMillis();

    Snapshot later = after(300);

    assertThat(later.quality(Area.TWO, 0, 2)).isEqualTo(expected);
    assertThat(later.sourceMillis(Area.TWO, 0, 2)).isEqualTo(changedAt);
  }

  private Snapshot turn(NodeEntry row, int first, int second) {
    memory.setData(row, Words.toBytes(new short[] {(short) first, (short) second}), 4);
    return after(0);
  }

  private Snapshot after(long passedMillis) {
    millis += passedMillis;
    try {
      return apply(update());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private byte[] update() throws IOException {
    memory.heard(clock.nanos());
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    export.write(new DataOutputStream(bytes));
    return bytes.toByteArray();
  }

  private Snapshot apply(byte[] update) throws IOException {
    copy.read(new DataInputStream(new ByteArrayInputStream(update)));
    return copy.snapshot();
  }

  /** A node that sends words 0 and 1 of area 2. */
  private static NodeEntry row(int node, boolean participating, boolean running) {
    return new NodeEntry(
        node,
        participating,
        NodeIdentity.UNKNOWN,
        new WordRange(0, 0),
        new WordRange(0, 2),
        new UpperLayerStatus(running ? 0x8000 : 0),
        new LinkStatus(0x60),
        50,
        0,
        1);
  }
}
