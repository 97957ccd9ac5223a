package flnet.gateway.app.config;

import flnet.gateway.app.cli.StandardOutput;
import flnet.gateway.core.Internal;
import flnet.gateway.core.ring.NodeSettings;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The {@code check} command. */
@Command(
    name = "check",
    description = "Reports every error of a configuration. Touches no network.")
@Internal
public final class CheckCommand implements Runnable {
  @Mixin private ConfigOption file;
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    GatewayConfig config = file.load();
    config.warnings().forEach(spec.commandLine().getErr()::println);
    PrintWriter out = spec.commandLine().getOut();
    out.println(file.file() + ": OK");
    for (NetworkConfig network : config.networks()) {
      out.println("  " + summary(network));
    }
    StandardOutput.finish(out);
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
    return network.name() + ": " + role + "; " + tags + (tags == 1 ? " tag" : " tags");
  }
}
