package flnet.gateway.app;

import flnet.gateway.app.capture.DecodeCommand;
import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.config.CheckCommand;
import flnet.gateway.app.demo.DemoCommand;
import flnet.gateway.app.demo.SimulateCommand;
import flnet.gateway.app.scan.ScanCommand;
import flnet.gateway.app.security.CertCommand;
import flnet.gateway.app.security.UserCommand;
import flnet.gateway.app.service.RunCommand;
import flnet.gateway.app.taglist.TagsCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The command line. */
@Command(
    name = "flnet-gateway",
    description = "Joins an FL-net (OPCN-2) ring and serves it over OPC UA.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    subcommands = {
      RunCommand.class,
      CheckCommand.class,
      DemoCommand.class,
      SimulateCommand.class,
      ScanCommand.class,
      DecodeCommand.class,
      TagsCommand.class,
      UserCommand.class,
      CertCommand.class
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    System.exit(commandLine().execute(args));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Main())
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> {
              if (failure instanceof CommandException known) {
                command.getErr().println(known.getMessage());
                return known.exitStatus();
              }
              throw failure;
            });
  }
}
