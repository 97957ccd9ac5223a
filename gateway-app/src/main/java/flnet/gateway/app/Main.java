package flnet.gateway.app;

import flnet.gateway.app.backup.BackupCommand;
import flnet.gateway.app.backup.RestoreCommand;
import flnet.gateway.app.capture.DecodeCommand;
import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.cli.CompletionCommand;
import flnet.gateway.app.cli.Version;
import flnet.gateway.app.config.CheckCommand;
import flnet.gateway.app.config.EdsCommand;
import flnet.gateway.app.control.ReloadCommand;
import flnet.gateway.app.control.StatusCommand;
import flnet.gateway.app.demo.DemoCommand;
import flnet.gateway.app.demo.SimulateCommand;
import flnet.gateway.app.history.HistoryCommand;
import flnet.gateway.app.scan.ScanCommand;
import flnet.gateway.app.security.CertCommand;
import flnet.gateway.app.security.UserCommand;
import flnet.gateway.app.service.PrepareCommand;
import flnet.gateway.app.service.RunCommand;
import flnet.gateway.app.service.SupportCommand;
import flnet.gateway.app.taglist.TagsCommand;
import java.io.PrintWriter;
import java.util.List;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code flnet-gateway} program, which runs the command that its arguments name. */
@Command(
    name = "flnet-gateway",
    description = "Joins an FL-net (OPCN-2) ring and serves it over OPC UA.",
    mixinStandardHelpOptions = true,
    versionProvider = Version.class,
    scope = CommandLine.ScopeType.INHERIT)
public final class Main {
  private static final String FOOTER =
      "%nTo try it without hardware: flnet-gateway demo%n"
          + "Each command has its own --help.%n"
          + "Exit status: 0 success, 1 failure at run time, 2 bad usage or configuration.%n";

  private static final List<Class<?>> COMMANDS =
      List.of(
          RunCommand.class,
          CheckCommand.class,
          StatusCommand.class,
          ReloadCommand.class,
          DemoCommand.class,
          SimulateCommand.class,
          ScanCommand.class,
          DecodeCommand.class,
          TagsCommand.class,
          HistoryCommand.class,
          EdsCommand.class,
          UserCommand.class,
          CertCommand.class,
          BackupCommand.class,
          RestoreCommand.class,
          SupportCommand.class,
          CompletionCommand.class,
          PrepareCommand.class);

  private Main() {}

  /**
   * Runs one command and then exits the JVM, with status 0 for success, 1 for a failure at run
   * time, or 2 for bad usage or a bad configuration.
   *
   * @param args the command and its options, such as {@code run --config gateway.conf}
   */
  public static void main(String[] args) {
    System.exit(execute(args));
  }

  /** Runs one command and returns its exit status. */
  static int execute(String... args) {
    // For run, picocli is given no other command. Building them all takes a tenth of the start
    // time, and a restart is an outage.
    CommandLine command =
        args.length > 0 && args[0].equals("run")
            ? commandLine(List.of(RunCommand.class))
            : commandLine();
    try {
      return command.execute(args);
    } catch (LinkageError | AssertionError | StackOverflowError e) {
      // Picocli passes only Exceptions to its handler, and lets Errors through.
      return failed(e, command);
    }
  }

  static CommandLine commandLine() {
    return commandLine(COMMANDS);
  }

  private static CommandLine commandLine(List<Class<?>> commands) {
    CommandLine main = new CommandLine(new Main());
    commands.forEach(main::addSubcommand);
    main.setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((mistake, args) -> misused(mistake))
        .setExecutionExceptionHandler((failure, command, parsed) -> failed(failure, command));
    main.getHelpSectionMap()
        .put(UsageMessageSpec.SECTION_KEY_FOOTER, help -> help.createHeading(FOOTER));
    return main;
  }

  private static int misused(ParameterException mistake) {
    CommandLine command = mistake.getCommandLine();
    PrintWriter err = command.getErr();
    // A command that only groups others takes no arguments, so all that it can lack is one of
    // those.
    if (!command.getSubcommands().isEmpty()
        && mistake.getClass() == ParameterException.class
        && mistake.getArgSpec() == null) {
      command.usage(err);
    } else {
      err.println(mistake.getMessage());
      UnmatchedArgumentException.printSuggestions(mistake, err);
      err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return ExitCode.USAGE;
  }

  private static int failed(Throwable failure, CommandLine command) {
    if (failure instanceof CommandException known) {
      command.getErr().println(known.getMessage());
      return known.exitStatus();
    }
    // The console gets one line of this, and gateway.log the stack trace.
    LoggerFactory.getLogger(Main.class)
        .error("Unexpected {}", failure.getClass().getSimpleName(), failure);
    return ExitCode.SOFTWARE;
  }
}
