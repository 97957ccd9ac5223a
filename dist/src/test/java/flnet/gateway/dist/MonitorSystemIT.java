package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.junit.jupiter.api.Test;

class MonitorSystemIT extends OnCable {
  @Test
  void mirrorsTheRingWithNoSocketToSendFromAndSendsNothing() throws Exception {
    Capture capture = capture("");
    startGateway("mode = monitor\ntags.Word { area = 2, word = 0, type = int16 }");
    List<DataValue> values = client.subscribe(data(1));
    awaitFlowing(values);
    client.awaitValue("line1/Nodes/2/Participating", true);

    assertThat(client.write("line1/Tags/Word", (short) 1).isBad()).isTrue();
    assertThat(client.call("line1/Nodes/1/ReadProfile").getStatusCode().isBad()).isTrue();
    // A member that hears no ring tries to form one after 3 seconds.
    plcs.values().forEach(Launched::kill);
    await().atMost(Launched.PATIENCE).until(() -> client.read(data(1)).statusCode().isBad());
    Thread.sleep(5000);

    assertThat(host.run("ss", "--udp", "--raw", "--all", "--numeric", "--no-header").lines())
        .isNotEmpty()
        .as("FL-net sends from port 55003")
        .allMatch(socket -> socket.matches(".*:5500[012] .*"));
    gateway.stop().orFail();
    capture.stop();
    assertThat(capture.count("udp dst port 55000")).isPositive();
    assertThat(capture.count("ether src " + GATEWAY_MAC)).isZero();
  }
}
