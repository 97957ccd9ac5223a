package flnet.gateway.core.conformance;

import static flnet.gateway.core.conformance.Parameters.node;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.conformance.EchoProgram.Copy;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.wire.Area;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;

/**
 * JEM 1480, 7.4, 7.5 and table 177. Figures 9, 15 and 20 were not available, so the places of the
 * echoes in the subject's areas, and bit 0 for the two flags, are this test's choice.
 */
class InterconnectabilityTest {
  private static final long TWO_HOURS = Bench.runMillis(Duration.ofHours(2), Duration.ofMinutes(2));

  /** A node's status is the last word of its area 2, counted here from the start of its area 1. */
  private static final int STATUS_WORD = 8 + 0x3F;

  private final Bench bench = new Bench();
  private final List<Tester> testers = new ArrayList<>();
  private byte[] subjectData = Data.NONE;
  private int cyclicCycles;
  private int messageCycles;
  private Packet request;
  private final List<Packet> responses = new ArrayList<>();

  @Test
  @DisplayName(
      "Table 177: echoes the cyclic data and the messages of five testers for over two hours")
  void echoesForFiveTesters() {
    Subject subject =
        bench.startSubject(node(1).frameInterval(10).area1(0x0000, 8).area2(0x0000, 64));
    List<Copy> copies = new ArrayList<>();
    for (Parameters parameters :
        List.of(
            node(10).area1(0x0008, 8).area2(0x0040, 64),
            node(50).area1(0x0010, 8).area2(0x0080, 64),
            node(110).area1(0x0018, 8).area2(0x00C0, 64),
            node(150).area1(0x0020, 8).area2(0x0100, 64).mode(0x8300),
            node(249).area1(0x0028, 8).area2(0x0140, 64))) {
      copies.add(new Copy(Area.ONE, parameters.start1, testers.size(), 1));
      copies.add(new Copy(Area.TWO, parameters.start2, 8 * testers.size(), 8));
      testers.add(bench.start(parameters.frameInterval(10)));
    }
    bench.settle();
    EchoProgram.install(bench, subject, copies);
    EchoProgram.watch(bench, data -> subjectData = data);
    bench.analyze(
        packet -> {
          if (packet.fromSubject && packet.port == Packet.MESSAGE_PORT) {
            responses.add(packet);
          }
        });

    bench.result(subject.node.write(List.of(CyclicWrite.bit(Area.TWO, 0x003F, 0, true))));
    assertThat(subjectWords(STATUS_WORD, 1))
        .as("the preparation flag, TSF")
        .isEqualTo(Data.words(1));
    updateCyclicData();
    sendRequest();
    bench.every(1000, this::compareCyclicData);
    bench.every(10_000, this::compareResponse);
    bench.run(TWO_HOURS + 10_000);

    assertThat((long) cyclicCycles).isGreaterThan(TWO_HOURS / 1000);
    assertThat((long) messageCycles).isGreaterThan(TWO_HOURS / 10_000);
    bench.assertUndisturbed();
  }

  private void updateCyclicData() {
    for (int i = 0; i < testers.size(); i++) {
      testers.get(i).write(0, cyclicData(i, 1));
      testers.get(i).write(8, cyclicData(i, 8));
    }
  }

  private void compareCyclicData() {
    for (int i = 0; i < testers.size(); i++) {
      assertThat(subjectWords(i, 1)).isEqualTo(cyclicData(i, 1));
      assertThat(subjectWords(8 + 8 * i, 8)).isEqualTo(cyclicData(i, 8));
    }
    cyclicCycles++;
    updateCyclicData();
  }

  /** Clause 7.5.1 says 1024 bytes and the table 512, so each tester sends both in turn. */
  private void sendRequest() {
    request =
        testers
            .get(messageCycles % 5)
            .send(1, 65015, Data.incremental(messageCycles, messageCycles % 2 == 0 ? 1024 : 512));
  }

  /** Ends a tester's ten seconds, and passes the execution right on with its flag, MTF. */
  private void compareResponse() {
    assertThat(responses).hasSize(1);
    Packet response = responses.remove(0);
    OnMessageRing.assertMessage(response, request.from(), 65215);
    assertThat(response.data()).isEqualTo(request.data());
    testers.get((messageCycles + 4) % 5).write(STATUS_WORD, Data.words(0));
    testers.get(messageCycles % 5).write(STATUS_WORD, Data.words(1));
    messageCycles++;
    sendRequest();
  }

  private byte[] cyclicData(int tester, int sizeWords) {
    return Data.incremental(0x2000 * tester + 0x100 * sizeWords + cyclicCycles, 2 * sizeWords);
  }

  private byte[] subjectWords(int word, int sizeWords) {
    return Arrays.copyOfRange(subjectData, 2 * word, 2 * (word + sizeWords));
  }
}
