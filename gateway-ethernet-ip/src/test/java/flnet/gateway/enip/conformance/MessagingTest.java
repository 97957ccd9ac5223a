package flnet.gateway.enip.conformance;

import static flnet.gateway.enip.bench.Cell.FIRST;
import static flnet.gateway.enip.bench.Cell.SECOND;
import static flnet.gateway.enip.bench.Cell.STRANGER;
import static flnet.gateway.enip.bench.Cell.THIRD;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.enip.bench.Bench;
import flnet.gateway.enip.bench.Cell;
import flnet.gateway.enip.bench.Client;
import flnet.gateway.enip.bench.OnBench;
import flnet.gateway.scanner.OpenRequest;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** PUB00095, P9: sessions and messages side by side. */
class MessagingTest extends OnBench {
  private final Polls polls = new Polls(bench);

  @AfterEach
  void nothingTimedOut() {
    assertThat(bench.status().timeouts()).isZero();
  }

  @Test
  @DisplayName("P9.1 answers in three sessions from three addresses")
  void threeSessions() {
    List<Client> clients = List.of(scanner, bench.session(SECOND), bench.session(THIRD));
    assertThat(clients).extracting(client -> client.get(1, 1, 1)).containsOnly("34 12");
    assertThat(clients).extracting(Client::handle).doesNotHaveDuplicates();
  }

  @Test
  @DisplayName("P9.2 answers connected and unconnected messages in one session for a minute")
  void oneSession() {
    polls.connected(scanner, 1, 0);
    polls.unconnected(scanner, 1);
    bench.run(60_000);
    assertThat(polls.replies()).isEqualTo(240 + 120);
  }

  @Test
  @DisplayName("P9.3 answers six connections and unconnected messages for a minute")
  void sixConnections() {
    polls.sixConnections();
    polls.unconnected(scanner, 3);
    bench.run(60_000);
    assertThat(polls.replies()).isEqualTo(6 * 240 + 120);
  }

  /**
   * The gateway's other servers are in other modules, so this shows only that a client of another
   * protocol does the adapter no harm.
   */
  @ParameterizedTest(
      name = "{0} goes on with P9.3 when an HTTP client comes to its port after {1} ms")
  @CsvSource({"P9.4, 0", "P9.5, 30000"})
  void otherProtocol(String step, int afterMillis) {
    Bench open = new Bench(Cell.settings(Set.of(), Cell.oven()));
    Polls openPolls = new Polls(open);
    openPolls.sixConnections();
    openPolls.unconnected(open.session(FIRST), 3);
    open.run(afterMillis);
    Client browser = open.connect(STRANGER);
    browser.write("GET / HTTP/1.1\r\nHost: gateway\r\n\r\n".getBytes(StandardCharsets.US_ASCII));
    open.run(60_000 - afterMillis);
    assertThat(openPolls.replies()).isEqualTo(6 * 240 + 120);
    assertThat(browser.isOpen()).isFalse();
  }

  @Test
  @DisplayName("P9.7 keeps a class 3 connection of high priority for 30 s")
  void highPriority() {
    polls.connected(scanner, 1, OpenRequest.HIGH);
    bench.run(30_000);
    assertThat(polls.replies()).isEqualTo(120);
  }
}
