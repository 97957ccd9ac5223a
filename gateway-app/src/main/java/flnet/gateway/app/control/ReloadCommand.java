package flnet.gateway.app.control;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.cli.StandardOutput;
import flnet.gateway.app.config.ConfigOption;
import flnet.gateway.core.Internal;
import java.io.PrintWriter;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The {@code reload} command. */
@Command(
    name = "reload",
    description = {
      "Has the running gateway read its tags again, without leaving the ring.",
      "It says how many were added, changed and removed. A file with errors changes nothing."
    })
@Internal
public final class ReloadCommand implements Runnable {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  @Mixin private ConfigOption config;
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    ControlClient client = new ControlClient(config.file());
    ReloadReport report =
        client
            .ask(ControlServer.RELOAD, ReloadReport.class, PATIENCE)
            .orElseThrow(client::notRunning);
    if (!report.errors().isEmpty()) {
      throw CommandException.badInput(
          report.errors(), "Nothing was reloaded; the gateway goes on as it was.");
    }
    report.warnings().forEach(spec.commandLine().getErr()::println);
    PrintWriter out = spec.commandLine().getOut();
    report.changes().forEach(out::println);
    StandardOutput.finish(out);
  }
}
