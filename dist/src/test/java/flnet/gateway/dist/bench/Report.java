package flnet.gateway.dist.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Prints each figure as it comes, with its target and whether that is met. */
final class Report {
  private boolean allMet = true;

  void machine(boolean quick) throws IOException {
    System.out.printf(
        "%s, %d cores, %.0f GB; Linux %s; Java %s; the ring runs %s%nJAVA_OPTS: %s; load average at the start: %s%n",
        Proc.field(Path.of("/proc/cpuinfo"), "model name").orElse(System.getProperty("os.arch")),
        Runtime.getRuntime().availableProcessors(),
        Proc.megabytes(Path.of("/proc/meminfo"), "MemTotal") / 1000,
        System.getProperty("os.version"),
        Runtime.version(),
        Cable.description(),
        System.getenv().getOrDefault("JAVA_OPTS", "none"),
        Files.readString(Path.of("/proc/loadavg")).split(" ", -1)[0]);
    if (quick) {
      System.out.println("A quick run: too short and too cold for its figures to count.");
    }
  }

  void heading(String name) {
    System.out.printf("%n%s%n", name);
  }

  /** A figure that has no target. */
  void figure(String measure, double value, String unit) {
    print(measure, value, unit, "");
  }

  void atMost(String measure, double value, String unit, double target) {
    judge(measure, value, unit, "at most " + number(target), value <= target);
  }

  void atLeast(String measure, double value, String unit, double target) {
    judge(measure, value, unit, "at least " + number(target), value >= target);
  }

  void failed(Throwable cause) {
    allMet = false;
    System.out.println("  FAILED: " + cause);
  }

  boolean allMet() {
    return allMet;
  }

  private void judge(String measure, double value, String unit, String target, boolean met) {
    allMet &= met;
    print(measure, value, unit, String.format("%-17s %s", target, met ? "met" : "NOT MET"));
  }

  private static void print(String measure, double value, String unit, String verdict) {
    System.out.println(
        String.format("  %-58s %10s %-7s %s", measure, number(value), unit, verdict)
            .stripTrailing());
  }

  private static String number(double value) {
    boolean whole = value >= 1000 || value == Math.rint(value);
    return String.format(Locale.ROOT, whole ? "%,.0f" : value >= 10 ? "%.1f" : "%.2f", value);
  }
}
