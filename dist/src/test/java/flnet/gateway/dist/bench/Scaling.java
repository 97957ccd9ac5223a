package flnet.gateway.dist.bench;

import flnet.gateway.dist.Launched;
import flnet.gateway.dist.Launcher;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** How the time and memory of start-up, check and tags import grow with the number of tags. */
final class Scaling {
  private static final List<Integer> COUNTS = List.of(10_000, 30_000, 100_000);

  private record Cost(int tags, double seconds, double megabytes) {}

  private Scaling() {}

  static void run(Bench bench) throws Exception {
    List<Cost> start = new ArrayList<>();
    List<Cost> check = new ArrayList<>();
    List<Cost> load = new ArrayList<>();
    for (int tags : COUNTS) {
      try (Gateway gateway = new Gateway(68, Tags.hocon(tags))) {
        Path csv = Files.writeString(gateway.folder.resolve("tags.csv"), Tags.csv(tags));
        check.add(command(tags, "check", "--config", gateway.config));
        load.add(command(tags, "tags", "import", csv));
        // Making a key takes a random time, and only the first start does it.
        Launcher.built().run("cert", "renew", "--config", gateway.config).orFail();
        long began = System.nanoTime();
        Proc process = gateway.start();
        start.add(new Cost(tags, (System.nanoTime() - began) / 1e9, process.peakMegabytes()));
      }
    }
    print(bench.report, "Start-up", start);
    bench.report.atMost(
        "Start-up at 10,000 tags, against its target", start.get(0).seconds(), "s", 2.5);
    print(bench.report, "check", check);
    print(bench.report, "tags import", load);
    plantList(bench.report);
  }

  /**
   * Imports the largest list as a plant would have it, in each format, with the configuration that
   * resolves it.
   */
  private static void plantList(Report report) throws Exception {
    try (Gateway gateway = new Gateway(68, "")) {
      Path config =
          Files.writeString(gateway.folder.resolve("plant.conf"), PlantList.CONFIGURATION);
      Set<String> results = new HashSet<>();
      for (Path list :
          List.of(
              PlantList.csv(gateway.folder, Tags.MANY),
              PlantList.workbook(gateway.folder, Tags.MANY))) {
        Path output = gateway.folder.resolve("imported.conf");
        Cost cost =
            command(
                Tags.MANY,
                "tags",
                "import",
                list,
                "--plc",
                "Press",
                "--config",
                config,
                "--output",
                output);
        report.atMost(
            "tags import, 100,000 rows of " + list.getFileName() + ": time",
            cost.seconds(),
            "s",
            10);
        report.atMost(
            "tags import, 100,000 rows of " + list.getFileName() + ": peak memory",
            cost.megabytes(),
            "MB",
            500);
        results.add(Files.readString(output));
      }
      if (results.size() != 1
          || results.iterator().next().lines().filter(line -> line.contains("at =")).count()
              != Tags.MANY) {
        throw new IllegalStateException("The two formats did not give the same 100,000 tags");
      }
    }
  }

  private static Cost command(int tags, Object... arguments) throws InterruptedException {
    long began = System.nanoTime();
    try (Launched launched = Launcher.built().start(arguments)) {
      Proc process = new Proc(launched.pid());
      double peak = 0;
      while (launched.isAlive() && System.nanoTime() - began < Launched.PATIENCE.toNanos()) {
        double now = process.peakMegabytes();
        peak = Double.isNaN(now) ? peak : Math.max(peak, now);
        Thread.sleep(10);
      }
      Cost cost = new Cost(tags, (System.nanoTime() - began) / 1e9, peak);
      launched.awaitExit().orFail();
      return cost;
    }
  }

  private static void print(Report report, String command, List<Cost> costs) {
    double time = 0;
    double memory = 0;
    Cost before = null;
    for (Cost cost : costs) {
      String name = String.format(Locale.ROOT, "%s, %,d tags: ", command, cost.tags());
      report.figure(name + "time", cost.seconds(), "s");
      report.figure(name + "peak memory", cost.megabytes(), "MB");
      if (before != null) {
        double growth = (double) cost.tags() / before.tags();
        time = Math.max(time, cost.seconds() / before.seconds() / growth);
        memory = Math.max(memory, cost.megabytes() / before.megabytes() / growth);
      }
      before = cost;
    }
    report.atMost(command + ": growth of time over that of the tags", time, "times", 1);
    report.atMost(command + ": growth of memory over that of the tags", memory, "times", 1);
  }
}
