package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Runs the scripts of src/test/node, which use node-opcua. {@code npm ci} there installs it. */
final class NodeClient {
  private static final Path SCRIPTS = Path.of("src/test/node").toAbsolutePath();

  private NodeClient() {}

  static Launcher script(String name) {
    assertThat(SCRIPTS.resolve("node_modules")).as("run `npm ci` in %s", SCRIPTS).isDirectory();
    return Launcher.of("node", SCRIPTS.resolve(name));
  }

  /**
   * Has the client with this certificate folder trust the site's gateway, once that has started.
   */
  static void trust(Site site, Path pki) throws IOException {
    Path trusted = Files.createDirectories(pki.resolve("trusted/certs"));
    Launcher.of(
            "openssl",
            "x509",
            "-inform",
            "der",
            "-in",
            site.data().resolve("pki/own/server.der"),
            "-out",
            trusted.resolve("gateway.pem"))
        .run()
        .orFail();
  }
}
