package flnet.gateway.dist.bench;

import flnet.gateway.dist.Api;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Ten open pages on a full ring with 100,000 tags, and changes of those tags under them. */
final class Pages {
  private static final int PAGES = 10;

  /** One kind of request that the pages repeat, with the times of its answers. */
  private record Poll(
      String name, int periodMillis, IntFunction<String> target, List<Double> millis) {
    Poll(String name, int periodMillis, IntFunction<String> target) {
      this(name, periodMillis, target, Collections.synchronizedList(new ArrayList<>()));
    }
  }

  private Pages() {}

  static void run(Bench bench) throws Exception {
    try (Gateway gateway = new Gateway(Ring.SHARE_WORDS, "")) {
      Api.putUsers(gateway.folder.resolve("data"));
      Proc process = gateway.start();
      Api engineer = new Api(gateway.webPort).as("engineer");
      try (Ring ring = Ring.fullWithControl()) {
        long start = System.nanoTime();
        byte[] list = Tags.csv(Tags.MANY).getBytes(StandardCharsets.UTF_8);
        String draft = engineer.send("POST", "/api/tags/upload", list).ok().at("draft");
        bench.report.figure("Upload of 100,000 tags, to its difference", secondsSince(start), "s");
        start = System.nanoTime();
        engineer.post("/api/tags/apply", "{draft: '%s'}", draft).ok();
        bench.report.figure("Applying it", secondsSince(start), "s");
        watch(bench, gateway, process, ring, engineer);
      }
    }
  }

  private static void watch(Bench bench, Gateway gateway, Proc process, Ring ring, Api engineer)
      throws Exception {
    // No real page asks for memory and for a search at once, so this is more than ten pages do.
    List<Poll> polls =
        List.of(
            new Poll("status", 1000, page -> "/api/status?search=signal" + page),
            new Poll("memory", 300, page -> "/api/memory?area=2&count=32&word=" + 256 * page),
            new Poll("search", 500, page -> "/api/changes"));
    List<Api> pages =
        Stream.generate(() -> new Api(gateway.webPort).as("viewer")).limit(PAGES).toList();
    ScheduledExecutorService browsers = Executors.newScheduledThreadPool(PAGES * polls.size());
    try {
      List<Future<?>> loops = new ArrayList<>();
      for (int page = 0; page < PAGES; page++) {
        pages.get(page).post("/api/changes", "{step: quiet}").ok();
        // With no quiet spell every word of the ring is a finding, which is the most work.
        pages.get(page).post("/api/changes", "{step: watch}").ok();
        for (Poll poll : polls) {
          loops.add(repeat(browsers, pages.get(page), page, poll));
        }
      }
      bench.warmUp(15);
      polls.forEach(poll -> poll.millis().clear());
      pages.forEach(page -> page.post("/api/changes", "{step: watch}").ok());
      double cpu = process.cpuSeconds();
      double seconds = bench.measure(60);
      bench.report.figure("CPU", 100 * (process.cpuSeconds() - cpu) / seconds, "% core");
      bench.report.figure("PSS", process.pssMegabytes(), "MB");
      polls.forEach(poll -> print(bench.report, poll));
      bench.report.atMost(
          "Searches that lost turns",
          (double)
              pages.stream()
                  .filter(page -> page.get("/api/changes").at("interrupted").equals("true"))
                  .count(),
          "",
          0);
      long start = System.nanoTime();
      engineer
          .post(
              "/api/tags/save",
              "{revision: '%s', name: One, keys: {area: 2, word: 0}}",
              engineer.get("/api/tags").at("revision"))
          .ok();
      bench.report.figure("Saving one more tag meanwhile", secondsSince(start), "s");
      bench.report.figure("PSS after that", process.pssMegabytes(), "MB");
      bench.report.atMost(
          "Pages whose request failed",
          (double) loops.stream().filter(Future::isDone).count(),
          "",
          0);
      TokenResponse.printUnderLoad(bench.report, "", ring.report());
    } finally {
      browsers.shutdownNow();
    }
  }

  private static Future<?> repeat(ScheduledExecutorService browsers, Api api, int page, Poll poll) {
    return browsers.scheduleWithFixedDelay(
        () -> {
          long start = System.nanoTime();
          api.get(poll.target().apply(page)).ok();
          poll.millis().add(1000 * secondsSince(start));
        },
        (long) page * poll.periodMillis() / PAGES,
        poll.periodMillis(),
        TimeUnit.MILLISECONDS);
  }

  private static void print(Report report, Poll poll) {
    List<Double> sorted = List.copyOf(poll.millis()).stream().sorted().toList();
    report.figure(
        "Answer with the " + poll.name() + ", median", sorted.get(sorted.size() / 2), "ms");
    report.atMost(
        "Answer with the " + poll.name() + ", p99",
        sorted.get(sorted.size() * 99 / 100),
        "ms",
        200);
  }

  private static double secondsSince(long startNanos) {
    return (System.nanoTime() - startNanos) / 1e9;
  }
}
