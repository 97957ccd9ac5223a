package flnet.gateway.app.control;

import com.google.gson.GsonBuilder;
import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.cli.Plural;
import flnet.gateway.app.cli.StandardOutput;
import flnet.gateway.app.config.ConfigOption;
import flnet.gateway.core.Internal;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code status} command. */
@Command(
    name = "status",
    description =
        "Asks the running gateway how it is. The exit status is 1 unless every ring is healthy.")
@Internal
public final class StatusCommand implements Callable<Integer> {
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  @Option(names = "--json", description = "Prints JSON, for a script.")
  private boolean json;

  @Mixin private ConfigOption config;
  @Spec private CommandSpec spec;

  /** What {@code --json} prints if the gateway cannot be asked. */
  private record NoStatus(
      boolean running, boolean healthy, List<GatewayStatus.Ring> networks, String error) {}

  @Override
  public Integer call() {
    ControlClient client = new ControlClient(config.file());
    GatewayStatus status;
    try {
      status =
          client
              .ask(ControlServer.STATUS, GatewayStatus.class, PATIENCE)
              .orElseThrow(client::notRunning);
    } catch (CommandException e) {
      if (json) {
        printJson(new NoStatus(false, false, List.of(), String.valueOf(e.getMessage())));
      }
      throw e;
    }
    if (json) {
      printJson(status);
    } else {
      PrintWriter out = spec.commandLine().getOut();
      print(status, out);
      StandardOutput.finish(out);
    }
    return status.healthy() ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private static void printJson(Object value) {
    PrintWriter out = new PrintWriter(System.out, false, StandardCharsets.UTF_8);
    out.println(
        new GsonBuilder()
            .setPrettyPrinting()
            .serializeNulls()
            .disableHtmlEscaping()
            .create()
            .toJson(value));
    StandardOutput.finish(out);
  }

  private static void print(GatewayStatus status, PrintWriter out) {
    out.println(
        status.version()
            + " is running as process "
            + status.process()
            + ", since "
            + status.since());
    out.println("  Configuration: " + status.config());
    out.println("  Data folder:   " + status.dataDir());
    out.println(
        "  OPC UA:        "
            + status.endpoints().get(0)
            + ", "
            + Plural.counted(status.clients(), "client"));
    out.println("  Status page:   " + Objects.requireNonNullElse(status.statusPage(), "off"));
    if (status.mqtt() != null) {
      print(status.mqtt(), out);
    }
    if (status.ethernetIp() != null) {
      print(status.ethernetIp(), out);
    }
    for (GatewayStatus.Ring ring : status.networks()) {
      out.println(
          ring.name()
              + ": "
              + (ring.healthy() ? "healthy" : "NOT HEALTHY")
              + ", "
              + ring.state()
              + " at "
              + ring.address()
              + ", "
              + Plural.counted(ring.tags(), "tag"));
      if (ring.healthy()) {
        out.printf(
            Locale.ROOT,
            "  %s (%s), refresh cycle %.1f ms%n",
            Plural.counted(ring.nodes().size(), "node"),
            ring.nodes().stream().map(String::valueOf).collect(Collectors.joining(", ")),
            ring.refreshCycleMillis());
      }
      // A gateway of an earlier release, which may still be running after an upgrade, sends no
      // slaves.
      for (GatewayStatus.Slave slave :
          Objects.requireNonNullElse(ring.slaves(), List.<GatewayStatus.Slave>of())) {
        out.println("  Slave " + slave.name() + " (node " + slave.node() + "): " + slave.state());
      }
      ring.problems().forEach(problem -> out.println("  " + problem));
    }
  }

  private static void print(BrokerStatus mqtt, PrintWriter out) {
    String state =
        mqtt.publishing()
            ? "publishing"
            : mqtt.connected() ? "connected, NOT PUBLISHING" : "NOT CONNECTED";
    out.println(
        "  MQTT:          "
            + mqtt.broker()
            + ", "
            + mqtt.format()
            + ", "
            + state
            + ", "
            + mqtt.buffered()
            + " buffered, "
            + mqtt.dropped()
            + " dropped");
    mqtt.problems().forEach(problem -> out.println("    " + problem));
  }

  private static void print(ScannerStatus adapter, PrintWriter out) {
    out.println(
        "  EtherNet/IP:   "
            + adapter.address()
            + (adapter.listening() ? ", " : ", NOT LISTENING, ")
            + Plural.counted(adapter.sessions(), "session")
            + ", "
            + Plural.counted(adapter.messageConnections(), "class 3 connection")
            + ", "
            + Plural.counted(adapter.refusals(), "refusal")
            + ", "
            + Plural.counted(adapter.timeouts(), "timeout"));
    for (ScannerStatus.Window window : adapter.windows()) {
      String start = "    Window " + window.name() + ": ";
      if (window.connections().isEmpty()) {
        out.println(start + "no connection");
      }
      for (ScannerStatus.Connection each : window.connections()) {
        out.println(
            start
                + each.scanner()
                + ", "
                + each.kind().replace('-', ' ')
                + ", "
                + (each.multicast() ? "multicast" : "unicast")
                + " every "
                + BigDecimal.valueOf(each.intervalMillis()).stripTrailingZeros().toPlainString()
                + " ms, "
                + each.state());
      }
    }
    adapter.problems().forEach(problem -> out.println("    " + problem));
  }
}
