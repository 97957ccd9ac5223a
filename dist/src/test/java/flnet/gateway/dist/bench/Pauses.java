package flnet.gateway.dist.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The safepoints of the ring process, in which the ring thread stands still, from its own log. */
final class Pauses {
  private static final Pattern SAFEPOINT =
      Pattern.compile("Safepoint \"(\\w+)\".* Reaching safepoint: (\\d+) ns.* Total: (\\d+) ns");

  private final Path log;
  private int earlierLines;
  private long beganNanos;

  Pauses(Path folder) {
    log = folder.resolve("pauses.log");
  }

  /** The options that make the JVM write the log. */
  String options() {
    return "-Xlog:async -Xlog:safepoint:file=" + log + "::filecount=0";
  }

  /** Leaves out the safepoints so far. */
  void begin() throws IOException {
    earlierLines = Files.readAllLines(log).size();
    beganNanos = System.nanoTime();
  }

  void print(Report report) throws IOException {
    double minutes = (System.nanoTime() - beganNanos) / 60e9;
    List<String> lines = Files.readAllLines(log);
    DoubleSummaryStatistics reaching = new DoubleSummaryStatistics();
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    Map<String, DoubleSummaryStatistics> byKind = new TreeMap<>();
    for (String line : lines.subList(earlierLines, lines.size())) {
      Matcher found = SAFEPOINT.matcher(line);
      if (found.find()) {
        double millis = Long.parseLong(found.group(3)) / 1e6;
        reaching.accept(Long.parseLong(found.group(2)) / 1e6);
        all.accept(millis);
        byKind
            .computeIfAbsent(found.group(1), kind -> new DoubleSummaryStatistics())
            .accept(millis);
      }
    }
    report.figure("Safepoints", all.getCount() / minutes, "/min");
    report.figure("Time in safepoints", all.getSum() / minutes, "ms/min");
    report.figure("  of it, waiting for threads to stop", reaching.getSum() / minutes, "ms/min");
    byKind.forEach(
        (kind, times) ->
            report.figure("Longest of " + times.getCount() + " " + kind, times.getMax(), "ms"));
  }
}
