package flnet.gateway.app;

import flnet.gateway.app.cli.StopSignal;
import flnet.gateway.app.log.LogSetup;
import java.util.stream.Stream;

/** The entry points that procrun calls, on two threads of one JVM. */
public final class WindowsService {
  private WindowsService() {}

  /**
   * Runs the gateway until {@link #stop}. On a failure it exits the JVM with the status of {@code
   * run}, which makes Windows restart the service.
   *
   * @param args the configuration file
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

  /** Makes {@link #start} return, within 5 seconds. */
  public static void stop(String[] args) {
    StopSignal.install().request();
  }
}
