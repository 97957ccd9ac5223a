package flnet.gateway.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What becomes of values, and what is logged, while the broker is down, dead or slow. */
class OutageTest extends OnSparkplug {
  /** The buffer holds this many bytes for a number. */
  private static final int VALUE_BYTES = 80;

  @Test
  void whatChangedMeanwhileFollowsTheBirthsWithItsOwnTimes() {
    running();
    time.pass(60_000);
    broker.goDown();
    long from = time.epochMillis();
    count(1, 50);
    assertThat(publisher.status())
        .extracting(MqttStatus::connected, MqttStatus::buffered)
        .containsExactly(false, 50L);

    broker.failure = null;
    awaitConnection();
    time.pass(2000);
    assertThat(types()).startsWith("NBIRTH", "DBIRTH", "DDATA");
    assertThat(counts(true)).isEqualTo(range(1, 50));
    assertThat(counts(false)).isEmpty();
    assertThat(metrics("DDATA").get(1).getTimestamp()).isEqualTo(from + 200);
    assertThat(metrics("NBIRTH", "Gateway/Buffered").get(0).getLongValue()).isEqualTo(50);
    assertThat(metrics("NDATA", "Gateway/Buffered"))
        .extracting(Metric::getLongValue)
        .containsExactly(0L);
    assertThat(publisher.status().dropped()).isZero();
  }

  @Test
  void aLongHistoryGoesBehindLiveData() {
    settings.interval = Duration.ZERO;
    running();
    time.pass(60_000);
    broker.goDown();
    range(1, 20_000).forEach(value -> line.set("Count", value));
    broker.failure = null;
    awaitConnection();
    time.pass(60);
    line.set("Count", -1);
    time.pass(20);
    assertThat(counts(false)).containsExactly(-1);
    assertThat(counts(true).size()).isBetween(1000, 10_000);
    time.pass(1000);
    assertThat(counts(true)).isEqualTo(range(1, 20_000));
  }

  @Test
  void whatADeadLinkSwallowedIsSentAgain() {
    running();
    count(1, 300);
    broker.swallowing = true;
    count(301, 450);
    broker.swallowing = false;
    broker.drop();
    time.pass(3000);
    assertThat(counts(true)).containsSequence(range(301, 450)).doesNotContain(290);
  }

  @Test
  void aFullBufferDropsTheOldestAndSaysFromWhenToWhen() {
    settings.bufferBytes = 10 * VALUE_BYTES;
    running();
    time.pass(60_000);
    broker.goDown();
    Instant from = Instant.ofEpochMilli(time.epochMillis());
    count(1, 25);
    assertThat(publisher.status())
        .extracting(MqttStatus::buffered, MqttStatus::dropped)
        .containsExactly(10L, 15L);
    assertThat(log("Raise mqtt.buffer")).hasSize(1);

    broker.failure = null;
    time.pass(30_000);
    assertThat(counts(true)).isEqualTo(range(16, 25));
    assertThat(metrics("NBIRTH", "Gateway/Dropped").get(0).getLongValue()).isEqualTo(15);
    assertThat(log("have a gap"))
        .singleElement()
        .asString()
        .contains(from + " to " + from.plusMillis(2800), "15");
    assertThat(publisher.status().problems()).isEmpty();
  }

  @Test
  void withNoBufferNothingIsKeptAndWhatMayBeLostIsCounted() {
    settings.bufferBytes = 0;
    running();
    count(1, 100);
    time.pass(60_000);
    assertThat(publisher.status().dropped()).isZero();

    broker.swallowing = true;
    count(101, 105);
    broker.swallowing = false;
    broker.drop();
    count(106, 107);
    time.pass(3000);
    assertThat(counts(true)).isEmpty();
    assertThat(publisher.status().dropped()).isEqualTo(7);
  }

  @Test
  void theBoundCountsTheSizeOfArrays() {
    settings.bufferBytes = 100_000;
    withTags(ScriptedNetwork.tag("Words", Format.of(TagType.UINT16).withCount(1000)).build());
    broker.failure = ScriptedBroker.NOT_LISTENING;
    start();
    for (int i = 0; i < 10; i++) {
      line.set("Words", Collections.nCopies(1000, i));
      time.pass(200);
    }
    assertThat(publisher.status())
        .extracting(MqttStatus::buffered, MqttStatus::dropped)
        .containsExactly(4L, 6L);
  }

  @Test
  void bufferedValuesOfRemovedAndRetypedTagsAreDropped() {
    broker.failure = ScriptedBroker.NOT_LISTENING;
    running();
    count(1, 3);
    line.reload(
        ScriptedNetwork.tag("Press/Force", FORCE.format()).unit("N").build(),
        ScriptedNetwork.tag("Count", Format.of(TagType.INT16)).build());
    broker.failure = null;
    time.pass(30_000);
    assertThat(metrics("DDATA")).extracting(Metric::getName).containsExactly("Press/Force");
    assertThat(publisher.status().dropped()).isEqualTo(5);
  }

  @Test
  void aSlowBrokerGetsTheCurrentValueLiveAndTheRestAsHistory() {
    running();
    broker.stalled = true;
    count(1, 400);
    assertThat(broker.underWay()).isLessThan(300);
    assertThat(publisher.status().buffered()).isGreaterThan(100);

    broker.stalled = false;
    broker.drain();
    time.pass(2000);
    assertThat(counts(false)).isSorted().endsWith(400).doesNotContain(350);
    assertThat(Stream.concat(counts(false).stream(), counts(true).stream()))
        .containsExactlyInAnyOrderElementsOf(range(1, 400));
  }

  @Test
  void aBrokerThatRefusesEverythingIsNotShownAsPublishedTo() {
    broker.refusal = "Not allowed.";
    running();
    assertThat(publisher.status())
        .extracting(MqttStatus::connected, MqttStatus::publishing)
        .containsExactly(true, false);
  }

  @Test
  void aRefusedMessageCountsAsDropped() {
    running();
    broker.refusal = "Not allowed.";
    count(1, 50);
    assertThat(publisher.status().dropped()).isEqualTo(50);
    assertThat(log("Not allowed.")).hasSize(1);
    assertThat(publisher.status().problems()).containsExactly("Not allowed.");
  }

  @Test
  void retriesDoubleTo30SecondsWithJitterAndTheCauseIsLoggedOnce() {
    broker.failure = ScriptedBroker.NOT_LISTENING;
    start();
    time.pass(600_000);
    List<Long> at = broker.dialedAtMillis;
    List<Long> waits =
        IntStream.range(1, at.size()).mapToObj(i -> at.get(i) - at.get(i - 1)).toList();
    for (int i = 0; i < waits.size(); i++) {
      long full = Math.min(30_000, 1000L << Math.min(i, 5));
      assertThat(waits.get(i)).isBetween(full * 8 / 10, full);
    }
    assertThat(Set.copyOf(waits)).hasSizeGreaterThan(15);
    assertThat(log("MQTT")).containsExactly("MQTT: tcp://127.0.0.1:1883: Nothing listens.");
  }

  @Test
  void onlyAMinutesConnectionBringsTheWaitBackToASecond() {
    broker.failure = ScriptedBroker.NOT_LISTENING;
    start();
    time.pass(100_000);
    broker.failure = null;
    awaitConnection();
    time.pass(59_000);
    broker.drop();
    time.pass(20_000);
    assertThat(broker.isConnected()).isFalse();

    awaitConnection();
    time.pass(60_100);
    broker.drop();
    time.pass(1000);
    assertThat(broker.isConnected()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"100, packet limit", "900, same client id"})
  void connectionsThatDoNotLastAreExplainedOnce(int lifeMillis, String suspicion) {
    start();
    for (int i = 0; i < 10; i++) {
      broker.drop();
      awaitConnection();
      time.pass(lifeMillis);
    }
    assertThat(log("MQTT")).hasSize(4).last().asString().contains(suspicion);
    assertThat(publisher.status().problems()).singleElement().asString().contains(suspicion);
    time.pass(60_000);
    assertThat(publisher.status().problems()).isEmpty();
  }

  @Test
  void aStopSaysWhatTheBufferStillHeld() {
    broker.failure = ScriptedBroker.NOT_LISTENING;
    running();
    publisher.stop().join();
    assertThat(log("lost with this stop")).singleElement().asString().endsWith("3.");
  }

  /**
   * Whatever the broker and the ring do, each value arrives or is counted, and the last live one is
   * the true one.
   */
  @ParameterizedTest
  @ValueSource(ints = {0, 20, 100_000})
  void noValueIsLostUncounted(int bufferValues) {
    settings.bufferBytes = (long) bufferValues * VALUE_BYTES;
    withTags(COUNT);
    start();
    Random random = new Random(bufferValues);
    int last = 0;
    for (int round = 0; round < 300; round++) {
      int kind = random.nextInt(6);
      broker.stalled = kind == 0;
      broker.swallowing = kind == 1 && broker.isConnected();
      line.heard = kind != 2;
      if (kind == 3 && broker.isConnected()) {
        askForRebirth();
      }
      int next = last + 1 + random.nextInt(40);
      count(last + 1, next);
      last = next;
      if ((broker.swallowing || kind == 4) && broker.isConnected()) {
        broker.drop();
      }
    }
    broker.stalled = false;
    broker.swallowing = false;
    line.heard = true;
    broker.drain();
    time.pass(60_000);

    List<Metric> all =
        broker.messages.stream()
            .flatMap(message -> decode(message).getMetricsList().stream())
            .filter(metric -> metric.getName().equals("Count") && !metric.getIsNull())
            .toList();
    long missing = last - all.stream().map(Metric::getIntValue).distinct().count();
    assertThat(publisher.status().dropped()).isGreaterThanOrEqualTo(missing);
    assertThat(missing == 0 && publisher.status().dropped() == 0)
        .isEqualTo(bufferValues == 100_000);
    assertThat(
            all.stream()
                .filter(metric -> !metric.getIsHistorical())
                .map(Metric::getIntValue)
                .toList())
        .isSorted()
        .endsWith(last);
  }

  private static List<Integer> range(int from, int to) {
    return IntStream.rangeClosed(from, to).boxed().toList();
  }

  @Test
  void aMachineThatCannotOpenAConnectionIsTriedAgain() {
    broker.outOfFiles = true;
    start();
    assertThat(log("limits on open files")).hasSize(1);
    broker.outOfFiles = false;
    time.pass(1100);
    assertThat(types()).startsWith("NBIRTH");
  }

  @Test
  void aValueThatOnlyABirthCarriedIsSentAgainAfterADeadLink() {
    running();
    time.pass(60_000);
    broker.swallowing = true;
    askForRebirth();
    count(1, 1);
    broker.swallowing = false;
    broker.drop();
    count(2, 20);
    assertThat(counts(true)).startsWith(1, 2);
  }

  @Test
  void aFlappingRingDoesNotPileBirthsUpBeforeAFrozenBroker() {
    withTags(
        IntStream.range(0, 20_000)
            .mapToObj(i -> ScriptedNetwork.tag("Signal" + i, COUNT.format()).build())
            .toArray(Tag[]::new));
    broker.stalled = true;
    start();
    for (int i = 0; i < 20; i++) {
      line.heard = !line.heard;
      time.pass(2000);
    }
    broker.drain();
    assertThat(types()).containsExactly("NBIRTH", "DBIRTH", "DDEATH");
  }
}
