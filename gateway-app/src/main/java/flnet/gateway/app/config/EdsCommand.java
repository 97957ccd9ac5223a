package flnet.gateway.app.config;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.cli.StandardOutput;
import flnet.gateway.core.Internal;
import flnet.gateway.enip.Eds;
import java.io.PrintWriter;
import java.time.LocalDateTime;
import java.time.ZoneId;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The {@code eds} command. */
@Command(
    name = "eds",
    description =
        "Prints the EDS file of the EtherNet/IP adapter, for a scanner's software. Touches no network.")
@Internal
public final class EdsCommand implements Runnable {
  @Mixin private ConfigOption file;
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    GatewayConfig config = file.load();
    if (config.ethernetIp().isEmpty()) {
      throw CommandException.badInput(
          file.file()
              + " has no block ethernet-ip, so there is no adapter to describe. Add one; docs/ethernet-ip.md shows how.");
    }
    PrintWriter out = spec.commandLine().getOut();
    out.print(Eds.of(config.ethernetIp().get(), LocalDateTime.now(ZoneId.systemDefault())));
    StandardOutput.finish(out);
  }
}
