package flnet.gateway.app;

import flnet.gateway.app.cli.StopSignal;
import flnet.gateway.app.log.LogSetup;
import java.util.stream.Stream;

/**
 * The entry points of the Windows service. Apache Commons Daemon's procrun calls them on two
 * threads of one JVM.
 */
public final class WindowsService {
  private WindowsService() {}

  /**
   * Runs the gateway until {@link #stop}. On a failure it exits the JVM with the status of {@code
   * run}, which makes Windows restart the service.
   *
   * @param args one element, the path of the configuration file
   */
  public static void start(String[] args) {
    LogSetup.silenceConsole();
    int status =
        Main.execute(
            Stream.concat(Stream.of("run", "--config"), Stream.of(args)).toArray(String[]::new));
    if (status != 0) {
      System.exit(status);
    }
  }

  /**
   * Asks the gateway to stop, and returns at once. Within 5 seconds {@link #start} returns, or else
   * the JVM is halted.
   *
   * @param args ignored
   */
  public static void stop(String[] args) {
    StopSignal.install().request();
  }
}
