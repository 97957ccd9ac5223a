package flnet.gateway.enip.conformance;

import static flnet.gateway.enip.bench.Cell.SCANNERS;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.enip.bench.Bench;
import flnet.gateway.enip.bench.Client;
import flnet.gateway.scanner.Cip;
import flnet.gateway.scanner.CipReply;
import flnet.gateway.scanner.OpenRequest;
import flnet.gateway.scanner.Opened;
import java.net.InetAddress;
import java.util.Map;
import java.util.function.Function;

/**
 * Reads attributes of the Identity object again and again, as PUB00095 has it. A wrong or missing
 * reply fails the test.
 */
final class Polls {
  private static final Map<Integer, String> VALUES = Map.of(1, "34 12", 2, "0C 00", 3, "07 02");
  private final Bench bench;
  private int replies;

  Polls(Bench bench) {
    this.bench = bench;
  }

  /** Polls on a new class 3 connection, with an RPI of 250 ms and a timeout of 4 RPIs. */
  void connected(Client client, int attribute, int priority) {
    int flags = OpenRequest.UNICAST | OpenRequest.VARIABLE | priority;
    Opened opened = client.open(OpenRequest.explicit().intervalMillis(250).flags(flags, flags));
    poll(250, attribute, message -> client.request(opened, message));
  }

  void unconnected(Client client, int attribute) {
    poll(500, attribute, client::request);
  }

  /** Polls two attributes from each of the three addresses, at low priority. */
  void sixConnections() {
    for (InetAddress address : SCANNERS) {
      Client client = bench.session(address);
      connected(client, 1, 0);
      connected(client, 2, 0);
    }
  }

  int replies() {
    return replies;
  }

  private void poll(int millis, int attribute, Function<String, CipReply> request) {
    bench.every(
        millis,
        () -> {
          assertThat(request.apply(Cip.get(1, 1, attribute)).value())
              .isEqualTo(VALUES.get(attribute));
          replies++;
          return true;
        });
  }
}
