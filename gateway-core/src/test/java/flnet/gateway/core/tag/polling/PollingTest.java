package flnet.gateway.core.tag.polling;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.tag.TagType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PollingTest extends OnDevice {
  @Test
  void pollsOnlyWhileSubscribed() {
    Tag tag = word(7);
    assertThat(tags.peek(tag).quality()).isEqualTo(Quality.WAITING_FOR_DATA);
    time.pass(5000);
    assertThat(device.served).isEmpty();

    TagService.Watch first = tags.watch(tag, reading -> {});
    TagService.Watch second = tags.watch(tag, reading -> {});
    time.pass(1500);
    first.close();
    time.pass(1000);
    second.close();
    time.pass(60_000);

    assertThat(device.served).containsExactly("read 7+1", "read 7+1", "read 7+1");
    assertThat(tags.peek(tag).value()).as("a value that nobody refreshes").isNull();
  }

  @Test
  void neverMergesATagThatIsPolledAlone() {
    watch(word(1));
    for (int address = 2; address <= 3; address++) {
      watch(
          tag(
              new Address.Block(1, Address.Space.WORD_BLOCK, address, 0, 1000, true),
              Format.of(TagType.UINT16)));
    }
    words(4, 2).forEach(this::watch);

    time.pass(500);

    assertThat(device.served)
        .containsExactlyInAnyOrder("read 1+1", "read 2+1", "read 3+1", "read 4+2");
  }

  @Test
  void twoHundredAdjacentWordsCostOneRequestAPoll() {
    IntStream.range(100, 300).forEach(word -> device.set(word, 3 * word));
    List<List<Reading>> readings = words(100, 200).stream().map(this::watch).toList();

    time.pass(2500);

    assertThat(device.served).containsExactly("read 100+200", "read 100+200", "read 100+200");
    for (int i = 0; i < 200; i++) {
      assertThat(readings.get(i)).extracting(Reading::value).containsExactly(3 * (100 + i));
    }
  }

  @Test
  void mergesOverSmallGapsAndUpToOneMessage() {
    Stream.of(0, 17, 35).map(OnDevice::word).forEach(this::watch);
    words(1000, 600).forEach(this::watch);
    watch(tag(new Address.Block(1, Address.Space.BYTE_BLOCK, 1), Format.string(3)));

    time.pass(500);

    assertThat(device.served)
        .containsExactlyInAnyOrder(
            "read 0+18", "read 35+1", "read 1000+512", "read 1512+88", "read bytes 1+3");
  }

  @Test
  void eachTagKeepsItsOwnPollTime() {
    watch(word(1, 100));
    watch(word(2, 1000));

    time.pass(2000);

    assertThat(device.served).filteredOn("read 1+1"::equals).hasSize(20);
    assertThat(device.served).filteredOn("read 2+1"::equals).hasSize(2);
  }

  @Test
  void oneBadAddressSpoilsOnlyItsOwnTagUntilItIsGood() {
    device.refuses = address -> address == 137;
    List<List<Reading>> readings = words(100, 200).stream().map(this::watch).toList();

    time.pass(900);
    for (int i = 0; i < 200; i++) {
      assertThat(readings.get(i))
          .extracting(Reading::quality)
          .containsExactly(i == 37 ? Quality.DEVICE_FAILURE : Quality.GOOD);
    }
    assertThat(((FlnetException) readings.get(37).get(0).failure()).errorCode())
        .containsExactly(0x31, 0x40);
    device.served.clear();
    time.pass(1000);
    assertThat(device.served)
        .containsExactlyInAnyOrder("read 100+37", "read 137+1", "read 138+162");
    assertThat(log).singleElement().asString().contains("D137", "[31 40]");

    device.refuses = address -> false;
    time.pass(2000);
    device.served.clear();
    time.pass(1000);
    assertThat(readings.get(37)).last().returns(Quality.GOOD, Reading::quality);
    assertThat(device.served).containsExactly("read 100+200");
  }

  @Test
  void learnsNotToReadAcrossAGapThatTheDeviceRefuses() {
    device.refuses = address -> address == 15;
    List<Reading> low = watch(word(10));
    List<Reading> high = watch(word(20));
    time.pass(900);
    device.served.clear();

    time.pass(1000);

    assertThat(device.served).containsExactlyInAnyOrder("read 10+1", "read 20+1");
    assertThat(List.of(low, high))
        .allSatisfy(
            readings ->
                assertThat(readings).extracting(Reading::quality).containsExactly(Quality.GOOD));
  }

  @Test
  void triesOnlyTwoTagsAloneAtANodeWithoutTheService() {
    device.implemented = false;
    List<List<Reading>> readings = words(0, 50).stream().map(this::watch).toList();

    time.pass(900);

    assertThat(device.served).containsExactly("read 0+50", "read 0+1", "read 1+1");
    assertThat(readings.get(49).get(0).failure()).hasMessageContaining("does not implement");
  }

  @Test
  void followsTheNodesState() {
    device.set(1, 5);
    List<Reading> readings = watch(word(1));
    time.pass(100);
    nodeBecomes(Quality.STOPPED);
    nodeBecomes(Quality.NO_COMMUNICATION);
    device.set(1, 6);
    time.pass(10_000);
    assertThat(device.served).hasSize(1);
    nodeBecomes(Quality.GOOD);
    time.pass(100);

    assertThat(readings)
        .extracting(reading -> reading.quality() + " " + reading.value())
        .containsExactly("GOOD 5", "STOPPED 5", "NO_COMMUNICATION null", "GOOD 6");
  }

  @Test
  void anAnswerFromBeforeTheNodeLeftIsNotGood() {
    device.latencyMillis = 100;
    device.set(1, 5);
    List<Reading> readings = watch(word(1));
    time.pass(50);
    device.set(1, 6);

    tags.nodeLeft(1);
    time.pass(500);

    assertThat(readings).extracting(Reading::value).containsExactly(null, 6);
  }

  @Test
  void aValueStopsBeingGoodWhenItsPollIsLate() {
    List<Reading> readings = watch(word(1));
    time.pass(100);
    device.latencyMillis = 60_000;

    time.pass(1000 + PollPace.GRACE_MILLIS + 250);

    assertThat(readings)
        .extracting(Reading::quality)
        .containsExactly(Quality.GOOD, Quality.NO_COMMUNICATION);
    assertThat(tags.peek(word(1)).value()).isNull();
  }

  @Test
  void aSilentNodeHoldsUpNoOther() {
    List<Reading> silent =
        watch(tag(new Address.Block(2, Address.Space.WORD_BLOCK, 1), Format.of(TagType.UINT16)));
    watch(word(1));

    time.pass(5000);

    assertThat(device.served).hasSize(5);
    assertThat(silent).extracting(Reading::quality).containsExactly(Quality.NO_COMMUNICATION);
  }

  @Test
  void aListenerThatThrowsHarmsNoOther() {
    tags.watch(
        word(1),
        reading -> {
          throw new IllegalStateException("Thrown by the test");
        });
    List<Reading> readings = watch(word(1));

    time.pass(100);

    assertThat(readings).hasSize(1);
  }

  @Test
  void aNewMapEndsOnlyTheWatchesOfTagsThatChanged() {
    List<Reading> kept = watch(word(1));
    List<Reading> changed = watch(word(2));
    time.pass(100);

    tags.keepOnly(new TagMap(List.of(word(1), word(2, 500))));
    device.set(1, 9);
    device.set(2, 9);
    time.pass(1000);

    assertThat(kept).extracting(Reading::value).containsExactly(0, 9);
    assertThat(changed).extracting(Reading::value).containsExactly(0);
    assertThat(device.served).containsExactly("read 1+2", "read 1+1");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
  void whateverIsRefusedATagIsGoodExactlyIfItsOwnWordsAreNot(int seed) {
    Random random = new Random(seed);
    Set<Long> bad = random.longs(12, 0, 900).boxed().collect(Collectors.toSet());
    device.refuses = bad::contains;
    Map<Tag, List<Reading>> watched = new HashMap<>();
    for (int i = 0; i < 150; i++) {
      Address.Block at = new Address.Block(1, Address.Space.WORD_BLOCK, random.nextInt(900));
      watched.computeIfAbsent(
          tag(at, Format.of(TagType.UINT16).withCount(1 + random.nextInt(6))), this::watch);
    }

    time.pass(10_000);

    watched.forEach(
        (tag, readings) -> {
          long first = ((Address.Block) tag.address()).address();
          boolean refused = LongStream.range(first, first + tag.size()).anyMatch(bad::contains);
          assertThat(readings)
              .as("%s", tag)
              .extracting(Reading::quality)
              .containsExactly(refused ? Quality.DEVICE_FAILURE : Quality.GOOD);
        });
  }
}
