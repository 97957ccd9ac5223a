package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The gateway's machine has the IP address of a PLC, and so Linux drops that PLC's frames. */
class SameAddressSystemIT extends OnCable {
  private static final String OURS = "udp and ether src " + GATEWAY_MAC;

  @Test
  void theGatewaySendsNothingAndScanDoesNotOfferTheNumber() throws Exception {
    startTwin();
    awaitTokenOfTwin();
    String report =
        host.start(Launcher.built(), "scan", "--address", GATEWAY_ADDRESS, "--seconds", 2)
            .awaitExit()
            .orFail();
    assertThat(report)
        .contains("It has this machine's address", "Do not join")
        .doesNotContain("node = 10", "area2 {");

    Capture capture = capture(OURS);
    startMember(200);
    client.awaitValue("line1/Self/DuplicateNodeNumber", true);
    capture.stop();

    assertThat(capture.count(OURS)).isZero();
    gateway.awaitLine("IP address too");
  }

  /** The twin checks nothing, and is slower than the gateway, so no node behaves otherwise. */
  @Test
  void theGatewayGivesWayToAPlcThatAppearsLater() throws Exception {
    // The PLCs share a machine with the twin, and must go on hearing the gateway.
    plant.run("sh", "-c", "echo 1 > /proc/sys/net/ipv4/conf/switch/accept_local");
    join(200);
    plant.ip("address add " + GATEWAY_ADDRESS + "/24 broadcast + dev switch");
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    plant.start(Launcher.of(java, "-cp", "target/test-classes", CarelessTwin.class.getName()));

    client.awaitValue("line1/Self/DuplicateNodeNumber", true);
    gateway.awaitLine("answer the token in its place");
  }

  private void startTwin() {
    plant.ip("address add " + GATEWAY_ADDRESS + "/24 broadcast + dev switch");
    startPlc(GATEWAY_NODE);
  }

  private void awaitTokenOfTwin() {
    host.run(
        "timeout",
        "100",
        "tcpdump",
        "-i",
        "ring",
        "-nc",
        "20",
        "-Z",
        "root",
        "udp port 55000 and src host " + GATEWAY_ADDRESS);
  }
}
