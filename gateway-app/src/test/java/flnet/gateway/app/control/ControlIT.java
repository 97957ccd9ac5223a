package flnet.gateway.app.control;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.app.Commands;
import flnet.gateway.core.table.NodeState;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands against a server whose gateway is made up. */
class ControlIT {
  private final AtomicInteger reloads = new AtomicInteger();
  private Path config;
  private Path data;
  private ControlServer server;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    config = Files.writeString(folder.resolve("gateway.conf"), "networks.a.address = 127.0.250.10");
    data = folder.resolve("data");
    List<GatewayStatus.Ring> rings =
        List.of(
            new GatewayStatus.Ring(
                "a",
                true,
                NodeState.IN_RING,
                "127.0.250.10",
                10,
                List.of(1, 10),
                2.5,
                3,
                List.of(),
                List.of()),
            new GatewayStatus.Ring(
                "b",
                false,
                NodeState.LISTENING,
                "127.0.251.10",
                10,
                List.of(),
                0,
                1,
                List.of(),
                List.of("No ring is heard.")));
    server =
        new ControlServer(
            data,
            config,
            () ->
                new GatewayStatus(
                    true,
                    false,
                    "v",
                    7,
                    "then",
                    "c",
                    "d",
                    List.of("opc.tcp://x"),
                    null,
                    1,
                    null,
                    null,
                    rings),
            () ->
                new ReloadReport(
                    List.of(),
                    List.of("a warning"),
                    List.of("reload " + reloads.incrementAndGet())),
            Map::of);
    server.start();
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void statusFailsIfOneRingIsNotHealthyAndAnswersDespiteErrorsInTheFile() throws IOException {
    Files.writeString(config, "networks.a { address = ");

    assertThat(Commands.run("status", "--config", config).expect(1))
        .contains(
            "a: healthy",
            "2 nodes (1, 10), refresh cycle 2.5 ms",
            "b: NOT HEALTHY, LISTENING",
            "No ring is heard.");
  }

  @Test
  void doesNothingForARequestWithoutTheSecretAndOutlastsSilentOnes() throws IOException {
    Door door = Door.read(data).orElseThrow();
    List<Socket> silent = new ArrayList<>();
    for (String request :
        List.of(
            "reload\n", "0".repeat(64) + " reload\n", door.secret().substring(1) + " reload\n")) {
      try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), door.port())) {
        socket.getOutputStream().write(request.getBytes(StandardCharsets.US_ASCII));
        assertThat(socket.getInputStream().readAllBytes()).isEmpty();
      }
    }
    for (int i = 0; i < 9; i++) {
      silent.add(new Socket(InetAddress.getLoopbackAddress(), door.port()));
    }

    Commands.Result result = Commands.run("reload", "--config", config);

    assertThat(result)
        .isEqualTo(
            new Commands.Result(
                0, "reload 1" + System.lineSeparator(), "a warning" + System.lineSeparator()));
    for (Socket socket : silent) {
      socket.close();
    }
  }

  @Test
  void doesNotReloadAGatewayThatRunsFromAnotherFileInTheFolder() throws IOException {
    Path other = Files.copy(config, config.resolveSibling("other.conf"));

    assertThat(Commands.run("reload", "--config", other).expect(1)).contains("runs from " + config);
    assertThat(reloads).hasValue(0);
  }

  @Test
  void saysThatAStoppedGatewayIsNotRunning() throws IOException {
    server.close();

    assertThat(Door.file(data)).doesNotExist();
    assertThat(Commands.run("status", "--config", config).expect(1))
        .contains("is not running", data.toString());
    Files.writeString(Door.file(data), "{ damaged");
    assertThat(Commands.run("reload", "--config", config).expect(1)).contains("is not running");
  }
}
