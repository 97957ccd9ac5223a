package flnet.gateway.core.history;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.feed.JournalEntry;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordingTest extends OnRecorder {
  @Test
  void aBitThatWasSetForOneTurnIsThereWithItsFramesTime() {
    Tag bit = tag("Press/Jam", TagType.BOOL, 0);
    start(bit);
    long before = clockMillis();
    turns(bit, false, true, false, Quality.NO_COMMUNICATION, false);
    pass(250);

    assertThat(values(bit)).containsExactly(false, true, false, Quality.NO_COMMUNICATION, false);
    assertThat(samples(bit))
        .extracting(sample -> sample.micros() - 1000 * before)
        .containsExactly(2000L, 4000L, 6000L, 8000L, 10_000L);
  }

  @Test
  void turnsWithinOneMillisecondAreAllKeptInTheirOrder() {
    Tag later = tag("Later", TagType.INT32, 0);
    start(COUNT, later);
    Stream.of(3, 1, 2).forEach(value -> change(COUNT, value));
    change(later, 4);
    pass(250);

    assertThat(values(COUNT)).containsExactly(3, 1, 2);
    assertThat(samples(later).get(0).micros()).isEqualTo(samples(COUNT).get(2).micros());
  }

  @Test
  void theDeadbandCountsFromTheLastRecordedValueAndHidesNoStatus() {
    Tag noisy = tag("Noisy", TagType.FLOAT64, 1);
    start(noisy);
    turns(noisy, 10.0, 10.5, 11.0, 11.5, 10.75, Quality.DEVICE_FAILURE, 11.5, Double.NaN, 11.5);
    pass(250);

    assertThat(values(noisy))
        .containsExactly(10.0, 11.5, Quality.DEVICE_FAILURE, 11.5, Double.NaN, 11.5);
  }

  @Test
  void anOverflowIsAGapFromItsFirstLostChangeAndAFault() {
    start(COUNT);
    turns(COUNT, 1);
    long lostAt = clockMillis() + 5;
    journal.add(new JournalEntry.Gap(lostAt));
    pass(1000);
    turns(COUNT, 1);
    pass(250);

    assertThat(values(COUNT)).containsExactly(1, "gap", 1);
    assertThat(samples(COUNT).get(1).micros()).isEqualTo(1000 * lostAt);
    assertThat(faults).singleElement().asString().startsWith("The history has a gap");
  }

  @Test
  void aTagKeepsItsPastThroughAnotherTypeAndThroughItsRemoval() {
    Tag asFloat = tag("Count", TagType.FLOAT32, 0);
    start(COUNT);
    turns(COUNT, 7);
    reload(asFloat);
    turns(asFloat, 7.5f);
    reload();
    pass(1000);
    reload(COUNT);
    turns(COUNT, 7);
    pass(250);

    assertThat(values(COUNT)).containsExactly(7, 7.5f, "gap", 7);
    assertThat(samples(COUNT))
        .extracting(Sample::type)
        .containsExactly(TagType.INT32, TagType.FLOAT32, null, TagType.INT32);
  }

  @Test
  void theTimeAfterAStopIsAGapBothBeforeAndAfterTheNextStart() {
    start(COUNT);
    turns(COUNT, 1, 2);
    steady.pass(100);
    long stoppedAt = clockMillis();
    stop();
    assertThat(values(COUNT)).containsExactly(1, 2, "gap");

    steady.pass(3_600_000);
    start(COUNT);
    turns(COUNT, 2);
    pass(250);
    assertThat(values(COUNT)).containsExactly(1, 2, "gap", 2);
    assertThat(samples(COUNT).get(2).micros() / 1000).isEqualTo(stoppedAt);
  }

  @Test
  void afterAKillTheGapBeginsWithinTheLastSecond() throws IOException {
    start(COUNT);
    turns(COUNT, 1);
    pass(60_600);
    long killedAt = clockMillis();
    kill();
    steady.pass(10_000);
    assertThat(values(COUNT)).containsExactly(1, "gap");

    start(COUNT);
    assertThat(samples(COUNT).get(1).micros() / 1000).isBetween(killedAt - 1000, killedAt);
  }

  @ParameterizedTest
  @ValueSource(longs = {5, 100, 10_000, 3_600_000})
  void aClockThatStepsBackLosesAndReordersNothing(long stepMillis) {
    Tag other = tag("Other", TagType.INT32, 0);
    start(COUNT, other);
    for (int i = 0; i < 400; i++) {
      clockOffsetMillis -= i == 110 || i == 222 ? stepMillis : 0;
      turns(i % 2 == 0 ? COUNT : other, i);
      pass(i % 20 == 0 ? 250 : 0);
    }
    pass(250);

    List<Sample> both =
        Stream.of(COUNT, other)
            .flatMap(tag -> samples(tag).stream())
            .sorted(Comparator.comparingLong(Sample::micros))
            .toList();
    assertThat(both).extracting(Sample::value).isEqualTo(IntStream.range(0, 400).boxed().toList());
    assertThat(faults).hasSize(stepMillis > 60_000 ? 1 : 0);
  }

  @Test
  void theHistorysTimeMeetsTheClockAgainEvenAfterAStepWhileTheGatewayWasDown() {
    start(COUNT);
    turns(COUNT, 1);
    stop();
    clockOffsetMillis = -90_000;
    start(COUNT);
    turns(COUNT, 2);
    pass(250);
    assertThat(recorder.problem())
        .hasValueSatisfying(text -> assertThat(text).startsWith("The clock was set back by 90 s"));

    pass(101_000);
    turns(COUNT, 3);
    long at = clockMillis();
    pass(250);
    assertThat(values(COUNT)).containsExactly(1, "gap", 2, 3);
    assertThat(samples(COUNT).get(3).micros()).isEqualTo(1000 * at);
    assertThat(recorder.problem()).isEmpty();
  }

  @Test
  void anyMixOfTagsAndKillsGivesBackEveryCommittedSampleFromAnyTime() throws IOException {
    // With so short a time to keep, the tags are packed every 3 s.
    settings = new HistorySettings(Duration.ofMinutes(1), 1 << 30, false);
    Random random = new Random(1);
    Tag[] tags =
        IntStream.range(0, 150).mapToObj(i -> tag("T" + i, TagType.INT32, 0)).toArray(Tag[]::new);
    Map<Tag, List<Object>> expected = new HashMap<>();
    start(tags);
    for (int step = 1; step <= 100; step++) {
      for (int i = 0; i < 100; i++) {
        Tag tag = tags[random.nextInt(random.nextBoolean() ? 3 : tags.length)];
        int value = random.nextInt();
        turns(tag, value);
        expected.computeIfAbsent(tag, key -> new ArrayList<>()).add(value);
      }
      pass(250);
      if (step % 17 == 0) {
        kill();
        expected.values().stream()
            .filter(list -> !list.get(list.size() - 1).equals("gap"))
            .forEach(list -> list.add("gap"));
        start(tags);
      }
    }

    expected.forEach((tag, values) -> assertThat(values(tag)).isEqualTo(values));
    List<Sample> all = samples(tags[0]);
    for (int i = 0; i < all.size(); i += 13) {
      long micros = all.get(i).micros();
      List<Sample> found =
          read(
              archive -> {
                Series series = archive.series("line1/Tags/T0");
                return List.of(series.from(micros).next(), series.backFrom(micros).next());
              });
      assertThat(found).containsOnly(all.get(i));
    }
  }

  @Test
  void eventsOfOneTimeAreReadInTheirOrderBothWays() {
    start();
    Stream.of(1, 2, 3)
        .forEach(n -> recorder.record("line1", clockMillis() + n / 3, new byte[] {n.byteValue()}));
    pass(250);

    for (boolean forward : List.of(true, false)) {
      List<Integer> found = new ArrayList<>();
      List<Archive.Event> next =
          read(archive -> archive.events(forward ? 0 : Long.MAX_VALUE, 0, forward, 1));
      while (!next.isEmpty() && found.size() < 9) {
        Archive.Event last = next.get(0);
        found.add((int) last.data()[0]);
        next = read(archive -> archive.events(last.micros(), last.id(), forward, 1));
      }
      assertThat(found).isEqualTo(forward ? List.of(1, 2, 3) : List.of(3, 2, 1));
    }
  }
}
