package flnet.gateway.app.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.AppenderBase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.LoggerFactory;

class LoggingTest {
  private static final String OURS = "flnet.gateway.app.Example";

  private final LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
  private final List<String> seen = Collections.synchronizedList(new ArrayList<>());
  private final AtomicLong nanos = new AtomicLong();
  @TempDir Path folder;

  @Test
  void textCannotForgeALineOrDriveTheTerminal() {
    String name = "プレス\r\n2026 INFO x" + (char) 0x1b + "[2J" + (char) 0x2028 + (char) 0x202e;

    assertThat(LogLine.brief(event(OURS, name, null)))
        .hasLineCount(1)
        .contains("INFO  プレス\\u000d\\n2026 INFO x\\u001b[2J\\u2028\\u202e");
    assertThat(LogLine.audit(event(OURS, name, null))).hasLineCount(1);
  }

  @Test
  void aStackTraceIsIndentedInTheFileAndLeftOffTheConsole() {
    ILoggingEvent event = event(OURS, "Failed", new IOException("disk\n2026 INFO forged"));

    assertThat(LogLine.brief(event)).hasLineCount(1).contains("Failed: disk\\n2026");
    assertThat(LogLine.full(event).lines().skip(1))
        .anyMatch(line -> line.contains("at flnet.gateway.app.log.LoggingTest"))
        .allMatch(line -> line.startsWith("    "));
  }

  @Test
  void cutsALongMessage() {
    assertThat(LogLine.brief(event(OURS, "x".repeat(1 << 20), null))).hasSizeBetween(4096, 4200);
  }

  @Test
  void limitsRepeatsAndCountsThem() {
    LimitedLog limit = started(new LimitedLog(this::see, nanos::get));
    for (int i = 0; i < 25; i++) {
      limit.doAppend(event(OURS, "Again", null));
    }
    limit.doAppend(event(OURS, "Other", null));
    nanos.set(TimeUnit.SECONDS.toNanos(60));
    limit.doAppend(event(OURS, "Again", null));

    assertThat(seen)
        .hasSize(14)
        .endsWith(
            "Leaving out repeats for up to a minute: Again",
            "Other",
            "15 lines like the next were left out",
            "Again");
  }

  @ParameterizedTest
  @CsvSource({"org.eclipse.milo.Session, 11", "flnet.gateway.core.ring.Node, 30", OURS + ", 30"})
  void limitsALibraryWhateverItSays(String logger, int lines) {
    LimitedLog limit = started(new LimitedLog(this::see, nanos::get));
    for (int i = 0; i < 30; i++) {
      limit.doAppend(event(logger, "Number " + i, null));
    }

    assertThat(seen).hasSize(lines);
  }

  @Test
  void aStalledOutputLosesLinesAndHoldsUpNobody() {
    CompletableFuture<Boolean> cleared = new CompletableFuture<>();
    LogQueue queue = new LogQueue();
    queue.startWith(
        started(
            new AppenderBase<ILoggingEvent>() {
              @Override
              protected void append(ILoggingEvent event) {
                cleared.orTimeout(30, TimeUnit.SECONDS).join();
                see(event);
              }
            }));
    int sent = 3 * LogQueue.CAPACITY;
    for (int i = 0; i < sent; i++) {
      queue.doAppend(event(OURS, "Line", null));
    }
    assertThat(cleared.complete(true)).isTrue();
    await().until(() -> queue.getNumberOfElementsInQueue() == 0);
    queue.doAppend(event(OURS, "Last", null));
    await().until(() -> seen.contains("Last"));
    queue.stop();

    int lost =
        List.copyOf(seen).stream()
            .filter(line -> line.contains("were lost"))
            .mapToInt(line -> Integer.parseInt(line.substring(0, line.indexOf(' '))))
            .sum();
    assertThat(lost).isPositive().isEqualTo(sent - Collections.frequency(seen, "Line"));
  }

  @Test
  void rotatesAndKeepsOnlyTheNewestFiles() {
    LogFile file = file(folder.resolve("a.log"));
    for (int i = 1; i <= 7; i++) {
      file.doAppend(event(OURS, "line" + i, null));
    }

    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("a.log", "a.log.1", "a.log.2");
    assertThat(folder.resolve("a.log")).hasContent("line7");
    assertThat(folder.resolve("a.log.1")).hasContent("line5\nline6");
    assertThat(folder.resolve("a.log.2")).hasContent("line3\nline4");
  }

  @Test
  void handsOverWhatItCannotWriteAndRecoversAtOnce() throws IOException {
    Path obstacle = Files.createFile(folder.resolve("logs"));
    LogFile file = file(obstacle.resolve("a.log"));
    file.doAppend(event(OURS, "one", null));
    file.doAppend(event(OURS, "two", null));
    Files.delete(obstacle);
    file.doAppend(event(OURS, "three", null));

    assertThat(seen)
        .hasSize(3)
        .endsWith("one", "two")
        .first()
        .asString()
        .startsWith("Cannot write");
    assertThat(obstacle.resolve("a.log"))
        .content()
        .contains("2 lines could not be written")
        .endsWith("three\n");
  }

  private LogFile file(Path path) {
    return started(
        new LogFile(
            path, new LogFile.Rotation(12, 2), event -> event.getMessage() + "\n", this::see));
  }

  private void see(ILoggingEvent event) {
    seen.add(event.getFormattedMessage());
  }

  private <A extends Appender<ILoggingEvent>> A started(A appender) {
    appender.setContext(context);
    appender.start();
    return appender;
  }

  private ILoggingEvent event(String logger, String text, Throwable thrown) {
    return new LoggingEvent("", context.getLogger(logger), Level.INFO, text, thrown, null);
  }
}
