package flnet.gateway.enip;

import static flnet.gateway.enip.bench.Cell.PRESS_WORDS;
import static flnet.gateway.enip.bench.Cell.ZEROS;
import static flnet.gateway.enip.bench.Cell.owner;
import static flnet.gateway.enip.bench.Cell.setOutput;
import static flnet.gateway.enip.bench.Link.FIRST_OUTPUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.wire.Area;
import flnet.gateway.enip.bench.Bench;
import flnet.gateway.enip.bench.Cell;
import flnet.gateway.enip.bench.SteppedRing;
import flnet.gateway.enip.settings.AdapterSettings;
import flnet.gateway.enip.settings.Window;
import flnet.gateway.enip.settings.Window.Fallback;
import flnet.gateway.enip.window.Ring;
import flnet.gateway.loopback.LoopbackRing;
import flnet.gateway.scanner.Cip;
import flnet.gateway.scanner.Hex;
import flnet.gateway.scanner.IoDatagram;
import flnet.gateway.scanner.OpenRequest;
import flnet.gateway.scanner.Opened;
import flnet.gateway.scanner.Scanner;
import flnet.gateway.scanner.UdpPort;
import java.io.IOException;
import java.net.Inet4Address;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The adapter on real sockets of loopback. */
class EthernetIpFaceIT {
  private static final Duration PATIENCE = Duration.ofSeconds(10);
  private final LoopbackRing addresses = LoopbackRing.claim();
  private final Inet4Address adapter = addresses.address(1);
  private final Inet4Address own = addresses.address(2);
  private final BlockingQueue<String> outputs = new LinkedBlockingQueue<>();
  private final EthernetIpFace face = newFace();

  @BeforeEach
  void start() throws IOException {
    face.start();
  }

  @AfterEach
  void close() {
    face.close();
  }

  @Test
  void exchangesDataWithAnOwnerAndClearsItsOutputWhenItStops() throws Exception {
    try (Scanner scanner = Scanner.connect(own, adapter);
        UdpPort port = UdpPort.bind(own, IoDatagram.PORT)) {
      Opened opened = scanner.open(owner().intervalMillis(100).multiplier(7));
      for (int sequence = 1; sequence <= 3; sequence++) {
        assertThat(port.receive(PATIENCE))
            .contains(
                new IoDatagram(opened.toScannerId(), sequence, 1, "07 00 01 00 " + PRESS_WORDS));
      }
      port.send(adapter, opened.run(1, FIRST_OUTPUT));
      assertThat(nextOutput()).isEqualTo(FIRST_OUTPUT);
      face.stop();
      assertThat(nextOutput()).isEqualTo(ZEROS);
      assertThatThrownBy(() -> scanner.request(Cip.get(1, 1, 1))).isInstanceOf(IOException.class);
    }
  }

  @Test
  void clearsTheOutputOfAnOwnerThatFallsSilent() throws Exception {
    try (Scanner scanner = Scanner.connect(own, adapter);
        UdpPort port = UdpPort.bind(own, 0)) {
      Opened opened = scanner.open(owner().intervalMillis(10), port.port());
      assertThat(port.receive(PATIENCE)).isPresent();
      port.send(adapter, opened.run(1, FIRST_OUTPUT));
      assertThat(nextOutput()).isEqualTo(FIRST_OUTPUT);
      assertThat(nextOutput()).isEqualTo(ZEROS);
    }
  }

  @Test
  void answersMessagesOfEveryKind() throws Exception {
    try (Scanner scanner = Scanner.connect(own, adapter);
        UdpPort port = UdpPort.bind(own, 0)) {
      assertThat(port.listIdentity(adapter, PATIENCE).orElseThrow().data())
          .contains("AF 12 " + Hex.of(adapter.getAddress()));
      Opened opened = scanner.open(OpenRequest.explicit().multiplier(7));
      assertThat(scanner.request(opened, Cip.get(1, 1, 1)).value()).isEqualTo("34 12");
      assertThat(scanner.forwardClose(opened).code()).isEqualTo("00");
      assertThat(scanner.request(setOutput(FIRST_OUTPUT)).code()).isEqualTo("00");
      assertThat(nextOutput()).isEqualTo(FIRST_OUTPUT);
      assertThat(scanner.request(setOutput(Hex.zeros(4000))).code()).isEqualTo("15");
      assertThat(scanner.request(Cip.reset()).code()).isEqualTo("00");
    }
  }

  @Test
  void turnsAwayAnAddressThatIsNotListed() throws IOException {
    assertThatThrownBy(() -> Scanner.connect(addresses.address(3), adapter).close())
        .isInstanceOf(IOException.class);
    try (Scanner listed = Scanner.connect(own, adapter)) {
      assertThat(listed.handle()).isOne();
    }
  }

  @Test
  void saysSoIfItsPortIsTaken() {
    try (EthernetIpFace second = newFace()) {
      assertThatThrownBy(second::start)
          .isInstanceOf(IOException.class)
          .hasMessageContaining("port 2222");
      assertThat(second.isListening()).isFalse();
    }
  }

  private String nextOutput() throws InterruptedException {
    return outputs.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }

  /** Returns a face whose ring never changes, and takes every output at once. */
  private EthernetIpFace newFace() {
    Snapshot snapshot = new Bench().ring.snapshot();
    Ring ring =
        new Ring() {
          @Override
          public Snapshot snapshot() {
            return snapshot;
          }

          @Override
          public CompletableFuture<Void> preset(List<CyclicWrite> words) {
            return write(words.get(0));
          }

          @Override
          public CompletableFuture<Void> write(CyclicWrite words) {
            outputs.add(Hex.words(words.values()[0], words.values()[1]));
            return CompletableFuture.completedFuture(null);
          }
        };
    Window press =
        new Window(
            "press",
            0,
            "line1",
            new Region(Area.TWO, 0, 4),
            new Window.Output(
                new Region(Area.TWO, SteppedRing.OWN_START, 2),
                Set.of(own),
                Fallback.ZERO,
                Fallback.ZERO));
    return new EthernetIpFace(
        new AdapterSettings(adapter, Cell.IDENTITY, Set.of(own), List.of(press)), name -> ring);
  }
}
