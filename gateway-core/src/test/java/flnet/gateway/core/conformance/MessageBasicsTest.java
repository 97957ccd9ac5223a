package flnet.gateway.core.conformance;

import static flnet.gateway.core.conformance.Packet.PARTICIPATION_REQUEST;
import static flnet.gateway.core.conformance.Packet.TOKEN;
import static flnet.gateway.core.conformance.Packet.sent;
import static flnet.gateway.core.conformance.Packet.tokenTo;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.conformance.Packet.Acknowledgement;
import flnet.gateway.core.table.RingStatus;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** JEM 1480, 6.6.7: ACKs, retries and sequence numbers, shown with parameter reads. */
class MessageBasicsTest extends OnMessageRing {
  @Test
  @DisplayName("V2-037 sends a message three more times when no ACK comes")
  void retries() {
    start();
    tester.acknowledger = message -> Optional.empty();

    request(65007);
    bench.run(QUIET_MILLIS);

    List<Packet> attempts = assertAttempts(4);
    for (int i = 1; i < 4; i++) {
      Packet last = attempts.get(i - 1);
      Packet thirdRound =
          trace.all(tokenTo(SUBJECT).and(token -> token.atNanos > last.atNanos)).get(2);
      assertThat(attempts.get(i).millisSince(thirdRound)).isBetween(100.0, 200.0);
    }
  }

  @Test
  @DisplayName("V2-038 sends a message once more after the ACK status 'buffer full'")
  void retriesAfterBufferFull() {
    assertRetriesAfter(message -> Acknowledgement.of(message, 0x02));
  }

  @Test
  @DisplayName("V2-039 sends no message while the refresh cycle exceeds the allowable one")
  void holdsMessagesBack() {
    start();
    responseTo(request(65007), 65207);
    bench.run(100);
    bench.next(sent(TOKEN));
    Trace prolonged = bench.record();

    tester.script = turn -> turn.add(0, tester.message(SUBJECT, 65007, Data.NONE));
    tester.holdMillis = 10;
    bench.run(1000);

    RingStatus ring = subject.snapshot().ring();
    assertThat(ring.refreshCycleMillis()).isGreaterThan(ring.allowableRefreshCycleMillis());
    assertThat(prolonged.acks()).anyMatch(ack -> ack.status() == 1);
    assertThat(prolonged.messages()).isEmpty();

    tester.script = turn -> {};
    tester.holdMillis = 0;
    bench.run(QUIET_MILLIS);

    assertThat(prolonged.sent(65207))
        .hasSameSizeAs(prolonged.acks().stream().filter(ack -> ack.status() == 1).toList());
  }

  @Test
  @DisplayName("V2-040 has one V_SEQ in its participation request, tokens and messages")
  void keepsVersion() {
    Trace all = bench.record();
    start();

    int version = responseTo(request(65007), 65207).get(Field.V_SEQ);

    assertThat(version).isNotZero();
    assertThat(all.sent(PARTICIPATION_REQUEST))
        .map(frame -> frame.get(Field.V_SEQ))
        .containsOnly(version);
    assertThat(all.sent(TOKEN)).map(frame -> frame.get(Field.V_SEQ)).containsOnly(version);
  }

  @Test
  @DisplayName("V2-041 raises SEQ by one with each message")
  void countsMessages() {
    start();

    for (int i = 0; i < 5; i++) {
      responseTo(request(65007), 65207);
    }

    assertCountsUp(trace.messages(), 5);
  }

  @Test
  @DisplayName("V2-042 sends a message again after the ACK status 'V_SEQ abnormal'")
  void retriesAfterVersionStatus() {
    assertRetriesAfter(message -> Acknowledgement.of(message, 0x05));
  }

  @Test
  @DisplayName("V2-042 sends a message again after an ACK that names another V_SEQ")
  void retriesAfterWrongVersion() {
    assertRetriesAfter(message -> Acknowledgement.of(message.copy().set(Field.V_SEQ, 99), 0x01));
  }

  @Test
  @DisplayName("V2-043 refuses a message whose V_SEQ is not that of its sender's token")
  void refusesWrongVersion() {
    start();

    Packet request = request(65007).set(Field.V_SEQ, 99);
    bench.run(QUIET_MILLIS);

    assertThat(trace.acks()).containsExactly(Acknowledgement.of(request, 0x05));
    assertThat(trace.messages()).isEmpty();
  }

  @Test
  @DisplayName("V2-044 acknowledges a repeated SEQ, and does not answer it again")
  void answersOnce() {
    start();
    Packet first = request(65007);
    responseTo(first, 65207);

    request(65007).set(Field.SEQ, first.get(Field.SEQ));
    bench.run(QUIET_MILLIS);

    assertThat(trace.acks())
        .containsExactly(Acknowledgement.of(first, 1), Acknowledgement.of(first, 1));
    assertThat(trace.messages()).hasSize(1);
  }

  @Test
  @DisplayName("V2-045 answers a message whose SEQ skips ahead by 10")
  void acceptsSkip() {
    start();
    Packet first = request(65007);
    responseTo(first, 65207);

    responseTo(request(65007).set(Field.SEQ, first.get(Field.SEQ) + 10), 65207);

    assertCountsUp(trace.messages(), 2);
  }

  @Test
  @DisplayName("V2-046 broadcasts with its token's V_SEQ, one message a turn")
  void broadcastsOneAtATime() {
    start();
    List<byte[]> data =
        IntStream.range(0, 10).mapToObj(i -> Data.incremental(0x11AA + i, 512)).toList();

    bench.result(
        CompletableFuture.allOf(
            data.stream()
                .map(each -> subject.client.sendTransparent(EVERYONE, 10000, each))
                .toArray(CompletableFuture<?>[]::new)));
    int version = bench.next(sent(TOKEN)).get(Field.V_SEQ);

    assertThat(trace.messages()).map(Packet::data).containsExactlyElementsOf(data);
    assertThat(trace.messages())
        .allSatisfy(message -> assertMessage(message, EVERYONE, 10000))
        .map(message -> message.get(Field.V_SEQ))
        .containsOnly(version);
    String order =
        trace.all(sent(10000).or(sent(TOKEN))).stream()
            .map(frame -> frame.isToken() ? "token" : "message")
            .collect(Collectors.joining(" "));
    assertThat(order).doesNotContain("message message");
  }

  @Test
  @DisplayName("V2-047 counts broadcasts apart from other messages, and never repeats one")
  void countsBroadcasts() {
    start();

    for (int i = 0; i < 5; i++) {
      bench.result(subject.client.sendTransparent(TESTER, 20000, Data.NONE));
      bench.result(subject.client.sendTransparent(EVERYONE, 10000, Data.incremental(512)));
    }
    bench.run(QUIET_MILLIS);

    assertCountsUp(trace.sent(10000), 5);
    assertCountsUp(trace.sent(20000), 5);
  }

  @ParameterizedTest
  @ValueSource(ints = {60000, 62000, 65000})
  @DisplayName("V2-048 ignores a wrong TCD on port 55001, and answers the next request")
  void ignoresWrongCode(int code) {
    start();

    request(code);
    bench.run(QUIET_MILLIS);

    assertThat(trace.messages()).isEmpty();
    assertThat(trace.acks()).isEmpty();
    assertThat(responseTo(request(65007), 65207).data()).hasSize(56);
    bench.assertUndisturbed();
  }

  private void assertRetriesAfter(Function<Packet, Acknowledgement> firstAck) {
    start();
    tester.acknowledger =
        message ->
            Optional.of(
                trace.messages().size() == 1
                    ? firstAck.apply(message)
                    : Acknowledgement.of(message, 0x01));

    request(65007);
    bench.run(QUIET_MILLIS);

    assertAttempts(2);
  }

  private List<Packet> assertAttempts(int count) {
    List<Packet> attempts = trace.messages();
    assertThat(attempts)
        .hasSize(count)
        .allSatisfy(
            attempt -> {
              assertMessage(attempt, TESTER, 65207);
              assertThat(attempt.get(Field.SEQ)).isEqualTo(attempts.get(0).get(Field.SEQ));
              assertThat(attempt.data()).hasSize(56);
            });
    return attempts;
  }

  private static void assertCountsUp(List<Packet> messages, int count) {
    int first = messages.get(0).get(Field.SEQ);
    assertThat(messages)
        .map(message -> message.get(Field.SEQ))
        .containsExactlyElementsOf(IntStream.range(first, first + count).boxed().toList());
  }
}
