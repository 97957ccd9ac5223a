package flnet.gateway.dist.bench;

import flnet.gateway.core.history.Archive;
import flnet.gateway.core.history.Sample;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;

/**
 * The history of 8,000 tags, which all count up, so a value that is not its predecessor plus one
 * shows a loss.
 */
final class Recording {
  private static final int WORDS = 8000;

  /** This is a tenth over the target, so that the edges of the window do not decide the verdict. */
  private static final int WORDS_PER_10_MILLIS = 550;

  private Recording() {}

  static void run(Bench bench) throws Exception {
    String tags = Tags.onEachWord(WORDS, ", history = true");
    try (Gateway gateway = new Gateway(68, tags)) {
      Proc process = gateway.start();
      try (Ring ring = new Ring(8, 4, WORDS / 8)) {
        ring.pause(200);
        ring.compare(Duration.ZERO);
        ring.change(WORDS_PER_10_MILLIS, Duration.ofMillis(10));
        bench.warmUp(15);
        ring.report();
        long fromMillis = System.currentTimeMillis();
        double cpu = process.cpuSeconds();
        double written = writtenBytes(process);
        double seconds = bench.measure(60);
        long toMillis = System.currentTimeMillis();
        Ring.Figures figures = ring.report();
        written = writtenBytes(process) - written;
        bench.report.figure("CPU", 100 * (process.cpuSeconds() - cpu) / seconds, "% core");
        bench.report.figure("PSS", process.pssMegabytes(), "MB");
        bench.report.figure("Written to the disk", written / seconds / 1e6, "MB/s");

        ring.change(0, Duration.ZERO);
        int[] sent = ring.area2();
        Thread.sleep(1000);
        gateway.kill();
        count(bench.report, gateway.history(), fromMillis, toMillis, sent);
        TokenResponse.printUnderLoad(bench.report, "", figures);
      }
    }
  }

  /** Reads what a kill has left, a second after the last change. */
  private static void count(
      Report report, Path folder, long fromMillis, long toMillis, int[] sent) {
    long inWindow = 0;
    long lost = 0;
    try (Archive archive = new Archive(folder, 1000 * toMillis)) {
      for (int word = 0; word < WORDS; word++) {
        int last = -1;
        for (Iterator<Sample> samples =
                archive.series("line/Tags/W" + word).from(1000 * fromMillis);
            samples.hasNext(); ) {
          Sample sample = samples.next();
          int value = sample.value() instanceof Integer number ? number : -2;
          lost += value >= 0 && (last == -1 || value == (last + 1 & 0xFFFF)) ? 0 : 1;
          inWindow += sample.micros() < 1000 * toMillis ? 1 : 0;
          last = value;
        }
        lost += last == sent[word] ? 0 : 1;
      }
    }
    report.atLeast("Changes recorded", 1000.0 * inWindow / (toMillis - fromMillis), "/s", 50_000);
    report.atMost("Changes lost, up to a kill a second after the last", (double) lost, "", 0);
  }

  private static double writtenBytes(Proc process) {
    return Double.parseDouble(
        Proc.field(Path.of("/proc/" + process.pid() + "/io"), "write_bytes").orElseThrow());
  }
}
