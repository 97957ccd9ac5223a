package flnet.gateway.dist;

import flnet.gateway.keys.ServerKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A gateway's EtherNet/IP adapter and its scanners, on two machines with a switch between them.
 * Each of the three is a network namespace. The ring, with the simulated press, is on the gateway's
 * loopback.
 *
 * <p>The one window's output is the press's setpoint, and its input is the setpoint that the press
 * has taken over. So a scanner gets its own value back only through the PLC.
 */
final class Cell implements AutoCloseable {
  static final String ADAPTER = "192.168.1.10";
  static final String ADAPTER_ON_CARD = ADAPTER + "/24 broadcast + dev card";
  static final String OWNER = "192.168.1.20";
  static final String LISTENER = "192.168.1.21";
  static final String READER = "192.168.1.22";
  static final int OUTPUT_BYTES = 4;
  static final int INPUT_BYTES = 8;

  /** These are the switch's ports. */
  static final String GATEWAY_CABLE = "gateway";

  static final String SCANNERS_CABLE = "scanners";

  private static final String CONFIGURATION =
      """
      networks.line1 {
        address = 127.0.250.10
        token-watchdog = 255ms
        min-frame-interval = 5ms
        area2 { start = 2048, size = 16 }
      }
      opcua { bind = 127.0.0.1, security = [None], anonymous = viewer }
      web.enabled = false
      ethernet-ip {
        address = %s
        vendor-id = 65535
        windows.press {
          input { area = 2, start = 26, size = 2 }
          output { area = 2, start = 2048, size = 2, writers = [%s] }
        }
      }
      """
          .formatted(ADAPTER, OWNER);

  final Namespace host = new Namespace();
  final Namespace scanners = new Namespace();
  private final Namespace between = new Namespace();
  private final Path config;
  Launched gateway;

  /** Lays the cables and starts the press, but no gateway yet. */
  Cell(Path folder) throws IOException {
    config = Files.writeString(folder.resolve("gateway.conf"), CONFIGURATION);
    ServerKey.putIn(Files.createDirectories(folder.resolve("data")));
    between.ip("link add name switch type bridge mcast_snooping 0\nlink set switch up");
    wire(host, GATEWAY_CABLE, ADAPTER);
    wire(scanners, SCANNERS_CABLE, OWNER, LISTENER, READER);
    host.start(
        Launcher.built(),
        "simulate",
        "--address",
        "127.0.250.1",
        "--token-watchdog",
        255,
        "--min-frame-interval",
        5);
  }

  void startGateway() {
    startGateway(Launcher.built());
  }

  void startGateway(Launcher launcher) {
    gateway = host.start(launcher, "run", "--config", config);
    gateway.awaitLine(Site.RUNNING);
  }

  /** Runs a main class of the tests on the scanners' machine. */
  Launched startProgram(Class<?> main, Object... arguments) {
    return scanners.start(
        Launcher.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                main.getName())
            .with("CLASSPATH", System.getProperty("java.class.path")),
        arguments);
  }

  void pull(String cable) {
    between.ip("link set " + cable + " down");
  }

  void plug(String cable) {
    between.ip("link set " + cable + " up");
  }

  /** Begins to record all of IPv4 that reaches or leaves the scanners. */
  Capture capture(Path file) {
    return new Capture(scanners, "card", 1600, file, "ip");
  }

  /** Returns what the command {@code status} prints. */
  String status() {
    return host.start(Launcher.built(), "status", "--config", config).awaitExit().out();
  }

  @Override
  public void close() {
    try (between;
        host) {
      scanners.close();
    }
  }

  private void wire(Namespace machine, String cable, String... addresses) {
    machine.ip(
        "link set lo up\nlink add name card type veth peer name %s netns %s\nlink set card up"
            .formatted(cable, between.name));
    for (String address : addresses) {
      machine.ip("address add " + address + "/24 broadcast + dev card");
    }
    between.ip("link set " + cable + " master switch up");
  }
}
