package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The ring, or part of it, goes away and comes back. One subscription lives through it all. */
class OutageSystemIT extends OnCable {
  private List<DataValue> values;

  @BeforeEach
  void subscribe() throws Exception {
    join(200);
    values = client.subscribe(data(2));
    awaitFlowing(values);
  }

  @Test
  void theCableIsPulled() throws Exception {
    for (int seconds : List.of(2, 30)) {
      turnsBadWithinASecond(() -> plant.ip("link set cable down"));
      assertThat(client.write(OUTPUT, (short) 99).isBad()).isTrue();
      staysBadFor(Duration.ofSeconds(seconds));

      Capture capture = capture("udp dst port 55000 and src host " + GATEWAY_ADDRESS);
      plant.ip("link set cable up");
      recovers();
      capture.stop();
      assertThat(capture.frames())
          .filteredOn(Frame::isCyclic)
          .isNotEmpty()
          .as("a refused write is not kept for later")
          .noneMatch(frame -> frame.dataWord(0) == 99);
    }
  }

  @Test
  void theAddressIsRemoved() throws Exception {
    turnsBadWithinASecond(() -> host.ip("address delete " + ADDRESS_ON_RING));
    assertThat(client.write(OUTPUT, (short) 99).isBad()).isTrue();
    assertThat(gateway.awaitLine("does not have the address " + GATEWAY_ADDRESS))
        .contains("127.0.0.1/8");
    staysBadFor(Duration.ofSeconds(5));

    host.ip("address add " + ADDRESS_ON_RING);
    recovers();
  }

  @Test
  void aPeerIsKilled() throws Exception {
    List<DataValue> survivor = client.subscribe(data(1));

    turnsBadWithinASecond(() -> plcs.get(2).kill());
    gateway.awaitLine("Node 2 left");
    awaitFlowing(survivor);
    client.awaitWrite(OUTPUT, (short) 2);

    startPlc(2);
    recovers();
    assertThat(survivor).allMatch(value -> value.statusCode().isGood());
  }

  /** By the gateway's timestamp, which leaves out the delays of the client and of this test. */
  private void turnsBadWithinASecond(Runnable fault) {
    int before = values.size();
    fault.run();
    Instant struck = Instant.now();

    DataValue bad =
        await("a Bad status")
            .atMost(Launched.PATIENCE)
            .until(
                () ->
                    List.copyOf(values).stream()
                        .skip(before)
                        .filter(value -> value.statusCode().isBad())
                        .findFirst(),
                Optional::isPresent)
            .orElseThrow();
    Duration delay = Duration.between(struck, bad.serverTime().getJavaInstant());
    System.out.println("Bad after " + delay.toMillis() + " ms");
    assertThat(bad.statusCode().value()).isEqualTo(StatusCodes.Bad_NoCommunication);
    assertThat(delay).isLessThanOrEqualTo(Duration.ofSeconds(1));
  }

  private void staysBadFor(Duration time) throws Exception {
    int good = UaClient.good(values).size();
    Thread.sleep(time.toMillis());
    assertThat(UaClient.good(values)).hasSize(good);
    assertThat(client.read(data(2)).statusCode().isBad()).isTrue();
    assertThat(client.awaitGood("line1/Self/InRing")).isEqualTo(false);
  }

  private void recovers() {
    awaitWholeRing();
    awaitFlowing(values);
    assertThat(gateway.output()).doesNotContain("Exception");
  }
}
