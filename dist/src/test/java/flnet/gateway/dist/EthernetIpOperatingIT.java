package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import flnet.gateway.loopback.LoopbackRing;
import flnet.gateway.loopback.Ports;
import flnet.gateway.scanner.Cip;
import flnet.gateway.scanner.Encapsulation;
import flnet.gateway.scanner.IoDatagram;
import flnet.gateway.scanner.OpenRequest;
import flnet.gateway.scanner.Scanner;
import flnet.gateway.scanner.UdpPort;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.junit.jupiter.api.Test;

/** What the commands, the status routes and the start say of the EtherNet/IP adapter. */
class EthernetIpOperatingIT extends OnAdapter {
  @Test
  void theCommandsAndRoutesDescribeTheAdapterAndAReloadKeepsItsConnections() throws IOException {
    site.edit(
        "vendor-id = 65535",
        "vendor-id = 65534, product-code = 300, product-name = \"Line 1\""
            + ", windows.gap { number = 2, input { area = 2, start = 8000, size = 2 } }");

    try (Launched gateway = startInRing()) {
      IoLink owner = drive(PRESS, 1, 2);
      watch();
      connect(panel).open(OpenRequest.explicit().multiplier(7));
      connect(panel).request(OpenRequest.inputOnly(PRESS, 100).toOpen());
      awaitStatus("windows.0.connections.1.state", "run");

      assertThat(command("status").out())
          .contains(
              "EtherNet/IP:   "
                  + adapter.getHostAddress()
                  + ", 4 sessions, 1 class 3 connection, 1 refusal, 0 timeouts",
              "Window press: "
                  + writer.getHostAddress()
                  + ", exclusive owner, unicast every 50 ms, run",
              "Window press: " + reader.getHostAddress() + ", input only, unicast every 50 ms, run",
              "Window clamp: no connection",
              "Refused a connection of " + panel.getHostAddress() + " with status 0x0128");
      JsonElement press =
          JsonParser.parseString(
                  Launcher.built().run("status", "--json", "--config", site.config).out())
              .getAsJsonObject()
              .getAsJsonObject("ethernetIp")
              .getAsJsonArray("windows")
              .get(0);
      assertThat(press).isEqualTo(JsonParser.parseString(status("windows.0")));
      assertThat(JsonParser.parseString(status("windows.0.connections.0")))
          .isEqualTo(
              JsonParser.parseString(
                  "{scanner: '%s', kind: exclusive-owner, intervalMillis: 50, timeoutMillis: 25600, multicast: false, state: run}"
                      .formatted(writer.getHostAddress())));
      assertThat(anyone.get("/metrics").ok().text().lines())
          .contains(
              "flnet_ethernet_ip_listening 1.0",
              "flnet_ethernet_ip_sessions 4.0",
              "flnet_ethernet_ip_message_connections 1.0",
              "flnet_ethernet_ip_connections{kind=\"exclusive-owner\",window=\"press\"} 1.0",
              "flnet_ethernet_ip_connections{kind=\"input-only\",window=\"press\"} 1.0",
              "flnet_ethernet_ip_output_driven{window=\"press\"} 1.0",
              "flnet_ethernet_ip_output_driven{window=\"clamp\"} 0.0",
              "flnet_ethernet_ip_input_good{window=\"press\"} 1.0",
              "flnet_ethernet_ip_input_good{window=\"gap\"} 0.0",
              "flnet_ethernet_ip_refusals_total 1.0");

      site.edit("start = 1040", "start = 1044");
      Launched.Result reload = command("reload");

      assertThat(reload.out() + reload.err())
          .contains("ethernet-ip changed, which needs a restart");
      owner.run(3, 4);
      awaitOutput(PRESS, 3, 4);
      owner.awaitGoodInput();
      assertThat(JsonParser.parseString(status("windows.0"))).isEqualTo(press);
      assertThat(gateway.lines("has ended")).isEmpty();

      aGapIsAProblemOnceAScannerReadsIt();
      checkAndEdsDescribeWhatTheAdapterAnswers();
    }
  }

  @Test
  void aTakenPortFailsTheStart() throws IOException {
    try (ServerSocket taken = new ServerSocket(Encapsulation.PORT, 1, adapter);
        Launched gateway = site.start()) {
      Launched.Result result = gateway.awaitExit();

      assertThat(result.status()).isEqualTo(1);
      assertThat(result.err())
          .contains(
              "Cannot use TCP port " + taken.getLocalPort() + " on " + adapter.getHostAddress(),
              "set another ethernet-ip.address")
          .doesNotContain("\tat ", Site.RUNNING);
    }
  }

  @Test
  void withoutItsBlockNoPortIsOpenedAndNoneOfItsClassesIsLoaded() throws IOException {
    Files.writeString(
        site.config, Files.readString(site.config).replaceFirst("(?s)ethernet-ip \\{.*", ""));
    Launched.Result eds = command("eds");
    assertThat(eds.status()).isEqualTo(2);
    assertThat(eds.out()).isEmpty();
    assertThat(eds.err()).contains("has no block ethernet-ip");

    Path classes = Files.createTempFile(folder.getParent(), "classes", ".log");
    try (Launched gateway =
        site.start(Launcher.built().with("JAVA_OPTS", "-Xlog:class+load:file=" + classes))) {
      gateway.awaitLine(Site.RUNNING);
      assertThatThrownBy(() -> connect(writer)).isInstanceOf(ConnectException.class);
      assertThatCode(() -> UdpPort.bind(adapter, IoDatagram.PORT).close())
          .doesNotThrowAnyException();
      assertThat(anyone.get("/metrics").ok().text()).doesNotContain("ethernet_ip");
      anyone.get("/api/status").ok();
      assertThat(command("status").out()).contains("line1").doesNotContain("EtherNet/IP");
      command("reload").orFail();
      gateway.stop().orFail();
    }
    assertThat(Files.readAllLines(classes))
        .anyMatch(line -> line.contains("app.service.Faces "))
        .filteredOn(line -> line.contains(" flnet.gateway.enip."))
        .isEmpty();
  }

  @Test
  void aScannerReadsTheDemosPressAndSetsItsOutput() throws Exception {
    // The demo gives its adapter the next second number, and no other test has that address.
    String address = LoopbackRing.claim().host(99);
    int port = Ports.claim();
    try (Launched demo =
        Launcher.built()
            .start(
                "demo",
                "--ethernet-ip",
                "--port",
                port,
                "--web-port",
                webPort,
                "--address",
                address)) {
      InetAddress printed =
          InetAddress.getByName(
              demo.awaitLine("An EtherNet/IP scanner at 127.0.0.1")
                  .replaceFirst(".*connect to ([\\d.]+),.*", "$1"));
      InetAddress own = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
      try (Scanner session = Scanner.connect(own, printed);
          IoLink link =
              new IoLink(session, own, printed, OpenRequest.owner(0, 8, 36).multiplier(7));
          UaClient client = new UaClient(port)) {
        link.run(1, 2, 3, 4);
        int force = link.awaitGoodInput().word(2);
        link.awaitInput(input -> input.word(2) != force);
        client.awaitValue(
            "line1/Tags/Scanner/Output", new UShort[] {ushort(1), ushort(2), ushort(3), ushort(4)});
      }
    }
  }

  private Launched.Result command(String name) {
    return Launcher.built().run(name, "--config", site.config);
  }

  private void checkAndEdsDescribeWhatTheAdapterAnswers() throws IOException {
    assertThat(command("check").orFail())
        .containsSubsequence(
            "EtherNet/IP: adapter at " + adapter.getHostAddress(),
            "Window press on line1:",
            "input assembly 100, 8 bytes",
            "output assembly 150, 4 bytes",
            "Window clamp on line1:",
            "on-idle = hold, on-timeout = hold");
    assertThat(command("eds").orFail())
        .contains(
            "VendCode = 65534;",
            "ProdType = 12;",
            "ProdCode = 300;",
            "MajRev = 1;",
            "MinRev = 1;",
            "ProdName = \"Line 1\";",
            "\"20 04 24 C5 2C 97 2C 65\"");

    try (UdpPort port = UdpPort.bind(reader, 0)) {

      String identity = connect(reader).request(Cip.request(0x01, Cip.path(1, 1), "")).value();
      assertThat(identity).startsWith("FE FF 0C 00 2C 01 01 01").endsWith("06 4C 69 6E 65 20 31");
      assertThat(port.listIdentity(adapter, Launched.PATIENCE).orElseThrow().data())
          .contains(identity);
      assertThat(
              connect(writer)
                  .request(
                      owner(CLAMP)
                          .key(Cip.key(65534, 12, 300, 1, 1))
                          .path("20 04 24 C5 2C 97 2C 65")
                          .toOpen())
                  .code())
          .isEqualTo("00");
    }
  }

  private void aGapIsAProblemOnceAScannerReadsIt() throws IOException {
    String problem = "The input of window gap is not Good at area 2 word 8000";
    assertThat(status("problems")).doesNotContain(problem);

    connect(panel).open(OpenRequest.inputOnly(2, INPUT_BYTES).multiplier(7));

    assertThat(status("problems")).contains(problem);
  }
}
