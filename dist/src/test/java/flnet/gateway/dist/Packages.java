package flnet.gateway.dist;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The .deb files that the tests install. */
final class Packages {
  static final Path BUILT =
      Launcher.INSTALL.resolveSibling(
          "flnet-gateway_" + System.getProperty("install.version") + "_all.deb");

  private Packages() {}

  /**
   * Builds the first release's package from this repository's history, once for each clean build.
   */
  static Path released() {
    try (Launched build = Launcher.of(Launcher.INSTALL.resolve("../../../.ci/release")).start()) {
      await().atMost(Launched.PATIENCE.multipliedBy(5)).until(() -> !build.isAlive());
      return Path.of(build.awaitExit().orFail().strip(), "flnet-gateway_0.1.0_all.deb");
    }
  }

  /**
   * Makes a later version of the built package, which runs a shell command before it is unpacked.
   */
  static Path next(Path folder, String preinst) throws IOException {
    Path tree = Files.createTempDirectory(folder, "next").resolve("tree");
    Launcher.of("dpkg-deb", "--raw-extract", BUILT, tree).run().orFail();
    Path control = tree.resolve("DEBIAN/control");
    Files.writeString(control, Files.readString(control).replaceFirst("Version: .*", "$0+1"));
    Files.writeString(tree.resolve("DEBIAN/preinst"), "#!/bin/sh\n" + preinst + "\n")
        .toFile()
        .setExecutable(true, false);
    Launcher.of("dpkg-deb", "-Znone", "--build", tree).run().orFail();
    return tree.resolveSibling("tree.deb");
  }
}
