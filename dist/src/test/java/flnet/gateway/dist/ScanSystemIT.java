package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ScanSystemIT extends OnCable {
  @Test
  void findsThePlcsWithoutSendingAndProposesSettingsThatJoin() throws Exception {
    awaitRing();
    Capture capture = capture("");

    String report = scan(GATEWAY_ADDRESS, 4).orFail();

    capture.stop();
    assertThat(capture.count("udp dst port 55000")).isPositive();
    assertThat(capture.count("ether src " + GATEWAY_MAC)).isZero();
    assertThat(report)
        .containsPattern("(?m)^ +1 .* RUN$")
        .containsPattern("(?m)^ +2 .* RUN$")
        .containsPattern("Refresh cycle: \\d");

    String block = report.substring(report.indexOf("networks.line1"));
    startGateway(block.substring(block.indexOf("node ="), block.lastIndexOf('}')));
    client.awaitValue("line1/Self/InRing", true);
    client.awaitValue("line1/Self/AddressOverlap", false);
  }

  @Test
  void findsAPlcThatIsAloneAndSaysWhatToCheckWhenThereIsNone() {
    plcs.get(2).kill();
    host.run("timeout", "100", "tcpdump", "-i", "ring", "-nc", "1", "-Z", "root", "udp port 55002");
    assertThat(scan(GATEWAY_ADDRESS, 10).orFail()).containsPattern("(?m)^ +1 .* not in the ring$");

    plcs.get(1).kill();
    Launched.Result silence = scan(GATEWAY_ADDRESS, 1);

    assertThat(silence.status()).isEqualTo(1);
    assertThat(silence.err()).contains("Nothing was heard", "cable", "firewall");
  }

  @Test
  void listsThisMachinesAddressesWhenGivenAnother() {
    Launched.Result result = scan("192.168.250.11", 30);

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains("192.168.250.11", GATEWAY_ADDRESS).doesNotContain("again");
  }

  private void awaitRing() {
    host.run(
        "timeout", "100", "tcpdump", "-i", "ring", "-nc", "20", "-Z", "root", "udp port 55000");
  }

  private Launched.Result scan(String address, int seconds) {
    return host.start(Launcher.built(), "scan", "--address", address, "--seconds", seconds)
        .awaitExit();
  }
}
