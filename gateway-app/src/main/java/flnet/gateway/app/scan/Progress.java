package flnet.gateway.app.scan;

import java.io.PrintWriter;
import java.net.Inet4Address;

/** Shows how far a scan is: in place on a terminal, and else as a line now and then. */
final class Progress {
  private static final int SECONDS_BETWEEN_LINES = 10;

  private final PrintWriter err;
  private final int seconds;

  // Some newer Javas have a console without a terminal, which costs only a few carriage returns.
  @SuppressWarnings("SystemConsoleNull")
  private final boolean terminal = System.console() != null;

  private int shownNodes = -1;

  Progress(PrintWriter err, Inet4Address address, int seconds) {
    this.err = err;
    this.seconds = seconds;
    err.println(
        "Listening at " + address.getHostAddress() + " for " + seconds + " s. Nothing is sent.");
  }

  void show(int second, Survey survey) {
    int nodes = survey.nodes().size();
    String line =
        second
            + " of "
            + seconds
            + " s: "
            + nodes
            + (nodes == 1 ? " node, " : " nodes, ")
            + survey.frames()
            + " frames";
    if (terminal) {
      err.print("\r" + line);
      err.flush();
    } else if (nodes != shownNodes || second % SECONDS_BETWEEN_LINES == 0) {
      err.println(line);
    }
    shownNodes = nodes;
  }

  void end() {
    if (terminal) {
      err.println();
    }
    err.println();
  }
}
