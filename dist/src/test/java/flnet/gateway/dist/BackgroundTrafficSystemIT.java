package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.junit.jupiter.api.Test;

/** Other traffic on the ring's switch, at the rates of ODVA's interoperability procedures. */
class BackgroundTrafficSystemIT extends OnCable {
  private static final int SECONDS = 10;
  private static final int BURST_PACKETS = 240;

  @Test
  void nobodyLeavesTheRing() throws Exception {
    join(200);
    List<DataValue> first = client.subscribe(data(1));
    List<DataValue> second = client.subscribe(data(2));
    List<Long> before = List.of(counter("Joins"), counter("PeerDepartures"));
    Capture capture = capture("udp dst port 55002 or not udp or src host " + Noise.ADDRESS);

    int sent = send(580, 580 * SECONDS) + send(2380, 2380 * SECONDS);
    for (int burst = 0; burst < SECONDS; burst++) {
      sent += send(4000, BURST_PACKETS);
      Thread.sleep(500);
    }

    awaitFlowing(first);
    awaitFlowing(second);
    capture.stop();
    assertThat(capture.count("src host " + Noise.ADDRESS)).isGreaterThanOrEqualTo(sent);
    String answers = "src host " + GATEWAY_ADDRESS + " and ";
    assertThat(capture.count(answers + "arp")).isGreaterThanOrEqualTo(sent / 6);
    assertThat(capture.count(answers + "icmp[0] = icmp-echoreply"))
        .isGreaterThanOrEqualTo(sent / 6);
    assertThat(counter("ReceiveErrors"))
        .as("rubbish that the gateway read")
        .isGreaterThan(sent / 4);

    assertThat(capture.count("udp and not src host " + Noise.ADDRESS))
        .as("requests to join")
        .isZero();
    assertThat(List.of(counter("Joins"), counter("PeerDepartures"))).isEqualTo(before);
    assertThat(first).allMatch(value -> value.statusCode().isGood());
    assertThat(second).allMatch(value -> value.statusCode().isGood());
  }

  private int send(int perSecond, int packets) throws IOException {
    Path file = Noise.write(folder.resolve("noise.pcap"), packets);
    String report =
        plant.run("tcpreplay", "--intf1=noise", "--timer=nano", "--pps=" + perSecond, file);
    report.lines().filter(line -> line.startsWith("Rated")).forEach(System.out::println);
    return packets;
  }
}
