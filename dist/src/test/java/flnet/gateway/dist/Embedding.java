package flnet.gateway.dist;

import flnet.gateway.app.WindowsService;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;

/**
 * Runs the built install's jars inside a JVM that stops them as procrun does once a file appears.
 */
final class Embedding {
  private Embedding() {}

  static Launcher launcher() {
    Path tests = Launcher.INSTALL.resolveSibling("test-classes");
    return Launcher.of(
        Path.of(System.getProperty("java.home"), "bin", "java"),
        "--enable-native-access=ALL-UNNAMED",
        "-Dsun.misc.unsafe.memory.access=allow",
        "-cp",
        Launcher.INSTALL.resolve("lib") + "/*" + File.pathSeparator + tests,
        Embedding.class.getName());
  }

  /** Arguments: the configuration file, and the file to wait for. */
  public static void main(String[] args) {
    Thread outsider =
        new Thread(
            () -> {
              while (!Files.exists(Path.of(args[1]))) {
                LockSupport.parkNanos(50_000_000);
              }
              WindowsService.stop(new String[0]);
            });
    outsider.setDaemon(true);
    outsider.start();
    WindowsService.start(new String[] {args[0]});
    System.out.println("start returned");
  }
}
