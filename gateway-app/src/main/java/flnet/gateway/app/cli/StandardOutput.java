package flnet.gateway.app.cli;

import flnet.gateway.core.Internal;
import java.io.PrintWriter;

/** Checks that a command's result was written, since {@code System.out} hides write errors. */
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
