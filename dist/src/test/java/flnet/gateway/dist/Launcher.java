package flnet.gateway.dist;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * How to start a program: by default, the install that this build made.
 *
 * <pre>{@code
 * try (Launched gateway = Launcher.built().start("run", "--config", file)) {
 *   gateway.awaitLine("is running");
 * }
 * }</pre>
 */
public record Launcher(List<String> command, Map<String, String> environment, Path folder) {
  /** dist/target/flnet-gateway. */
  public static final Path INSTALL =
      Path.of(System.getProperty("install.folder", "target/flnet-gateway")).toAbsolutePath();

  /** The built bin/flnet-gateway, on the JVM that runs the tests. */
  public static Launcher built() {
    return of(INSTALL.resolve("bin/flnet-gateway"));
  }

  /** Any program, with its first arguments. */
  public static Launcher of(Object... command) {
    return new Launcher(
        words(command), Map.of("JAVA_HOME", System.getProperty("java.home")), Path.of("."));
  }

  public Launcher with(String variable, Object value) {
    Map<String, String> changed = new HashMap<>(environment);
    changed.put(variable, value.toString());
    return new Launcher(command, changed, folder);
  }

  /**
   * Gives it a clock that is set off by what a file holds from second to second, such as {@code
   * -1h}. It needs libfaketime.
   */
  public Launcher withClock(Path offset) {
    return with("LD_PRELOAD", "/usr/$LIB/faketime/libfaketime.so.1")
        .with("FAKETIME_TIMESTAMP_FILE", offset)
        .with("FAKETIME_CACHE_DURATION", 1)
        .with("FAKETIME_DONT_FAKE_MONOTONIC", 1)
        .with("FAKETIME_FORCE_MONOTONIC_FIX", 0);
  }

  public Launcher in(Path workingFolder) {
    return new Launcher(command, environment, workingFolder);
  }

  /** Starts it through a program that execs it, such as {@code ip netns exec NAME}. */
  public Launcher through(Object... wrapper) {
    return new Launcher(joined(words(wrapper), command), environment, folder);
  }

  /** Starts it with an empty standard input. */
  public Launched start(Object... arguments) {
    return startWithInput("", arguments);
  }

  public Launched startWithInput(String input, Object... arguments) {
    ProcessBuilder builder = new ProcessBuilder(joined(command, words(arguments)));
    builder.directory(folder.toFile()).environment().putAll(environment);
    return new Launched(builder, input);
  }

  /** Runs it to its end. */
  public Launched.Result run(Object... arguments) {
    return runWithInput("", arguments);
  }

  public Launched.Result runWithInput(String input, Object... arguments) {
    try (Launched launched = startWithInput(input, arguments)) {
      return launched.awaitExit();
    }
  }

  private static List<String> words(Object... values) {
    return Arrays.stream(values).map(Object::toString).toList();
  }

  private static List<String> joined(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
