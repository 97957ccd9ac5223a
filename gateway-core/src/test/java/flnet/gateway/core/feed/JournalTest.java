package flnet.gateway.core.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flnet.gateway.core.feed.JournalEntry.Gap;
import flnet.gateway.core.feed.JournalEntry.Tags;
import flnet.gateway.core.feed.JournalEntry.Value;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.MemoryExport;
import flnet.gateway.core.memory.MemoryImport;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.memory.TurnJournal;
import flnet.gateway.core.memory.TurnReplay;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.UpperLayerStatus;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** A journal's entries from a ring in virtual time, directly and through a ring process's pipe. */
@ParameterizedClass(name = "through a pipe: {0}")
@ValueSource(booleans = {false, true})
class JournalTest {
  private static final Tag JAM = tag("Jam", 0, 3, Format.of(TagType.BOOL));
  private static final Tag COUNT = tag("Count", 1, 0, Format.of(TagType.UINT16));
  private static final Tag TOTAL = tag("Total", 2, 0, Format.of(TagType.INT32));
  private static final Tag OTHER = tag("Other", 4000, 0, Format.of(TagType.UINT16));
  private static final Tag OWN = tag("Own", 4100, 0, Format.of(TagType.UINT16));
  private static final Tag RECIPE =
      Tag.builder(
              "Recipe",
              new Address.Block(1, Address.Space.WORD_BLOCK, 0),
              Format.of(TagType.UINT16))
          .build();

  private final VirtualRing ring = new VirtualRing();
  private final VirtualNode plc = ring.add(NodeSettings.builder(1).area2(0, 4000).build());
  private final VirtualNode other = ring.add(NodeSettings.builder(2).area2(4000, 4).build());
  private final VirtualNode gateway = ring.add(NodeSettings.builder(10).area2(4100, 8).build());
  private final MemoryExport export = gateway.node().newExport();
  private final MemoryImport copy = new MemoryImport(ring, gateway.snapshot());
  private final List<JournalWriter> writers = new ArrayList<>();
  private final Map<Tag, Consumer<Reading>> polled = new HashMap<>();
  private TagMap tags = new TagMap(List.of(JAM, COUNT, TOTAL, OTHER, OWN, RECIPE));
  private TurnReplay replay;

  @Parameter boolean throughPipe;

  @BeforeEach
  void formTheRing() {
    ring.form();
    ring.run(100);
    TurnJournal recorded = gateway.node().journal();
    replay = new TurnReplay(throughPipe ? copy.journal() : recorded);
    gateway.node().recordTurns(true);
  }

  @Test
  void startsWithItsTagsAndTheirPresentValues() {
    turnWith(1, 7);

    assertThat(take(open(100, COUNT, JAM)))
        .containsExactly(
            new Tags(List.of(JAM, COUNT)),
            good(JAM, false, lastChange(1)),
            good(COUNT, 7, lastChange(1)));
  }

  @Test
  void aBitThatIsSetForOneTurnArrivesWithThatFramesTime() {
    Journal journal = drained(open(100, JAM));
    List<Long> framesWithTheBit = new ArrayList<>();
    ring.tap(
        sent -> {
          // The first fragment's data starts after the 64 bytes of the header, low byte first.
          if (plc.equals(sent.from()) && sent.bytes().limit() > 1000 && sent.bytes().get(64) == 8) {
            framesWithTheBit.add(ring.epochMillis());
          }
        });

    long setAt = turnWith(0, 8);
    long clearedAt = turnWith(0, 0);
    ring.run(500);

    assertThat(framesWithTheBit)
        .singleElement()
        .matches(sentAt -> setAt - sentAt <= 1 && setAt >= sentAt);
    assertThat(take(journal)).containsExactly(good(JAM, true, setAt), good(JAM, false, clearedAt));
  }

  @Test
  void aBitsNeighbourIsNoChangeAndAValueOnTwoWordsChangesOnce() {
    Journal journal = drained(open(100, JAM, TOTAL));

    long at = turnWith(0, 0xFFF7, 0, 1, 1);

    assertThat(take(journal)).containsExactly(good(TOTAL, 0x10001, at));
  }

  /** The present state is looked at more often than a frame comes, so it misses nothing either. */
  @Test
  void showsExactlyTheStatesThatReadersSawThroughStopsJoinsAndOutages() {
    List<Tag> cyclic = List.of(JAM, COUNT, TOTAL, OTHER, OWN);
    Journal journal = open(100_000, cyclic.toArray(Tag[]::new));
    Map<Tag, List<Reading>> seen = new HashMap<>();
    Runnable look =
        () ->
            cyclic.forEach(
                tag -> addIfNew(seen, tag, Reading.ofCyclic(tag, gateway.snapshot(), 0)));
    look.run();
    Random random = new Random(1);
    for (int step = 0; step < 250; step++) {
      VirtualNode node = List.of(plc, other, gateway).get(random.nextInt(3));
      int word = node.settings().area2().start() + random.nextInt(4);
      node.node().preset(List.of(CyclicWrite.words(Area.TWO, word, (short) step)));
      look.run();
      disturb(step, random.nextBoolean() ? plc : other, random);
      ring.reaches(
          () -> {
            look.run();
            return false;
          },
          random.nextInt(120));
      play();
    }

    Map<Tag, List<Reading>> journalled = new HashMap<>();
    for (JournalEntry entry : take(journal)) {
      if (entry instanceof Value value) {
        journalled
            .computeIfAbsent(value.tag(), tag -> new ArrayList<>())
            .add(value.reading().at(0));
      }
    }
    assertThat(journalled).isEqualTo(seen);
    assertThat(seen.values().stream().flatMap(List::stream).map(Reading::quality))
        .contains(Quality.GOOD, Quality.STOPPED, Quality.DEVICE_FAILURE, Quality.NO_COMMUNICATION);
  }

  @Test
  void aStalledConsumerFindsAGapAndThenThePresentValuesWhileAnotherLosesNothing() {
    Journal stalled = drained(open(3, COUNT, JAM));
    Journal quick = drained(open(3, COUNT));
    List<JournalEntry> all = new ArrayList<>();
    List<JournalEntry> taken = new ArrayList<>();
    long[] times = new long[21];

    for (int i = 1; i <= 20; i++) {
      times[i] = turnWith(1, i);
      all.add(good(COUNT, i, times[i]));
      taken.addAll(take(quick));
    }

    assertThat(taken).isEqualTo(all);
    // The bound is the capacity, a value for each of the two tags, and the list of tags.
    assertThat(take(stalled))
        .hasSize(7)
        .startsWith(all.subList(0, 6).toArray(JournalEntry[]::new))
        .endsWith(new Gap(times[7]));
    assertThat(take(stalled))
        .containsExactly(good(JAM, false, times[20]), good(COUNT, 20, times[20]));
  }

  @Test
  void turnsThatOverflowBeforeTheyArePlayedLeaveAGapToo() {
    Journal journal = drained(open(1000, COUNT));
    long[] times = new long[601];
    for (int i = 1; i <= 600; i++) {
      times[i] = turnWith(1, i);
    }

    // 4 MiB hold 523 entries with 4,000 words, and the PLC's name may arrive as one of them.
    List<JournalEntry> entries = take(journal);
    int kept = entries.size() - 1;
    assertThat(kept).isBetween(522, 523);
    assertThat(entries).endsWith(good(COUNT, kept, times[kept]), new Gap(times[kept + 1]));
    assertThat(replay.isRecording()).isFalse();

    gateway.node().recordTurns(true);
    assertThat(take(journal)).containsExactly(good(COUNT, 600, ring.epochMillis()));
  }

  @Test
  void aRingThreadThatHangsMakesEveryValueBad() {
    Journal journal = drained(open(100, COUNT, OWN));

    gateway.pause();
    ring.run(701);
    long noticedAt = ring.epochMillis();
    assertThat(take(journal)).as("it may be this process that was paused").isEmpty();
    ring.run(100);

    assertThat(take(journal))
        .containsExactly(
            new Value(COUNT, Reading.bad(Quality.NO_COMMUNICATION, noticedAt)),
            new Value(OWN, Reading.bad(Quality.NO_COMMUNICATION, noticedAt)));
  }

  @Test
  void aReloadGivesTheNewListAndValuesForNewAndChangedTagsOnly() {
    Journal journal = drained(open(100, COUNT, TOTAL, RECIPE, JAM));
    Tag moved = tag("Total", 1, 0, Format.of(TagType.UINT16));
    long at = turnWith(1, 5);
    drained(journal);

    tags = new TagMap(List.of(COUNT, moved));
    assertThat(take(journal)).containsExactly(new Tags(List.of(COUNT, moved)), good(moved, 5, at));
    assertThat(polled).isEmpty();

    tags = new TagMap(List.of(COUNT, moved, OTHER));
    turnWith(0, 8);
    assertThat(take(journal)).isEmpty();
  }

  @Test
  void aFirstValueOnAQuietRingHasARecentTime() {
    Journal journal = drained(open(100, COUNT));
    Tag moved = tag("Count", 2, 0, Format.of(TagType.UINT16));
    ring.run(2000);
    drained(journal);

    tags = new TagMap(List.of(moved));

    assertThat(take(journal)).endsWith(good(moved, 0, ring.epochMillis() - 100));
  }

  @Test
  void aChoiceOfTagsThatFailsEndsTheJournalWithAGap() {
    Journal journal =
        drained(open(100, tag -> tag.path().size() == 1 || tag.path().get(9).isEmpty()));

    tags = new TagMap(List.of(tag("Folder/Deep", 0, 0, Format.of(TagType.UINT16))));

    assertThatThrownBy(this::play).isInstanceOf(IndexOutOfBoundsException.class);
    turnWith(1, 1);
    assertThat(take(journal)).singleElement().isInstanceOf(Gap.class);
    assertThat(journal.isClosed()).isTrue();
  }

  @Test
  void aMessageTagIsPolledWhileTheJournalIsOpenAndHasItsPlaceInTheBound() {
    Journal journal = open(1, RECIPE);
    assertThat(take(journal)).containsExactly(new Tags(List.of(RECIPE)));
    long now = ring.epochMillis();

    for (int i = 1; i <= 9; i++) {
      polled.get(RECIPE).accept(good(RECIPE, i, now + i).reading());
    }

    assertThat(take(journal)).hasSize(4).endsWith(good(RECIPE, 3, now + 3), new Gap(now));
    assertThat(take(journal)).containsExactly(good(RECIPE, 9, now + 9));
    journal.close();
    assertThat(polled).isEmpty();
  }

  private void disturb(int step, VirtualNode node, Random random) {
    switch (step) {
      case 30 -> plc.stop();
      case 50 -> plc.restart();
      case 130 -> ring.setCable((sent, to) -> VirtualRing.Fate.DROP);
      case 150 -> ring.setCable((sent, to) -> VirtualRing.Fate.DELIVER);
      default -> {
        if (step % 5 == 0) {
          int[] states = {0x8000, 0x8000, 0x0000, 0xC000};
          node.node().setStatus(new UpperLayerStatus(states[random.nextInt(states.length)]));
        }
      }
    }
  }

  private static void addIfNew(Map<Tag, List<Reading>> seen, Tag tag, Reading reading) {
    List<Reading> readings = seen.computeIfAbsent(tag, first -> new ArrayList<>());
    if (readings.isEmpty() || !readings.get(readings.size() - 1).equals(reading)) {
      readings.add(reading);
    }
  }

  /** Runs until the PLC's next turn has brought these words, and gives that frame's time. */
  private long turnWith(int word, int... values) {
    short[] words = new short[values.length];
    IntStream.range(0, words.length).forEach(i -> words[i] = (short) values[i]);
    plc.node().preset(List.of(CyclicWrite.words(Area.TWO, word, words)));
    ring.runUntil(
        () -> Arrays.equals(gateway.snapshot().words(Area.TWO, word, words.length), words), 100);
    return ring.epochMillis();
  }

  private long lastChange(int word) {
    return gateway.snapshot().changedAtMillis(Area.TWO, word, 1);
  }

  private Journal open(int capacity, Tag... chosen) {
    Set<String> names = Stream.of(chosen).map(Tag::name).collect(Collectors.toSet());
    return open(capacity, tag -> names.contains(tag.name()));
  }

  private Journal open(int capacity, Predicate<Tag> chosen) {
    play();
    JournalWriter writer =
        new JournalWriter(
            () -> tags,
            (tag, listener) -> {
              polled.put(tag, listener);
              return () -> polled.remove(tag);
            },
            chosen,
            capacity);
    writers.add(writer);
    play();
    return writer.journal();
  }

  private Journal drained(Journal journal) {
    take(journal);
    return journal;
  }

  private List<JournalEntry> take(Journal journal) {
    play();
    try {
      return journal.take(Duration.ZERO);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private void play() {
    if (throughPipe) {
      try {
        ByteArrayOutputStream pipe = new ByteArrayOutputStream();
        export.write(new DataOutputStream(pipe));
        copy.read(new DataInputStream(new ByteArrayInputStream(pipe.toByteArray())));
      } catch (IOException e) {
        throw new AssertionError(e);
      }
    }
    replay.play(
        throughPipe ? copy.snapshot() : gateway.snapshot(),
        new TurnReplay.Listener() {
          @Override
          public void turn(Snapshot now, long untilMillis) {
            writers.forEach(writer -> writer.turn(now, untilMillis));
          }

          @Override
          public void lost(long sinceMillis) {
            writers.forEach(writer -> writer.lost(sinceMillis));
          }
        });
  }

  private static Value good(Tag tag, Object value, long atMillis) {
    return new Value(tag, new Reading(value, Quality.GOOD, atMillis, null));
  }

  private static Tag tag(String name, int word, int bit, Format format) {
    return Tag.builder(name, new Address.Cyclic(Area.TWO, word, bit), format).build();
  }
}
