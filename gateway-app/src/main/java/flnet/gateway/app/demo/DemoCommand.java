package flnet.gateway.app.demo;

import ch.qos.logback.classic.Level;
import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.cli.StopSignal;
import flnet.gateway.app.config.ConfigLoader;
import flnet.gateway.app.config.GatewayConfig;
import flnet.gateway.app.config.InvalidConfigException;
import flnet.gateway.app.config.WebSettings;
import flnet.gateway.app.service.Gateway;
import flnet.gateway.core.Internal;
import flnet.gateway.core.remoteio.SlaveDevice;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.sim.DeviceMemory;
import flnet.gateway.core.slave.SlaveType;
import flnet.gateway.opcua.security.Role;
import flnet.gateway.opcua.security.UserFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.net.BindException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The {@code demo} command: runs the gateway with three simulated PLCs and two slaves on loopback.
 */
@Command(
    name = "demo",
    description = {
      "Runs the gateway with a simulated press, robot and conveyor, and two slaves of remote I/O.",
      "All of it stays on loopback, OPC UA is open to any local client, and nothing is kept."
    })
@Internal
public final class DemoCommand implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(DemoCommand.class);
  private static final int WATCHDOG_MILLIS = 200;
  private static final String USER = "demo";

  /** With six nodes, this keeps a round of the token well within one scan of a PLC. */
  private static final int FRAME_INTERVAL_MICROS = 2000;

  @Spec private CommandSpec spec;

  @Option(
      names = "--port",
      defaultValue = "4840",
      description = "The OPC UA port. Default: ${DEFAULT-VALUE}.")
  private int port;

  @Option(
      names = "--web-port",
      paramLabel = "<port>",
      description = "The status page's port. Default: 8080, or a free one if that is taken.")
  private @Nullable Integer webPort;

  @Option(
      names = "--address",
      paramLabel = "IP",
      converter = NodeAddress.class,
      defaultValue = "127.0.250.10",
      description =
          "The gateway's loopback address. The simulated nodes lie beside it, so a second demo needs"
              + " another third number. Default: ${DEFAULT-VALUE}.")
  private Inet4Address address;

  @Option(
      names = "--mqtt",
      paramLabel = "URL",
      description =
          "Also publishes to this MQTT broker, such as tcp://127.0.0.1:1883, and takes writes from it.")
  private @Nullable String broker;

  @Option(
      names = "--mqtt-format",
      paramLabel = "FORMAT",
      defaultValue = "sparkplug",
      description = "What --mqtt publishes: sparkplug or json. Default: ${DEFAULT-VALUE}.")
  private String mqttFormat;

  @Option(
      names = "--ethernet-ip",
      description = "Also runs an EtherNet/IP adapter, on a loopback address that the demo prints.")
  private boolean ethernetIp;

  @Override
  public void run() {
    StopSignal.install();
    if (!address.isLoopbackAddress() || Line.NODES.contains(Line.nodeOf(address))) {
      throw CommandException.badInput(
          "--address must start with 127 and end in 4 to 254, like 127.0.250.10.");
    }
    if (IntStream.of(port, webPort == null ? 1 : webPort).anyMatch(n -> n < 1 || n > 65535)) {
      throw CommandException.badInput("--port and --web-port take 1 to 65535.");
    }
    String mqtt = broker == null ? "" : DemoBroker.block(broker, mqttFormat);
    // The simulated nodes log only warnings, so that the log shows what the gateway does.
    for (Class<?> device : List.of(DeviceMemory.class, SlaveDevice.class)) {
      if (LoggerFactory.getLogger(device) instanceof ch.qos.logback.classic.Logger nodes) {
        nodes.setLevel(Level.WARN);
      }
    }
    try {
      Path folder = Files.createTempDirectory("flnet-demo");
      try (Line line = new Line(Line.beside(address), DemoCommand::timing);
          Slaves slaves =
              new Slaves(
                  List.of(
                      new SlaveOption(Line.beside(address, sensorsNode()), new SlaveType(16, 0))),
                  List.of(new SlaveOption(Line.beside(address, valvesNode()), new SlaveType(8, 8))),
                  DemoCommand::timing)) {
        Path file = folder.resolve("demo.conf");
        GatewayConfig config =
            config(file, mqtt + (ethernetIp ? DemoAdapter.beside(address).block() : ""));
        String password = newPassword();
        new UserFile(config.dataDir()).add(USER, Role.ENGINEER, password);
        Gateway.run(config, Optional.of(file), gateway -> welcome(gateway, password));
      } finally {
        delete(folder);
      }
    } catch (IOException e) {
      throw CommandException.failure("Cannot set the demo up: " + e.getMessage());
    }
  }

  /** Each slave has a second choice of number, in case the gateway's address ends in the first. */
  private int sensorsNode() {
    return Line.nodeOf(address) == 64 ? 63 : 64;
  }

  private int valvesNode() {
    return Line.nodeOf(address) == 70 ? 71 : 70;
  }

  private static NodeSettings.Builder timing(NodeSettings.Builder node) {
    return node.tokenWatchdogMillis(WATCHDOG_MILLIS).minFrameIntervalMicros(FRAME_INTERVAL_MICROS);
  }

  /** Makes a password that is easy to type, with no letters that look like digits. */
  private static String newPassword() {
    String letters = "abcdefghjkmnpqrstuvwxyz23456789";
    return new SecureRandom()
        .ints(12, 0, letters.length())
        .mapToObj(i -> letters.substring(i, i + 1))
        .collect(Collectors.joining());
  }

  /**
   * Writes the configuration to a file, so that the commands which the gateway suggests can be
   * tried.
   */
  private GatewayConfig config(Path file, String faces) throws IOException {
    try (InputStream in = DemoCommand.class.getResourceAsStream("demo.conf")) {
      String text =
          new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8)
              + String.format(
                  Locale.ROOT,
                  "networks.line1.address = \"%s\"\nopcua.port = %d\nweb.port = %d\nnetworks.line1.remote-io { Sensors.node = %d, Valves.node = %d }\n",
                  address.getHostAddress(),
                  port,
                  webPort == null ? freeWebPort() : webPort,
                  sensorsNode(),
                  valvesNode());
      return ConfigLoader.load(Files.writeString(file, text + faces));
    } catch (InvalidConfigException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private static int freeWebPort() throws IOException {
    InetAddress bind = WebSettings.DEFAULTS.bind();
    try (ServerSocket usual = new ServerSocket(WebSettings.DEFAULTS.port(), 1, bind)) {
      return usual.getLocalPort();
    } catch (BindException taken) {
      try (ServerSocket any = new ServerSocket(0, 1, bind)) {
        return any.getLocalPort();
      }
    }
  }

  private void welcome(Gateway gateway, String password) {
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        Locale.ROOT,
        """

      The demo is running. Values turn Good in a few seconds, once the gateway has joined.

        OPC UA        opc.tcp://localhost:%d   (security None, anonymous)
        Status page   %s
        Its login     %s, with the password %s   (an engineer, for this run only)

        Watch   ns=2;s=line1/Tags/Press/Force
        Write   ns=2;s=line1/Tags/Press/Setpoint         Int32, 0 to 5000
        Watch   ns=2;s=line1/Tags/Press/ActiveSetpoint   the press's answer to it
        Write   ns=2;s=line1/Tags/Conveyor/Jog           true; it goes back by itself after 2 s
        Read    ns=2;s=line1/Tags/Press/Recipe           device memory, by message
        Read    ns=2;s=line1/Nodes/1/Name
        Read    ns=2;s=line1/Ring/RefreshCycleTime

        Call    ns=2;s=line1/RemoteIo/Valves/Run         or press "Run" on the page
        Write   ns=2;s=line1/RemoteIo/Valves/Out/0       true; In/0 is wired to it
      A setpoint of 4800 raises two alarms: see "Alarms" and "Trend" on the page, or subscribe
      to the Server object's events and read the history of Press/Force and Press/Overload.
      On the page, also try "What changed?": the tag Press/Button pushes a button on the press.
      Ctrl-C stops it.

      """,
        port,
        gateway.statusPageUrl().orElse("off"),
        USER,
        password);
    if (broker != null) {
      out.println(DemoBroker.hint(broker, mqttFormat));
    }
    if (ethernetIp) {
      out.println(DemoAdapter.beside(address).hint());
    }
    out.flush();
  }

  private static void delete(Path folder) {
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    } catch (IOException e) {
      LOG.info("The demo's files remain in {}", folder);
    }
  }
}
