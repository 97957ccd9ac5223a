package flnet.gateway.app.demo;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.cli.StopSignal;
import flnet.gateway.core.Internal;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.transport.NetworkSettings;
import flnet.gateway.core.wire.AckLayout;
import java.io.PrintWriter;
import java.net.Inet4Address;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs simulated PLCs and slaves alone. */
@Command(
    name = "simulate",
    description = {
      "Runs simulated PLCs and slaves of remote I/O, for trying a configuration without hardware.",
      "Nodes 1, 2 and 3 are the demo's press, robot and conveyor; any other counts its scans."
          + " Point a gateway at them with address = 127.0.250.10. Ctrl-C stops them."
    })
@Internal
public final class SimulateCommand implements Runnable {
  private static final Duration SHOW_PERIOD = Duration.ofMillis(20);

  @Spec private CommandSpec spec;

  @Option(
      names = "--address",
      paramLabel = "IP",
      converter = NodeAddress.class,
      split = ",",
      description =
          "One PLC on this address; the last number is its node number. May be repeated. Never use"
              + " an address on a production ring. Default: 127.0.250.1 to 127.0.250.3, or none if a slave is given.")
  private List<Inet4Address> addresses = new ArrayList<>();

  @Option(
      names = "--fixed-slave",
      paramLabel = SlaveOption.LABEL,
      converter = SlaveOption.Converter.class,
      split = ",",
      description =
          "One fixed slave, like 5:32:32. Each input follows the output of its number, and further inputs count seconds. NODE is a number on 127.0.250.x, or a whole address. May be repeated.")
  private List<SlaveOption> fixed = new ArrayList<>();

  @Option(
      names = "--flexible-slave",
      paramLabel = SlaveOption.LABEL,
      converter = SlaveOption.Converter.class,
      split = ",",
      description = "The same for a flexible slave, which is silent until a master solicits it.")
  private List<SlaveOption> flexible = new ArrayList<>();

  @Option(
      names = "--token-watchdog",
      paramLabel = "MS",
      defaultValue = "100",
      description = "1 to 255. Default: ${DEFAULT-VALUE}.")
  private int watchdogMillis;

  @Option(
      names = "--min-frame-interval",
      paramLabel = "MS",
      description = "0 to 5, in steps of 0.1. At 0 the ring takes a whole core. Default: 3.")
  private double frameIntervalMillis = Line.FRAME_INTERVAL_MICROS / 1000.0;

  @Option(
      names = "--ack-layout",
      paramLabel = "CHANGE",
      split = ",",
      description =
          "How their ACKs differ from the assumed layout: other-flag, after-data, not-counted,"
              + " status-first.")
  private List<String> ackChanges = new ArrayList<>();

  @Override
  public void run() {
    StopSignal stop = StopSignal.install();
    boolean hasSlaves = !fixed.isEmpty() || !flexible.isEmpty();
    if (addresses.isEmpty() && !hasSlaves) {
      addresses = Line.beside(new NodeAddress().convert("127.0.250.10"));
    }
    List<Inet4Address> all =
        Stream.concat(
                addresses.stream(),
                Stream.concat(fixed.stream(), flexible.stream()).map(SlaveOption::address))
            .toList();
    if (all.stream().distinct().count() < all.size()) {
      throw CommandException.badInput(
          "An address is given twice; each PLC and slave needs its own.");
    }
    UnaryOperator<NodeSettings.Builder> settings = settings();
    try (Slaves slaves = new Slaves(fixed, flexible, settings);
        Line line = new Line(addresses, settings)) {
      PrintWriter out = spec.commandLine().getOut();
      for (NetworkSettings plc : line.settings()) {
        NodeSettings node = plc.node();
        out.printf(
            Locale.ROOT,
            "Node %d %s on %s sends area 1 %s and area 2 %s%n",
            node.node(),
            node.identity().name(),
            plc.address().getHostAddress(),
            node.area1(),
            node.area2());
      }
      slaves.describe(out);
      out.println("Simulating. Ctrl-C stops it.");
      out.flush();
      while (hasSlaves && !stop.await(SHOW_PERIOD)) {
        slaves.printChanges(out);
      }
      stop.await();
    }
  }

  private UnaryOperator<NodeSettings.Builder> settings() {
    AckLayout layout = ackLayout();
    UnaryOperator<NodeSettings.Builder> settings =
        node ->
            node.tokenWatchdogMillis(watchdogMillis)
                .minFrameIntervalMicros((int) Math.round(frameIntervalMillis * 1000))
                .ackLayout(layout);
    try {
      settings.apply(NodeSettings.builder(1)).build();
    } catch (IllegalArgumentException e) {
      throw CommandException.badInput(
          e.getMessage() + "; check --token-watchdog and --min-frame-interval.");
    }
    return settings;
  }

  private AckLayout ackLayout() {
    Set<String> changes = new HashSet<>(ackChanges);
    AckLayout layout =
        new AckLayout(
            AckLayout.ASSUMED.flag() << (changes.remove("other-flag") ? 1 : 0),
            !changes.remove("after-data"),
            !changes.remove("not-counted"),
            changes.remove("status-first")
                ? AckLayout.Order.SPARE_STATUS_CODE
                : AckLayout.Order.CODE_SPARE_STATUS);
    if (!changes.isEmpty()) {
      throw CommandException.badInput(
          "--ack-layout takes other-flag, after-data, not-counted and status-first, not "
              + changes);
    }
    return layout;
  }
}
