package flnet.gateway.app.config;

import flnet.gateway.app.cli.Plural;
import flnet.gateway.app.cli.StandardOutput;
import flnet.gateway.app.config.text.Literals;
import flnet.gateway.core.Internal;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.transport.NetworkSettings;
import flnet.gateway.core.wire.Port;
import java.io.PrintWriter;
import java.net.Inet4Address;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code check} command. */
@Command(
    name = "check",
    description = "Reports every error of a configuration. Touches no network.")
@Internal
public final class CheckCommand implements Runnable {
  private static final int MAX_LISTED = 20;

  @Option(
      names = "--tags",
      description =
          "Lists every tag with its address. Otherwise only the first "
              + MAX_LISTED
              + " with a PLC's address are listed.")
  private boolean allTags;

  @Mixin private ConfigOption file;
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    GatewayConfig config = file.load();
    config.warnings().forEach(spec.commandLine().getErr()::println);
    // A running gateway warns only of a slave that is there, so these are not among its warnings.
    config.networks().stream()
        .flatMap(network -> FixedZoneCheck.warnings(network).stream())
        .forEach(warning -> spec.commandLine().getErr().println(file.file() + ": " + warning));
    PrintWriter out = spec.commandLine().getOut();
    out.println(file.file() + ": OK");
    for (NetworkConfig network : config.networks()) {
      out.println("  " + summary(network));
      listRemoteIo(network.settings(), out);
      list(network.tags().tags(), out);
    }
    if (config.mqtt().isPresent()) {
      MqttSummary.print(config, file.file(), spec.commandLine());
    }
    if (config.ethernetIp().isPresent()) {
      EthernetIpSummary.print(config, out);
    }
    boolean missing = Files.notExists(config.dataDir());
    out.println(
        "  The data folder is "
            + config.dataDir()
            + (missing ? ", which does not exist yet." : "."));
    StandardOutput.finish(out);
  }

  static String listed(Set<Inet4Address> addresses) {
    return addresses.stream()
        .map(Inet4Address::getHostAddress)
        .sorted()
        .collect(Collectors.joining(", "));
  }

  private static void listRemoteIo(NetworkSettings network, PrintWriter out) {
    for (Slave slave : network.node().slaves()) {
      Allocation at = slave.allocation();
      out.println(
          "    Slave "
              + slave.name()
              + ": node "
              + slave.node()
              + ", "
              + (at.flexible() ? "flexible, " : "fixed, ")
              + slave.type()
              + ", "
              + (slave.isDriven() ? "run = " + Literals.key(slave.control()) : "watched"));
      out.println("      inputs " + at.inputs() + ", input status " + at.inputStatus());
      out.println("      outputs " + at.outputs() + ", output status " + at.outputStatus());
    }
    if (!network.commandTools().isEmpty()) {
      out.println(
          "    The command server on port "
              + Port.COMMANDS
              + " serves "
              + listed(network.commandTools()));
    }
  }

  private void list(List<Tag> tags, PrintWriter out) {
    List<Tag> chosen = tags.stream().filter(tag -> allTags || !tag.at().isEmpty()).toList();
    int shown = allTags ? chosen.size() : Math.min(MAX_LISTED, chosen.size());
    for (Tag tag : chosen.subList(0, shown)) {
      out.println(
          "    " + tag.pathText() + ": " + tag.format().type().key() + " at " + tag.addressText());
    }
    if (shown < chosen.size()) {
      out.println(
          "    and "
              + (chosen.size() - shown)
              + " more with a PLC's address; --tags lists them all");
    }
  }

  private static String summary(NetworkConfig network) {
    NodeSettings node = network.settings().node();
    String address = network.settings().address().getHostAddress();
    int tags = network.tags().tags().size();
    String role =
        node.monitor()
            ? "monitor at " + address + ", sends nothing"
            : "node "
                + node.node()
                + " at "
                + address
                + ", sends "
                + node.area1()
                + " of area 1 and "
                + node.area2()
                + " of area 2";
    return network.name() + ": " + role + "; " + Plural.counted(tags, "tag");
  }
}
