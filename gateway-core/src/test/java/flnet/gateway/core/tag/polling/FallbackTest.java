package flnet.gateway.core.tag.polling;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.polling.FakeDevice.Dislike;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** However a device shows that it will not serve a merged read, its tags are read by themselves. */
class FallbackTest extends OnDevice {
  @ParameterizedTest
  @EnumSource
  void aDeviceThatNeedsExactSizesGivesEveryTag(Dislike dislike) {
    device.dislike = dislike;
    device.dislikes = request -> request.blockSize() != 1;
    List<List<Reading>> readings = words(100, 20).stream().map(this::watch).toList();
    time.pass(10_000);
    device.served.clear();
    time.pass(1000);

    assertThat(device.served).hasSize(20).allMatch(read -> read.endsWith("+1"));
    // The merged read is tried again after ten minutes.
    time.pass(700_000);
    assertThat(readings)
        .allSatisfy(
            each -> assertThat(each).extracting(Reading::quality).containsExactly(Quality.GOOD));
  }

  @ParameterizedTest
  @EnumSource
  void oneBadAddressDoesNotSpoilItsNeighbours(Dislike dislike) {
    device.dislike = dislike;
    device.dislikes =
        request -> request.address() <= 100 && 100 < request.address() + request.blockSize();
    List<List<Reading>> readings = words(100, 20).stream().map(this::watch).toList();
    time.pass(10_000);
    readings.forEach(each -> each.subList(0, each.size() - 1).clear());
    time.pass(700_000);

    assertThat(readings.get(0)).allMatch(reading -> reading.value() == null);
    assertThat(readings.subList(1, 20))
        .allSatisfy(
            each -> assertThat(each).extracting(Reading::quality).containsExactly(Quality.GOOD));
  }

  @ParameterizedTest
  @EnumSource
  void aReadOfSeveralTagsFallsBackToo(Dislike dislike) {
    device.dislike = dislike;
    device.dislikes = request -> request.blockSize() != 1;

    assertThat(tags.fetch(words(100, 5), 0))
        .map(this::finish)
        .extracting(Reading::quality)
        .containsOnly(Quality.GOOD);
  }

  @Test
  void twoBadTagsAtTheStartHideTheOthersOnlyOnce() {
    device.dislike = Dislike.NOT_IMPLEMENTED;
    device.dislikes = request -> request.address() < 102;
    List<List<Reading>> readings = words(100, 20).stream().map(this::watch).toList();
    time.pass(2500);

    assertThat(readings.get(19)).last().returns(Quality.GOOD, Reading::quality);
  }

  @Test
  void pollsThatASlowRingDelaysStayGoodAndAreReported() {
    cycleMillis = 1000;
    device.latencyMillis = 4000;
    List<Reading> readings = watch(word(1));
    time.pass(50_000);

    assertThat(readings).extracting(Reading::quality).containsExactly(Quality.GOOD);
    assertThat(pace.delayMillis()).isEqualTo(3000);
    assertThat(log)
        .singleElement()
        .asString()
        .contains("node 1 were read after 4.0 s instead of 1.0 s");
  }

  @Test
  void oneLostAnswerDoesNotBreakUpAHealthyBlock() {
    List<List<Reading>> readings = words(100, 200).stream().map(this::watch).toList();
    time.pass(500);
    device.dislike = Dislike.SILENCE;
    device.dislikes = request -> request.blockSize() == 200;
    time.pass(3500);
    device.served.clear();
    time.pass(1000);

    assertThat(device.served).containsExactlyInAnyOrder("read 100+1", "read 101+199");
    assertThat(readings.get(199)).extracting(Reading::quality).containsExactly(Quality.GOOD);
  }

  @Test
  void mergingIsTriedAgainAfterTenMinutes() {
    device.dislikes = request -> request.blockSize() > 1;
    device.dislike = FakeDevice.Dislike.NOT_IMPLEMENTED;
    words(0, 4).forEach(this::watch);
    time.pass(10_000);
    device.dislikes = request -> false;
    device.served.clear();

    time.pass(585_000);
    assertThat(device.served).doesNotContain("read 0+4");
    // The blocks are planned anew once a minute.
    time.pass(75_000);
    assertThat(device.served).endsWith("read 0+4");
  }

  @Test
  void aTagThatAloneGetsNoAnswerIsAskedEvery30Seconds() {
    device.dislikes =
        request -> request.address() <= 3 && request.address() + request.blockSize() > 3;
    device.dislike = FakeDevice.Dislike.SILENCE;
    words(0, 4).forEach(this::watch);
    time.pass(60_000);
    device.served.clear();

    time.pass(300_000);

    assertThat(device.served).filteredOn("read 3+1"::equals).hasSizeBetween(9, 10);
  }

  @Test
  void theTimeForALatePollGrowsWithTheRingButNeverPastAMinute() {
    assertThat(pace.graceMillis(1)).isEqualTo(3000);
    cycleMillis = 200;
    assertThat(pace.graceMillis(1)).as("four rounds, twice").isEqualTo(3000 + 1600);
    for (int node = 1; node <= 48; node++) {
      pace.setPolled(node, true);
    }
    assertThat(pace.graceMillis(1)).as("96 rounds, twice").isEqualTo(3000 + 38_400);
    assertThat(pace.graceMillis(2)).isEqualTo(60_000);
  }
}
