package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;

/** Runs the scripts of src/test/node, which use node-opcua. {@code npm ci} there installs it. */
final class NodeClient {
  private static final Path SCRIPTS = Path.of("src/test/node").toAbsolutePath();

  private NodeClient() {}

  static Launcher script(String name) {
    assertThat(SCRIPTS.resolve("node_modules")).as("run `npm ci` in %s", SCRIPTS).isDirectory();
    return Launcher.of("node", SCRIPTS.resolve(name));
  }
}
