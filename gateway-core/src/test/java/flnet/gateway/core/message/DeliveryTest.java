package flnet.gateway.core.message;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing.Fate;
import flnet.gateway.core.ring.VirtualRing.Sent;
import flnet.gateway.core.wire.Port;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeliveryTest extends OnRing {
  private MessageClient client;

  @BeforeEach
  void start() {
    form();
    client = gateway.messages();
  }

  @Test
  void aWriteThatIsSentAgainKeepsItsNumberAndRunsOnce() {
    drop(frame -> frame.sender() == 1 && frame.code() != 65000 && sent(65006).size() < 3);

    result(client.writeWords(1, 0, new short[] {1}));

    assertThat(sent(65006)).hasSize(3);
    assertThat(sent(65006).stream().map(sent -> sent.frame().sequence()).distinct()).hasSize(1);
    assertThat(registers.writes).isOne();
  }

  @Test
  void aDelayedCopyIsNotActedOnAfterALaterMessage() {
    ring.setCable((sent, to) -> sent.port() == Port.MESSAGE ? Fate.duplicate(300) : Fate.DELIVER);

    result(client.writeBytes(1, 0, new byte[] {1}));
    result(client.writeBytes(1, 0, new byte[] {2}));
    ring.run(1000);

    assertThat(registers.writes).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 500, 1900})
  void aLateResponseIsNeverTheAnswerToTheNextRequest(int lateMillis) {
    registers.bytes[0] = 1;
    drop(frame -> frame.code() == 65203);
    assertThat(reason(client.readBytes(1, 0, 1))).isEqualTo(Reason.NO_ANSWER);
    Sent late = sent(65203).get(0);
    ring.setCable((sent, to) -> sent.from() == null && to != gateway ? Fate.DROP : Fate.DELIVER);
    registers.bytes[0] = 2;

    CompletableFuture<byte[]> next = client.readBytes(1, 0, 1);
    ring.after(lateMillis, () -> ring.inject(Port.MESSAGE, late.bytes()));

    assertThat(result(next)).containsExactly(2);
  }

  @Test
  void theSameRequestWaitsUntilTheNodeHasAnsweredALaterEcho() {
    drop(frame -> frame.code() == 65203 || frame.code() == 65215);
    assertThat(reason(client.readBytes(1, 0, 1))).isEqualTo(Reason.NO_ANSWER);

    assertThat(reason(client.readBytes(1, 0, 1))).isEqualTo(Reason.EXPIRED);
    assertThat(sent(65003)).hasSize(1);

    drop(frame -> false);
    assertThat(result(client.readBytes(1, 0, 1))).hasSize(1);
  }

  @Test
  void theLateAnswerToSuchAnEchoIsNotTakenForTheAnswerToAUsersEcho() {
    drop(frame -> frame.code() == 65203 || frame.code() == 65215);
    assertThat(reason(client.readBytes(1, 0, 1))).isEqualTo(Reason.NO_ANSWER);
    assertThat(reason(client.readBytes(1, 0, 1))).isEqualTo(Reason.EXPIRED);
    ring.run(3000);
    Sent lateRead = sent(65203).get(0);
    Sent lateEcho = sent(65215).get(0);
    ring.setCable(
        (sent, to) ->
            sent.from() == null || sent.frame().code() != 65215 ? Fate.DELIVER : Fate.delay(300));
    ring.inject(Port.MESSAGE, lateRead.bytes().putInt(20, 1000));
    ring.run(10);

    CompletableFuture<byte[]> echo = client.echo(1, new byte[] {7});
    ring.after(100, () -> ring.inject(Port.MESSAGE, lateEcho.bytes().putInt(20, 1001)));

    assertThat(result(echo)).containsExactly(7);
  }

  @Test
  void anotherBlockDoesNotWaitForALateResponse() {
    drop(frame -> frame.code() == 65203);
    assertThat(reason(client.readBytes(1, 0, 1))).isEqualTo(Reason.NO_ANSWER);
    drop(frame -> false);

    CompletableFuture<byte[]> next = client.readBytes(1, 1, 1);
    ring.run(100);

    assertThat(next).isCompleted();
  }

  @Test
  void aNodeThatNeverAnswersHoldsUpNoOther() {
    drop(frame -> frame.destination() == 1 && frame.code() == 65003);
    List<CompletableFuture<byte[]>> stuck =
        IntStream.range(0, 50).mapToObj(i -> client.readBytes(1, i, 1)).toList();

    CompletableFuture<byte[]> echo = client.echo(2, new byte[1]);
    ring.run(100);

    assertThat(echo).isCompleted();
    assertThat(stuck).extracting(this::reason).containsOnly(Reason.NO_ANSWER, Reason.EXPIRED);
  }

  @Test
  void aNodeThatLeavesEndsItsRequests() {
    drop(frame -> frame.code() == 65204);
    CompletableFuture<Void> sent = client.writeBytes(1, 0, new byte[1]);
    CompletableFuture<Void> queued = client.writeBytes(1, 1, new byte[1]);
    ring.run(50);

    plc.stop();
    ring.run(400);

    assertThat(List.of(sent, queued)).allMatch(CompletableFuture::isDone);
    assertThat(reason(sent)).isEqualTo(Reason.NO_ANSWER);
    assertThat(reason(queued)).isEqualTo(Reason.NODE_ABSENT);
    assertThat(reason(client.echo(1, new byte[1]))).isEqualTo(Reason.NODE_ABSENT);
  }

  @Test
  void eitherSideMayRestart() {
    for (VirtualNode restarted : List.of(plc, gateway, plc)) {
      result(client.writeBytes(1, 0, new byte[1]));
      restarted.restart();
      ring.run(500);
      ring.form();
    }
    result(client.writeBytes(1, 0, new byte[1]));

    assertThat(registers.writes).isEqualTo(4);
  }

  @Test
  void aFullQueueAnswersAtOnceAndWritesGoAheadOfReads() {
    List<CompletableFuture<byte[]>> reads =
        IntStream.rangeClosed(0, Channel.MAX_QUEUED)
            .mapToObj(i -> client.readBytes(1, i, 1))
            .toList();

    assertThat(reads.get(Channel.MAX_QUEUED)).isDone();
    assertThat(reason(reads.get(Channel.MAX_QUEUED))).isEqualTo(Reason.QUEUE_FULL);
    result(client.writeBytes(1, 0, new byte[1]));
    assertThat(sent(65003)).hasSizeLessThan(2);
  }

  @Test
  void sendsOneMessageATurn() {
    IntStream.range(0, 10)
        .mapToObj(i -> client.echo(1 + i % 2, new byte[] {(byte) i}))
        .toList()
        .forEach(this::result);

    // A round of this ring takes at least six frame intervals of 1 ms.
    List<Sent> echoes = sent(65015);
    for (int i = 1; i < echoes.size(); i++) {
      assertThat(echoes.get(i).atNanos() - echoes.get(i - 1).atNanos()).isGreaterThan(6_000_000);
    }
    assertThat(echoes).hasSize(10);
  }

  @Test
  void aRequestThatIsAcknowledgedButNotAnsweredIsGivenUpAfter2500MillisAndNotSentAgain() {
    drop(frame -> frame.code() == 65204);

    CompletableFuture<Void> write = client.writeBytes(1, 0, new byte[1]);
    ring.run(2490);
    assertThat(write).isNotDone();
    ring.run(150);

    assertThat(write).isDone();
    assertThat(reason(write)).isEqualTo(Reason.NO_ANSWER);
    assertThat(sent(65004)).hasSize(1);
  }

  @Test
  void aPollGetsATurnAfterEightWritesInARow() {
    ring.run(1000);
    messages.clear();
    List<CompletableFuture<Void>> writes =
        IntStream.range(0, 30)
            .mapToObj(i -> client.sendTransparent(1 + i % 2, 10_000, new byte[1]))
            .toList();
    CompletableFuture<byte[]> poll = client.readBytes(1, 0, 1);

    result(poll);
    writes.forEach(this::result);

    assertThat(
            messages.stream()
                .filter(sent -> sent.frame().sender() == 10)
                .map(sent -> sent.frame().code())
                .toList()
                .indexOf(65003))
        .isBetween(1, 8);
  }
}
