package flnet.gateway.dist;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.awaitility.core.ConditionTimeoutException;

/** A process that a test started. Closing it ends it, by its id. */
public final class Launched implements AutoCloseable {
  /** Long enough for a JVM to start on a busy machine. Only a failing test waits this long. */
  public static final Duration PATIENCE = Duration.ofMinutes(2);

  /** How a process ended, and what it printed. */
  public record Result(int status, String out, String err) {
    /** Its standard output, after checking that it succeeded. */
    public String orFail() {
      assertThat(status).as("exit status, after%n%s%s", out, err).isZero();
      return out;
    }
  }

  private final Path out;
  private final Path err;
  private final Process process;

  Launched(ProcessBuilder builder, String input) {
    try {
      out = Files.createTempFile("flnet-test", ".out");
      err = Files.createTempFile("flnet-test", ".err");
      process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      try (OutputStream in = process.getOutputStream()) {
        in.write(input.getBytes(UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public long pid() {
    return process.pid();
  }

  /** The process in which a gateway with one network runs its ring. */
  public ProcessHandle ringProcess() {
    return process.children().findFirst().orElseThrow();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  /** Standard output so far, then standard error, which has the log. */
  public String output() {
    return read(out) + read(err);
  }

  /** The lines of {@link #output} that contain the text. */
  public List<String> lines(String text) {
    return output().lines().filter(line -> line.contains(text)).toList();
  }

  /** Waits for a line that contains the text, and returns it. */
  public String awaitLine(String text) {
    return awaitLine(text, 1);
  }

  /** Waits for the nth line that contains the text, counting from 1, and returns it. */
  public String awaitLine(String text, int nth) {
    waitUntil(() -> !isAlive() || lines(text).size() >= nth, "print \"" + text + "\"");
    List<String> found = lines(text);
    assertThat(found)
        .withFailMessage(() -> "It ended without printing \"" + text + "\":\n" + output())
        .hasSizeGreaterThanOrEqualTo(nth);
    return found.get(nth - 1);
  }

  /** Sends a signal, such as HUP, STOP or CONT. */
  public void signal(String name) {
    Launcher.of("sh", "-c", "kill -s \"$0\" \"$1\"", name, pid()).run().orFail();
  }

  /** Sends SIGTERM and waits for the end. */
  public Result stop() {
    process.destroy();
    return awaitExit();
  }

  /** Sends SIGKILL and waits for the end. */
  public Result kill() {
    process.destroyForcibly();
    return awaitExit();
  }

  public Result awaitExit() {
    waitUntil(() -> !isAlive(), "end");
    return new Result(process.exitValue(), read(out), read(err));
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().completeOnTimeout(process, 6, TimeUnit.SECONDS).join();
    process.destroyForcibly().onExit().join();
    out.toFile().delete();
    err.toFile().delete();
  }

  private void waitUntil(Callable<Boolean> condition, String what) {
    try {
      await().atMost(PATIENCE).pollInterval(Duration.ofMillis(50)).until(condition);
    } catch (ConditionTimeoutException e) {
      throw new AssertionError("It did not " + what + ":\n" + output(), e);
    }
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
