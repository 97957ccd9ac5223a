package flnet.gateway.core.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.UpperLayerStatus;
import flnet.gateway.loopback.LoopbackRing;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.util.introspection.PropertyOrFieldSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** A network whose ring thread is in a process of its own, beside an ordinary one. */
@Timeout(120)
class RingProcessIT {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final LoopbackRing ring = LoopbackRing.claim();
  private Network peer;
  private Network gateway;
  private ProcessHandle process;

  @BeforeEach
  void join() throws IOException {

    gateway = Network.inOwnProcess(settings(2));
    // Other tests start ring processes too, so this JVM's children do not tell which is this one's.
    process =
        ((Process) PropertyOrFieldSupport.EXTRACTION.getValueOf("station.process", gateway))
            .toHandle();
    gateway.preset(List.of(CyclicWrite.words(Area.TWO, 20, (short) 7)));
    peer = new Network(settings(1));
    gateway.start();
    peer.start();
    await()
        .atMost(PATIENCE)
        .until(
            () ->
                gateway.snapshot().quality(1) == Quality.GOOD
                    && peer.snapshot().quality(2) == Quality.GOOD);
  }

  @AfterEach
  void close() {
    gateway.close();
    peer.close();
    assertThat(process.isAlive()).isFalse();
  }

  @Test
  void doesAllThatAnOrdinaryNetworkDoes() throws Exception {
    assertThat(peer.snapshot().word(Area.TWO, 20)).isEqualTo((short) 7);
    for (short value = 1; value <= 50; value++) {
      gateway.write(List.of(CyclicWrite.words(Area.TWO, 21, value))).get();
      assertThat(gateway.snapshot().word(Area.TWO, 21)).isEqualTo(value);
    }
    assertThat(gateway.messages().readParameters(1).get().identity().name()).isEqualTo("NODE1");
    assertFails(
        gateway.write(List.of(CyclicWrite.words(Area.TWO, 0, (short) 1))), Reason.NOT_OWN_AREA);
    assertFails(gateway.messages().readParameters(9), Reason.NODE_ABSENT);

    AtomicInteger pushed = new AtomicInteger();
    gateway.onChange((earlier, now) -> pushed.set(now.word(Area.TWO, 10)));
    peer.preset(List.of(CyclicWrite.words(Area.TWO, 10, (short) 99)));
    gateway.setStatus(UpperLayerStatus.STOP);
    await()
        .atMost(PATIENCE)
        .until(() -> pushed.get() == 99 && peer.snapshot().quality(2) == Quality.STOPPED);
    await().atMost(PATIENCE).until(() -> gateway.tokenResponse().turns() >= 50);

    assertThatThrownBy(
            () -> {
              try (Network second = Network.inOwnProcess(settings(2))) {
                second.start();
              }
            })
        .isInstanceOf(IOException.class)
        .hasMessageContaining("55003");

    gateway.close();
    assertThat(gateway.snapshot().self().inRing()).isFalse();
    assertThat(gateway.terminated()).isCompleted();
    assertFails(gateway.messages().readParameters(1), Reason.NOT_IN_RING);
  }

  @Test
  void aListenerThatHangsLosesNoMessageThatWasAcknowledged() throws Exception {
    Semaphore stuck = new Semaphore(0);
    AtomicInteger received = new AtomicInteger();
    gateway.onEvent(
        event -> {
          if (event instanceof NetworkEvent.MessageReceived) {
            stuck.acquireUninterruptibly();
            received.incrementAndGet();
          }
        });
    int acknowledged = 0;
    try {
      for (; acknowledged < 5000; acknowledged++) {
        peer.messages().sendTransparent(2, 10000, new byte[] {1}).get();
      }
    } catch (ExecutionException full) {
      assertThat(full).hasCauseInstanceOf(FlnetException.class);
    } finally {
      stuck.release(10_000);
    }

    assertThat(acknowledged).isBetween(1024, 2048);
    int expected = acknowledged;
    await().atMost(PATIENCE).untilAsserted(() -> assertThat(received).hasValue(expected));
    assertThat(peer.snapshot().quality(2)).isEqualTo(Quality.GOOD);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aWriteToAFrozenProcessIsAnsweredAndNeverGoesOutLate() throws Exception {
    signal("STOP");
    try {
      assertThatThrownBy(gateway.write(List.of(CyclicWrite.words(Area.TWO, 22, (short) 9)))::get)
          .hasCauseInstanceOf(FlnetException.class);
    } finally {
      signal("CONT");
    }

    await()
        .atMost(PATIENCE)
        .ignoreExceptions()
        .untilAsserted(
            () -> gateway.write(List.of(CyclicWrite.words(Area.TWO, 21, (short) 1))).get());
    await().atMost(PATIENCE).until(() -> peer.snapshot().word(Area.TWO, 21) == 1);
    assertThat(peer.snapshot().word(Area.TWO, 22)).isZero();
  }

  private void signal(String name) throws Exception {
    assertThat(
            new ProcessBuilder("sh", "-c", "kill -s " + name + " " + process.pid())
                .start()
                .waitFor())
        .isZero();
  }

  @Test
  void saysSoIfTheProcessIsKilled() {
    process.destroyForcibly();

    assertThatThrownBy(gateway.terminated()::get).hasMessageContaining("The ring process ended");
    assertFails(
        gateway.write(List.of(CyclicWrite.words(Area.TWO, 21, (short) 1))), Reason.NOT_IN_RING);
    await().atMost(PATIENCE).until(() -> gateway.snapshot().quality(1) == Quality.NO_COMMUNICATION);
  }

  private static void assertFails(CompletableFuture<?> future, Reason reason) {
    assertThatThrownBy(future::get)
        .cause()
        .isInstanceOfSatisfying(
            FlnetException.class, e -> assertThat(e.reason()).isEqualTo(reason));
  }

  private NetworkSettings settings(int node) {
    return new NetworkSettings(
        "ring" + node,
        ring.address(node),
        NodeSettings.builder(node)
            .name("NODE" + node)
            .area2(10 * node, 4)
            .tokenWatchdogMillis(255)
            .minFrameIntervalMicros(100)
            .ackLayout(AckLayout.ASSUMED)
            .build());
  }
}
