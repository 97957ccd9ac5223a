package flnet.gateway.app.cli;

import flnet.gateway.core.Internal;
import java.util.List;
import java.util.stream.Stream;

/** Ends a command with a message for the user, which names the cause and the fix. */
@Internal
public final class CommandException extends RuntimeException {
  private final int exitStatus;

  private CommandException(String message, int exitStatus) {
    super(message, null, false, false);
    this.exitStatus = exitStatus;
  }

  /** Something went wrong at run time: exit status 1. */
  public static CommandException failure(String message) {
    return new CommandException(message, 1);
  }

  /** The command line or a file is wrong: exit status 2. */
  public static CommandException badInput(String message) {
    return new CommandException(message, 2);
  }

  /** A file is wrong in several ways, each of which has a line: exit status 2. */
  public static CommandException badInput(List<String> lines) {
    return badInput(String.join(System.lineSeparator(), lines));
  }

  /** As the other method for several faults, with a last line that says what came of them. */
  public static CommandException badInput(List<String> errors, String outcome) {
    return badInput(Stream.concat(errors.stream(), Stream.of(outcome)).toList());
  }

  public int exitStatus() {
    return exitStatus;
  }
}
