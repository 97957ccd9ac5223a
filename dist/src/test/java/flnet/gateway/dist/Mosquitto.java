package flnet.gateway.dist;

import flnet.gateway.loopback.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A real broker on loopback, which a test or a benchmark starts and ends. */
public final class Mosquitto implements AutoCloseable {
  /** Debian puts the program where only root's PATH looks. */
  private static final String PROGRAM =
      Files.exists(Path.of("/usr/sbin/mosquitto")) ? "/usr/sbin/mosquitto" : "mosquitto";

  /** The port of a listener that takes anybody with no TLS. */
  public final int port = Ports.claim();

  private final Path config;
  private Launched process;

  /** Starts it. The settings may add a listener, which then has its own rules for logins. */
  public Mosquitto(Path folder, String settings) throws IOException {
    config =
        Files.writeString(
            Files.createTempFile(folder, "mosquitto", ".conf"),
            """
        per_listener_settings true
        user %s
        listener %d 127.0.0.1
        allow_anonymous true
        %s
        """
                .formatted(System.getProperty("user.name"), port, settings));
    start();
  }

  public String url() {
    return "tcp://127.0.0.1:" + port;
  }

  public long pid() {
    return process.pid();
  }

  /** Starts it again after {@link #kill}. It remembers nothing. */
  public void start() {
    process = Launcher.of(PROGRAM).start("-c", config);
    process.awaitLine(" running");
  }

  /** Waits for the nth line of its log that holds a text. */
  void awaitLine(String text, int nth) {
    process.awaitLine(text, nth);
  }

  void freeze() {
    process.signal("STOP");
  }

  public void kill() {
    process.kill();
    process.close();
  }

  @Override
  public void close() {
    process.close();
  }
}
