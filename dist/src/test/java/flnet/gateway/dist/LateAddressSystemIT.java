package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** At boot, the address in {@code opcua.bind} may come after the gateway. */
class LateAddressSystemIT {
  @Test
  void saysWhatIsMissingAndServesOnceItIsThere(@TempDir Path folder) throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("gateway.conf"),
            """
        networks.line1.address = 127.0.250.10
        opcua.bind = 192.168.250.10
        web.enabled = false
        """);
    Launcher isolated =
        Launcher.built()
            .through("unshare", "--net", "sh", "-c", "ip link set lo up && exec \"$@\"", "sh");

    try (Launched gateway = isolated.start("run", "--config", config)) {
      assertThat(gateway.awaitLine("Cannot serve OPC UA"))
          .contains("does not have the address 192.168.250.10", "It has 127.0.0.1");

      Launcher.of(
              "nsenter",
              "--net",
              "--target",
              gateway.pid(),
              "ip",
              "address",
              "add",
              "192.168.250.10/32",
              "dev",
              "lo")
          .run()
          .orFail();

      assertThat(gateway.awaitLine("Serving OPC UA")).contains("opc.tcp://192.168.250.10:4840");
    }
  }
}
