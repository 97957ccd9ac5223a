package flnet.gateway.core.transport;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Starts the JVM of a {@link RingProcess}, with the Java and the class path of this one. */
final class RingJvm {
  /** The environment variable that holds further options, separated by spaces. */
  static final String OPTIONS_VARIABLE = "FLNET_RING_OPTS";

  private static final List<String> OPTIONS =
      List.of(
          // With next to no garbage, the simplest collector pauses least. The concurrent ones have
          // spin locks, on which a real-time thread can starve the very thread that holds them.
          "-XX:+UseSerialGC",
          "-Xmn4m",
          "-Xms12m",
          // The heap grows only if thousands of large writes wait together.
          "-Xmx384m",
          "-XX:MetaspaceSize=64m",
          "-XX:+ExitOnOutOfMemoryError",
          // Code that runs only during the start is not worth compiling. A slow ring runs little
          // code, so the code of its thread is compiled far sooner than the rest.
          "-XX:CompileThresholdScaling=5",
          "-XX:CompileCommand=quiet",
          "-XX:CompileCommand=CompileThresholdScaling,io.netty.*::*,0.04",
          "-XX:CompileCommand=CompileThresholdScaling,flnet.gateway.core.*::*,0.04",
          // The JVM's shared file of performance counters can prolong a pause while the disk is
          // slow.
          "-XX:+PerfDisableSharedMem",
          // Standard output is the pipe, so nothing else may be printed there.
          "-XX:+DisplayVMOutputToStderr",
          "-Xlog:disable",
          "-Dslf4j.provider=org.slf4j.helpers.NOP_FallbackServiceProvider",
          "-Dslf4j.internal.verbosity=ERROR",
          "-Djava.net.preferIPv4Stack=true",
          "--enable-native-access=ALL-UNNAMED",
          "-Dsun.misc.unsafe.memory.access=allow",
          // Otherwise Netty looks for a hardware address, and complains on a host that has none.
          "-Dio.netty.machineId=02:00:00:00:00:01",
          "-Dio.netty.leakDetection.level=disabled",
          "-Dio.netty.allocator.maxOrder=4",
          // Netty then uses a timer descriptor that stays set, instead of a timeout that each
          // wake-up must cancel.
          "-Dio.netty.channel.epoll.epollWaitThreshold=0");

  /** This JVM's options that start with one of these hold for the ring process too. */
  private static final List<String> INHERITED =
      List.of(
          "-Dflnet.",
          "-Dio.netty.transport.",
          "-Dio.netty.native.",
          "-Djna.",
          "-Djava.io.tmpdir=",
          "-XX:SharedArchiveFile=",
          "-XX:+UnlockDiagnosticVMOptions",
          "-XX:ArchiveRelocationMode=",
          "-XX:+UnlockExperimentalVMOptions",
          "-XX:TrimNativeHeapInterval=");

  private RingJvm() {}

  /** Starts the process. The network's name is passed only so that a list of processes shows it. */
  static Process start(String network) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(OPTIONS);
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> INHERITED.stream().anyMatch(option::startsWith))
        .forEach(command::add);
    Stream.of(System.getenv().getOrDefault(OPTIONS_VARIABLE, "").split("\\s+"))
        .filter(option -> !option.isEmpty())
        .forEach(command::add);
    command.addAll(
        List.of(
            "-cp", System.getProperty("java.class.path"), RingProcess.class.getName(), network));
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    // These variables would give the ring process this JVM's heap size, collector and agents.
    builder
        .environment()
        .keySet()
        .removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
    try {
      return builder.start();
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot start the ring process of "
              + network
              + " ("
              + e.getMessage()
              + "). Check that this user may run Java, and the limits on processes and memory.",
          e);
    }
  }
}
