package flnet.gateway.dist.bench;

import flnet.gateway.core.history.Archive;
import flnet.gateway.dist.UaClient;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;

/**
 * 10,000 alarms that one round of the ring raises, on their way to a client and into the event
 * history.
 */
final class AlarmStorm {
  private static final int ALARMS = 10_000;
  private static final int WORDS = ALARMS / 2;
  private static final List<String> FIELDS =
      List.of(
          "SourceName",
          "ActiveState/Id",
          "EventId",
          "EventType",
          "SourceNode",
          "Time",
          "Message",
          "Severity",
          "ConditionName",
          "Retain",
          "AckedState/Id",
          "EnabledState/Id",
          "Quality",
          "Comment");

  private AlarmStorm() {}

  static void run(Bench bench) throws Exception {
    // Each word has a number's alarm and a bit's, and counting from 0 to 1 raises both.
    String tags =
        IntStream.range(0, WORDS)
            .mapToObj(
                word ->
                    "W%d { area = 2, word = %1$d, alarm { high = 0.5 } }\nB%1$d { area = 2, word = %1$d, bit = 0, alarm {} }\n"
                        .formatted(word))
            .collect(Collectors.joining());
    try (Gateway gateway = new Gateway(68, tags)) {
      gateway.start();
      try (Ring ring = new Ring(8, 4, 1000);
          UaClient client = new UaClient(gateway.port)) {
        ring.pause(200);
        ring.compare(Duration.ZERO);
        client.awaitValue("line/Tags/B" + (WORDS - 1) + "/Alarm/Quality", StatusCode.GOOD);
        Set<Object> raised = ConcurrentHashMap.newKeySet();
        AtomicLong lastNanos = new AtomicLong();
        client.onEvents(
            FIELDS,
            fields -> {
              if (Objects.equals(fields[1].value(), true) && raised.add(fields[0].value())) {
                lastNanos.set(System.nanoTime());
              }
            });
        bench.warmUp(10);
        ring.report();

        long start = System.nanoTime();
        ring.change(WORDS, Duration.ofMinutes(30));
        Thread.sleep(10_000);
        Ring.Figures figures = ring.report();
        bench.report.atMost("Rounds in which words changed", figures.changes(), "", 1);
        bench.report.atLeast("Alarms delivered", raised.size(), "", ALARMS);
        bench.report.figure(
            "Time until the client had the last", (lastNanos.get() - start) / 1e6, "ms");
        bench.report.atLeast("Events in the history", stored(gateway.history()), "", ALARMS);
        bench.report.figure("Tokens missed, C", figures.reference().missed(), "");
        bench.report.atMost(
            "Tokens missed, gateway", figures.gateway().missed(), "", figures.reference().missed());
      }
    }
  }

  private static int stored(Path folder) {
    try (Archive archive = new Archive(folder, 0)) {
      return (int)
          archive.events(0, 0, true, 2 * ALARMS).stream()
              .filter(
                  event ->
                      new String(event.data(), StandardCharsets.ISO_8859_1).contains("line/Tags/"))
              .count();
    }
  }
}
