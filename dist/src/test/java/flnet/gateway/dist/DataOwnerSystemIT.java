package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The {@code user} and {@code cert} commands on a data folder that belongs to a service's user. */
class DataOwnerSystemIT {
  @TempDir Path folder;

  @Test
  void whatRootWritesBelongsToTheServiceAndToNobodyElse() throws IOException {
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    Launcher.of("cp", "-r", Launcher.INSTALL, folder.resolve("install")).run().orFail();
    Path config =
        Files.writeString(
            folder.resolve("gateway.conf"), "networks.line1.address = 127.0.250.10\n");
    Path data = Files.createDirectory(folder.resolve("data"));
    Launcher.of("chown", "nobody", data).run().orFail();
    Launcher root = Launcher.of(folder.resolve("install/bin/flnet-gateway")).in(folder);

    root.runWithInput(
            "long enough\n", "user", "add", "day", "--role", "operator", "--config", config)
        .orFail();
    root.run("cert", "renew", "--config", config).orFail();
    root.run("cert", "trust", data.resolve("pki/own/server.der"), "--config", config).orFail();

    try (Stream<Path> written = Files.walk(data).skip(1)) {
      assertThat(written)
          .contains(data.resolve("users"), data.resolve("pki/trusted"))
          .allSatisfy(
              path -> {
                assertThat(Files.getOwner(path).getName())
                    .as("owner of %s", path)
                    .isEqualTo("nobody");
                assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
                    .endsWith("------");
              });
    }
    assertThat(as("nobody", root).run("user", "remove", "day", "--config", config).orFail())
        .contains("Removed day");
    Launched.Result stranger = as("daemon", root).run("user", "list", "--config", config);
    assertThat(stranger.status()).isOne();
    assertThat(stranger.err())
        .contains("permission denied", "as that user or as root")
        .hasLineCount(1);
  }

  private static Launcher as(String user, Launcher launcher) {
    return launcher.through("setpriv", "--reuid", user, "--regid", "nogroup", "--clear-groups");
  }
}
