package flnet.gateway.dist.bench;

import flnet.gateway.dist.Launched;
import flnet.gateway.dist.Launcher;
import flnet.gateway.dist.Mosquitto;
import flnet.gateway.loopback.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The built gateway as node 1, with a folder and a configuration made for one measurement. */
final class Gateway implements AutoCloseable {
  static final String RING_THREAD = "line-ring";
  static final String RUNNING = "The gateway is running";

  final int port = Ports.claim();
  final int webPort = Ports.claim();
  final Path folder = Files.createTempDirectory("flnet-bench");
  final Path config = folder.resolve("gateway.conf");
  private @Nullable Launched process;

  /** It sends the last words of both areas, one in 17 of them in area 1. */
  Gateway(int words, String tags) throws IOException {
    this(Cable.gatewayAddress(), words, tags);
  }

  Gateway(String address, int words, String tags) throws IOException {
    int area1 = words / 17;
    int area2 = words - area1;
    Files.writeString(
        config,
        """
        networks.line {
          address = %s
          ack-layout = assumed
          %s
          %s
          tags {
        %s
          }
        }
        opcua { bind = 127.0.0.1, port = %d, security = [None, Basic256Sha256], anonymous = engineer }
        web { bind = 127.0.0.1, port = %d }
        """
            .formatted(address, area(1, 512, area1), area(2, 8192, area2), tags, port, webPort));
  }

  /**
   * Starts it, with these further options for the ring process's JVM, and waits until it serves.
   */
  Proc start(String... options) {
    String all =
        System.getenv().getOrDefault("FLNET_RING_OPTS", "") + " " + String.join(" ", options);
    process = Launcher.built().with("FLNET_RING_OPTS", all).start("run", "--config", config);
    process.awaitLine(RUNNING);
    return new Proc(process.pid());
  }

  /**
   * Has it publish as this edge node of the group Plant, with further keys of the block {@code
   * mqtt}.
   */
  void publishTo(Mosquitto broker, String edgeNode, String keys) throws IOException {
    Files.writeString(
        config,
        "mqtt { broker = \"%s\", group = Plant, edge-node = %s\n%s }\n"
            .formatted(broker.url(), edgeNode, keys),
        StandardOpenOption.APPEND);
  }

  Path history() {
    return folder.resolve("data/history");
  }

  /** Sends it SIGKILL. */
  void kill() {
    try (Launched killed = process) {
      killed.kill();
      process = null;
    }
  }

  @Override
  public void close() throws IOException {
    if (process != null) {
      if (!process.isAlive()) {
        System.err.println("The gateway ended by itself:\n" + process.output());
      }
      process.close();
    }
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  private static String area(int number, int end, int size) {
    return size == 0 ? "" : "area%d { start = %d, size = %d }".formatted(number, end - size, size);
  }
}
