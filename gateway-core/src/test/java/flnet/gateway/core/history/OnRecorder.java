package flnet.gateway.core.history;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.feed.JournalEntry;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.tag.timeline.Timeline;
import flnet.gateway.core.tag.timeline.VirtualTime;
import flnet.gateway.core.wire.Area;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A recorder over a real file. The test gives it its journal, its clock and the disk's room. */
abstract class OnRecorder {
  static final Tag COUNT = tag("Count", TagType.INT32, 0);

  final List<String> faults = new ArrayList<>();
  final VirtualTime steady = new VirtualTime();
  final List<JournalEntry> journal = new ArrayList<>();
  HistorySettings settings = HistorySettings.DEFAULTS;
  Path folder;
  Recorder recorder;
  double room = 100;

  /** How far the clock has been set from the time that has passed. */
  long clockOffsetMillis;

  private List<Tag> tags = List.of();
  private boolean journalIsOpen;

  @BeforeEach
  void chooseFolder(@TempDir Path parent) {
    folder = parent.resolve("履歴 ?#");
  }

  @AfterEach
  void stop() {
    if (recorder != null) {
      recorder.close();
      recorder = null;
    }
  }

  static Tag tag(String path, TagType type, double deadband) {
    return Tag.builder(path, new Address.Cyclic(Area.TWO, 0, 0), Format.of(type))
        .history(deadband)
        .build();
  }

  long clockMillis() {
    return steady.epochMillis() + clockOffsetMillis;
  }

  void start(Tag... recorded) {
    tags = List.of(recorded);
    journalIsOpen = false;
    Recorder.Source source = new Recorder.Source("line1", this::take, () -> journalIsOpen = false);
    recorder =
        new Recorder(new HistoryFolder(folder), settings, List.of(source), new Clock(), new Host());
    recorder.step();
  }

  /** Goes on with a copy of the files as they are now, which is what a kill leaves. */
  void kill() throws IOException {
    Path copy = Files.createTempDirectory(folder.getParent(), "killed");
    for (String name : List.of(History.FILE, History.FILE + "-wal")) {
      Files.copy(folder.resolve(name), copy.resolve(name));
    }
    stop();
    folder = copy;
  }

  void reload(Tag... recorded) {
    tags = List.of(recorded);
    journal.add(new JournalEntry.Tags(tags));
  }

  /** Gives a tag each value for a turn of 2 ms. A quality stands for a reading with no value. */
  void turns(Tag tag, Object... values) {
    for (Object value : values) {
      steady.pass(2);
      change(tag, value);
    }
  }

  void change(Tag tag, Object value) {
    journal.add(
        new JournalEntry.Value(
            tag,
            value instanceof Quality bad
                ? Reading.bad(bad, clockMillis())
                : new Reading(value, Quality.GOOD, clockMillis(), null)));
  }

  /** Lets time pass, with the recorder's steps. */
  void pass(long millis) {
    for (long left = millis; left > 0; left -= Recorder.STEP_MILLIS) {
      steady.pass(Math.min(left, Recorder.STEP_MILLIS));
      recorder.step();
    }
  }

  <T> T read(Function<Archive, T> reading) {
    try (Archive archive =
        new Archive(folder, recorder == null ? 1000 * clockMillis() : recorder.nowMicros())) {
      return reading.apply(archive);
    }
  }

  /** Returns a tag's samples, which must be in order and the same in both directions. */
  List<Sample> samples(Tag tag) {
    return read(
        archive -> {
          Series series = archive.series(History.pathOf("line1", tag));
          List<Sample> onwards = list(series.from(0));
          List<Sample> backwards = list(series.backFrom(Long.MAX_VALUE));
          Collections.reverse(backwards);
          assertThat(backwards).isEqualTo(onwards);
          assertThat(
                  IntStream.range(1, onwards.size())
                      .filter(i -> onwards.get(i).micros() <= onwards.get(i - 1).micros()))
              .as("samples that are out of order")
              .isEmpty();
          return onwards;
        });
  }

  /** Returns each sample's value, or else its quality, or else "gap". */
  List<Object> values(Tag tag) {
    return samples(tag).stream()
        .map(
            sample ->
                sample.isGap() ? "gap" : sample.value() == null ? sample.quality() : sample.value())
        .toList();
  }

  long folderBytes() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.mapToLong(file -> file.toFile().length()).sum();
    }
  }

  static List<Sample> list(Iterator<Sample> samples) {
    List<Sample> list = new ArrayList<>();
    samples.forEachRemaining(list::add);
    return list;
  }

  private List<JournalEntry> take() {
    List<JournalEntry> entries =
        journalIsOpen ? List.copyOf(journal) : List.of(new JournalEntry.Tags(tags));
    journalIsOpen = true;
    journal.clear();
    return entries;
  }

  private final class Clock implements Timeline {
    @Override
    public long nowMillis() {
      return steady.nowMillis();
    }

    @Override
    public long epochMillis() {
      return clockMillis();
    }

    @Override
    public void execute(Runnable task) {
      steady.execute(task);
    }

    @Override
    public void schedule(Runnable task, long delayMillis) {
      steady.schedule(task, delayMillis);
    }
  }

  private final class Host implements Recorder.Host {
    @Override
    public double room() {
      return room;
    }

    @Override
    public void withoutReaders(Runnable work) {
      work.run();
    }

    @Override
    public void fault(String text) {
      faults.add(text);
    }
  }
}
