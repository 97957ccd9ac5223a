package flnet.gateway.app.cli;

import flnet.gateway.core.Internal;
import java.io.PrintWriter;

/** Standard output hides its failures, so a command that prints a result has to ask. */
@Internal
public final class StandardOutput {
  private StandardOutput() {}

  /** Flushes a writer over standard output, and ends the command if any of its text was lost. */
  public static void finish(PrintWriter out) {
    if (out.checkError() || System.out.checkError()) {
      throw CommandException.failure(
          "The output is incomplete, since it could not be written. Check that its disk has room, and that its pipe stays open.");
    }
  }
}
