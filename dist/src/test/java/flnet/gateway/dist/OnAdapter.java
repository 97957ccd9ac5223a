package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.wire.Area;
import flnet.gateway.loopback.LoopbackRing;
import flnet.gateway.scanner.OpenRequest;
import flnet.gateway.scanner.Scanner;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/**
 * Gives each test a {@link Site} whose gateway has an EtherNet/IP adapter, on loopback addresses of
 * its own. Both of its windows show the other node's words 0 and 1, and have an output of two
 * words.
 */
abstract class OnAdapter extends OnPage {
  /** The number of the window press, whose output clears. */
  static final int PRESS = 0;

  /** The number of the window clamp, whose output holds. */
  static final int CLAMP = 1;

  static final int PRESS_WORD = 1040;
  static final int CLAMP_WORD = 1050;
  static final int INPUT_BYTES = 8;

  private final LoopbackRing subnet = LoopbackRing.claim();
  final InetAddress adapter = subnet.address(10);

  /** The scanner that may drive the outputs. */
  final InetAddress writer = subnet.address(20);

  /** A scanner that may connect, but is no writer. */
  final InetAddress reader = subnet.address(21);

  /** A scanner that may not connect. */
  final InetAddress stranger = subnet.address(22);

  /** Another scanner like {@link #reader}. */
  final InetAddress panel = subnet.address(23);

  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  @BeforeEach
  void addAdapter() throws IOException {
    Files.writeString(
        site.config,
        """
        networks.line1.tags.Order { area = 2, word = 1040 }
        ethernet-ip {
          address = %1$s
          vendor-id = 65535
          scanners = [%2$s, %3$s, %4$s]
          windows.press {
            input { area = 2, start = 0, size = 2 }
            output { area = 2, start = 1040, size = 2, writers = [%2$s] }
          }
          windows.clamp {
            number = 1
            input { area = 2, start = 0, size = 2 }
            output { area = 2, start = 1050, size = 2, writers = [%2$s], on-idle = hold, on-timeout = hold }
          }
        }
        """
            .formatted(
                adapter.getHostAddress(),
                writer.getHostAddress(),
                reader.getHostAddress(),
                panel.getHostAddress()),
        StandardOpenOption.APPEND);
  }

  @AfterEach
  void closeScanners() throws Exception {
    for (AutoCloseable each : opened) {
      each.close();
    }
  }

  Scanner connect(InetAddress own) throws IOException {
    Scanner session = Scanner.connect(own, adapter);
    opened.push(session);
    return session;
  }

  IoLink open(InetAddress own, OpenRequest request) throws IOException {
    IoLink link = new IoLink(connect(own), own, adapter, request);
    opened.push(link);
    return link;
  }

  /** Asks to own a window, with a timeout of 25 s that a busy machine does not reach. */
  static OpenRequest owner(int window) {
    return OpenRequest.owner(window, 4, INPUT_BYTES).intervalMillis(50).multiplier(7);
  }

  /** Has the writer own a window, and waits until the other node has these words from it. */
  IoLink drive(int window, int first, int second) throws IOException {
    IoLink link = open(writer, owner(window));
    link.run(first, second);
    awaitOutput(window, first, second);
    return link;
  }

  /** Opens an input only connection from the reader to the window press. */
  IoLink watch() throws IOException {
    IoLink link =
        open(reader, OpenRequest.inputOnly(PRESS, INPUT_BYTES).intervalMillis(50).multiplier(7));
    link.sendHeartbeats();
    return link;
  }

  /** Returns a window's output as the other node has it. */
  List<Integer> outputOnRing(int window) {
    Snapshot ring = site.peer.snapshot();
    int word = window == PRESS ? PRESS_WORD : CLAMP_WORD;
    return List.of(ring.word(Area.TWO, word) & 0xFFFF, ring.word(Area.TWO, word + 1) & 0xFFFF);
  }

  void awaitOutput(int window, int first, int second) {
    await()
        .atMost(Launched.PATIENCE)
        .ignoreExceptions()
        .pollInterval(Duration.ofMillis(10))
        .untilAsserted(() -> assertThat(outputOnRing(window)).containsExactly(first, second));
  }

  /** Returns a value of the adapter's part of {@code /api/status}, such as {@code timeouts}. */
  String status(String path) {
    return anyone.get("/api/status").ok().at("ethernetIp." + path);
  }

  void awaitStatus(String path, String value) {
    await()
        .atMost(Launched.PATIENCE)
        .untilAsserted(() -> assertThat(status(path)).as(path).isEqualTo(value));
  }

  /** Waits until the audit log has a record of a scanner that contains the text. */
  void awaitAudit(InetAddress scanner, String action, String text) {
    String start =
        "action=%s user=\"(scanner)\" role=none from=%s "
            .formatted(action, scanner.getHostAddress());
    await()
        .atMost(Launched.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(audit().lines())
                    .anyMatch(line -> line.contains(start) && line.contains(text)));
  }
}
