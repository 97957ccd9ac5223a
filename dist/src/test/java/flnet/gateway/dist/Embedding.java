package flnet.gateway.dist;

import flnet.gateway.app.WindowsService;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.FastThreadLocalThread;
import io.netty.util.internal.InternalThreadLocalMap;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Runs the built install's jars inside a JVM that does something to them once a file appears. */
final class Embedding {
  private Embedding() {}

  static Launcher launcher() {
    Path tests = Launcher.INSTALL.resolveSibling("test-classes");
    return Launcher.of(
        Path.of(System.getProperty("java.home"), "bin", "java"),
        "--enable-native-access=ALL-UNNAMED",
        "-Dsun.misc.unsafe.memory.access=allow",
        "-cp",
        Launcher.INSTALL.resolve("lib") + "/*" + File.pathSeparator + tests,
        Embedding.class.getName());
  }

  /** Arguments: "stop" or "end-ring-thread", the configuration file, and the file to wait for. */
  public static void main(String[] args) {
    Thread outsider =
        new Thread(
            () -> {
              while (!Files.exists(Path.of(args[2]))) {
                LockSupport.parkNanos(50_000_000);
              }
              if (args[0].equals("stop")) {
                WindowsService.stop(new String[0]);
              } else {
                endRingThread();
              }
            });
    outsider.setDaemon(true);
    outsider.start();
    WindowsService.start(new String[] {args[1]});
    System.out.println("start returned");
  }

  /**
   * The product has no switch for this, but Netty keeps a thread's loop among its thread locals.
   */
  private static void endRingThread() {
    InternalThreadLocalMap locals =
        Thread.getAllStackTraces().keySet().stream()
            .filter(thread -> thread.getName().startsWith("line1-ring"))
            .map(thread -> ((FastThreadLocalThread) thread).threadLocalMap())
            .findFirst()
            .orElseThrow();
    for (int i = 0; i <= InternalThreadLocalMap.lastVariableIndex(); i++) {
      if (locals.indexedVariable(i) instanceof EventLoop loop) {
        loop.shutdownGracefully(0, 0, TimeUnit.SECONDS).syncUninterruptibly();
      }
    }
  }
}
