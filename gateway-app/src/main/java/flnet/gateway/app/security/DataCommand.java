package flnet.gateway.app.security;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.cli.StandardOutput;
import flnet.gateway.app.config.ConfigOption;
import flnet.gateway.app.config.GatewayConfig;
import java.io.IOException;
import java.io.PrintWriter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that works on the data folder of a configuration. */
abstract class DataCommand implements Runnable {
  @Mixin private ConfigOption config;
  @Spec private CommandSpec spec;

  /** Throws {@link IllegalArgumentException} for bad input. Messages are for the user. */
  abstract void run(GatewayConfig config, PrintWriter out) throws IOException;

  @Override
  public final void run() {
    GatewayConfig loaded = config.load();
    PrintWriter out = spec.commandLine().getOut();
    try {
      run(loaded, out);
      StandardOutput.finish(out);
    } catch (IllegalArgumentException e) {
      throw CommandException.badInput(String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw CommandException.failure(String.valueOf(e.getMessage()));
    } finally {
      out.flush();
    }
  }
}
