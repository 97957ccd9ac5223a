package flnet.gateway.core.tag.polling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.tag.Write;
import flnet.gateway.core.wire.Area;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MessageReadAndWriteTest extends OnDevice {
  private static final long ANY_AGE = Long.MAX_VALUE;

  @Test
  void aReadFetchesWhatIsOlderThanThePollTimeOrMaxAge() {
    Tag tag = word(1);
    device.set(1, 1);
    assertThat(fetch(tag, ANY_AGE).value()).isEqualTo(1);
    device.set(1, 2);
    time.pass(500);
    assertThat(fetch(tag, ANY_AGE).value()).isEqualTo(1);
    assertThat(fetch(tag, 600).value()).isEqualTo(1);
    assertThat(fetch(tag, 400).value()).isEqualTo(2);
    device.set(1, 3);
    assertThat(fetch(tag, 0).value()).isEqualTo(3);
    device.set(1, 4);
    time.pass(1000);
    assertThat(fetch(tag, ANY_AGE).value()).isEqualTo(4);
    assertThat(device.served).hasSize(4);
  }

  @Test
  void theTimestampMovesOnlyWithTheValue() {
    long first = fetch(word(1), 0).timestampMillis();
    time.pass(100);
    assertThat(fetch(word(1), 0).timestampMillis()).isEqualTo(first);
    device.set(1, 1);
    assertThat(fetch(word(1), 0).timestampMillis()).isGreaterThan(first + 100);
  }

  @Test
  void theTimestampMovesWithEachChangeOfQuality() {
    List<Reading> readings = watch(word(1));
    time.pass(3000);

    for (Quality quality : List.of(Quality.STOPPED, Quality.GOOD, Quality.NO_COMMUNICATION)) {
      nodeBecomes(quality);
      long changedAt = time.epochMillis();
      time.pass(3000);

      assertThat(List.of(fetch(word(1), 0), readings.get(readings.size() - 1)))
          .extracting(Reading::quality, Reading::timestampMillis)
          .containsOnly(tuple(quality, changedAt));
    }
  }

  @Test
  void oneReadOfNeighboursIsOneRequestAndABadAddressSpoilsOnlyItself() {
    tags.fetch(words(0, 200), 0).forEach(this::finish);
    assertThat(device.served).containsExactly("read 0+200");

    device.refuses = address -> address == 2;
    assertThat(tags.fetch(words(0, 4), 0).stream().map(this::finish))
        .extracting(Reading::quality)
        .containsExactly(Quality.GOOD, Quality.GOOD, Quality.DEVICE_FAILURE, Quality.GOOD);
  }

  @Test
  void aWriteWaitsBehindOnePollAtMost() {
    IntStream.range(0, 40).forEach(i -> watch(word(100 * i)));
    time.pass(12);

    finish(write(word(5), 1));

    assertThat(device.served.indexOf("write 5+1")).isEqualTo(1);
  }

  @Test
  void aReadAfterAGoodWriteShowsTheNewValueThoughAPollWasUnderWay() {
    Tag tag = word(1);
    List<Reading> readings = watch(tag);
    time.pass(12);

    finish(write(tag, 42));

    assertThat(fetch(tag, ANY_AGE).value()).isEqualTo(42);
    assertThat(readings).extracting(Reading::value).containsExactly(0, 42);
    assertThat(time.nowMillis()).as("before the next poll").isLessThan(1000);
  }

  @Test
  void aWriteOutdatesOtherTagsOverTheSameMemory() {
    Tag bytes = tag(new Address.Block(1, Address.Space.BYTE_BLOCK, 2), Format.string(2));
    assertThat(fetch(bytes, ANY_AGE).value()).isEqualTo("");

    finish(write(word(1), 0x4B4F));

    assertThat(fetch(bytes, ANY_AGE).value()).isEqualTo("OK");
  }

  @Test
  void writesOnlyTheElementsAskedFor() {
    Address.Block at = new Address.Block(1, Address.Space.WORD_BLOCK, 10);
    Tag array = tag(at, Format.of(TagType.INT32).withCount(4));

    finish(tags.write(new Write.Value(array, 1, List.of(-1, 70_000)), at));

    assertThat(device.served).containsExactly("write 12+4");
    assertThat(fetch(array, 0).value()).isEqualTo(List.of(0, -1, 70_000, 0));
  }

  @Test
  void aTagLargerThanAMessageIsWrittenAndReadInParts() {
    Tag array =
        tag(
            new Address.Block(1, Address.Space.WORD_BLOCK, 0),
            Format.of(TagType.UINT16).withCount(600));
    List<Integer> values = IntStream.range(0, 600).boxed().toList();

    finish(write(array, values));

    assertThat(fetch(array, 0).value()).isEqualTo(values);
    assertThat(device.served)
        .containsExactly("write 0+512", "write 512+88", "read 0+512", "read 512+88");
  }

  @Test
  void aWriteWithNoAnswerIsNotSentAgainAndOutdatesTheValue() {
    fetch(word(1), 0);
    device.silent = true;

    CompletableFuture<Void> result = write(word(1), 8);
    time.pass(100);
    device.silent = false;

    assertThatThrownBy(() -> finish(result)).hasRootCauseMessage("No answer");
    assertThat(fetch(word(1), ANY_AGE).value()).isEqualTo(8);
    assertThat(device.served).containsExactly("read 1+1", "write 1+1", "read 1+1");
  }

  @Test
  void aDevicesErrorCodeReachesTheCallerAndTheLogOnceAMinute() {
    device.refuses = address -> true;
    for (int i = 0; i < 3; i++) {
      assertThatThrownBy(() -> finish(write(word(1), 1))).hasMessageContaining("[31 40]");
      time.pass(35_000);
    }
    assertThat(log).hasSize(2).allMatch(line -> line.contains("[31 40]"));
  }

  @Test
  void aReadOfAnAbsentNodeSendsNothing() {
    fetch(word(1), 0);
    nodeBecomes(Quality.NO_COMMUNICATION);

    assertThat(fetch(word(1), ANY_AGE))
        .returns(Quality.NO_COMMUNICATION, Reading::quality)
        .returns(null, Reading::value);
    assertThat(device.served).hasSize(1);
  }

  @Test
  void aReadThatCannotGetItsTurnEndsInTime() {
    device.latencyMillis = 60_000;
    watch(word(1));
    time.pass(100);

    Reading reading = fetch(word(500), 0);

    assertThat(reading.failure()).hasMessageContaining("too slow");
    assertThat(time.nowMillis()).isLessThan(NodePoller.FETCH_MILLIS + 500);
  }

  @Test
  void pollsThatFillTheLineStarveNoRead() {
    IntStream.range(0, 40).forEach(i -> watch(word(100 * i, 1)));
    time.pass(100);

    assertThat(fetch(word(7000), 0).quality()).isEqualTo(Quality.GOOD);
    assertThat(time.nowMillis()).isLessThan(120);
  }

  @Test
  void aWriteViaIsAnsweredOnceTheCyclicDataShowsItOrAfterHalfASecond() {
    short[] cyclic = {0x0100};
    ReadBack readBack = new ReadBack(words -> cyclic, () -> 0, time);
    CompletableFuture<Void> shown =
        readBack.await(new CyclicWrite(Area.TWO, 0, new short[] {7}, new short[] {0xFF}));
    CompletableFuture<Void> overwritten = readBack.await(CyclicWrite.words(Area.TWO, 0, (short) 9));
    time.pass(100);
    assertThat(shown).isNotDone();

    cyclic[0] = 0x0107;
    time.pass(5);
    assertThat(shown).isCompleted();
    assertThat(overwritten).isNotDone();

    time.pass(ReadBack.PATIENCE_MILLIS);
    assertThat(overwritten).isCompleted();
  }
}
