package flnet.gateway.app.cli;

import flnet.gateway.core.Internal;
import java.io.PrintWriter;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code completion} command. The build runs it to make the scripts that the packages hold. */
@Command(
    name = "completion",
    description = {
      "Prints a script with which a shell completes commands and options.",
      "Try it with: source <(flnet-gateway completion bash)"
    })
@Internal
public final class CompletionCommand implements Runnable {
  /** Picocli's script for bash serves zsh too. */
  enum Shell {
    BASH,
    ZSH,
    POWERSHELL
  }

  /**
   * Offers the words that may follow the commands typed so far. With none to offer, PowerShell
   * completes file names.
   */
  private static final String POWERSHELL =
      """
      # Completion of flnet-gateway's commands and options. Load this file from $PROFILE.
      Register-ArgumentCompleter -Native -CommandName flnet-gateway, flnet-gateway.bat -ScriptBlock {
        param($typed, $line, $cursor)
        $words = @{
      %s  }
        $command = 'flnet-gateway'
        foreach ($element in $line.CommandElements | Select-Object -Skip 1) {
          if ($element.Extent.EndOffset -lt $cursor -and $words.ContainsKey("$command $element")) {
            $command = "$command $element"
          }
        }
        $words[$command] | Where-Object { $_.StartsWith($typed) -and ($typed -or -not $_.StartsWith('-')) }
      }
      """;

  @Parameters(
      paramLabel = "SHELL",
      arity = "0..1",
      description = "bash, zsh or powershell. Default: bash.")
  private Shell shell = Shell.BASH;

  @Spec private CommandSpec spec;

  @Override
  public void run() {
    CommandSpec root = spec.root();
    PrintWriter out = spec.commandLine().getOut();
    out.print(
        shell == Shell.POWERSHELL
            ? POWERSHELL.formatted(words(root))
            : AutoComplete.bash(root.name(), root.commandLine()));
    StandardOutput.finish(out);
  }

  /**
   * Returns a line of PowerShell for a command and for each below it, with the words that may
   * follow.
   */
  private static String words(CommandSpec command) {
    String own =
        Stream.concat(
                command.subcommands().keySet().stream(),
                command.options().stream()
                    .filter(option -> !option.hidden())
                    .map(OptionSpec::longestName))
            .sorted()
            .map(word -> "'" + word + "'")
            .collect(Collectors.joining(", "));
    return "    '"
        + command.qualifiedName()
        + "' = "
        + own
        + "\n"
        + command.subcommands().values().stream()
            .map(inner -> words(inner.getCommandSpec()))
            .collect(Collectors.joining());
  }
}
