package flnet.gateway.dist.bench;

import flnet.gateway.core.feed.Journal;
import flnet.gateway.core.feed.JournalEntry;
import flnet.gateway.core.feed.TagFeed;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.transport.Network;
import flnet.gateway.core.transport.NetworkSettings;
import flnet.gateway.core.wire.Area;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;

/**
 * The tag feed's journal behind a ring process, with three consumers of which one is stalled. Every
 * word counts up, so a value that is not its predecessor plus one shows a loss.
 */
final class Feed {
  private static final int WORDS = 8000;
  private static final int CAPACITY = 200_000;

  /** This is a tenth over the target, so that the edges of the window do not decide the verdict. */
  private static final int WORDS_PER_10_MILLIS = 1100;

  private Feed() {}

  static void run(Bench bench) throws Exception {
    List<Tag> words =
        IntStream.range(0, WORDS)
            .mapToObj(
                i ->
                    Tag.builder(
                            "W" + i, new Address.Cyclic(Area.TWO, i, 0), Format.of(TagType.UINT16))
                        .build())
            .toList();
    NetworkSettings settings =
        new NetworkSettings(
            "line",
            (Inet4Address) InetAddress.getByName(Cable.gatewayAddress()),
            NodeSettings.builder(1).area2(8128, 64).build(),
            true);
    // No tag is retained, so that file is never made.
    try (Network network = Network.inOwnProcess(settings);
        TagService tags = new TagService(network, new TagMap(words), Path.of("unused"))) {
      network.start();
      try (Ring ring = new Ring(8, 4, WORDS / 8)) {
        ring.pause(400);
        ring.change(WORDS_PER_10_MILLIS, Duration.ofMillis(10));
        bench.warmUp(10);
        ring.report();
        bench.measure(10);
        token(bench, "no journal", ring.report());
        measure(bench, ring, tags.feed());
      }
    }
  }

  private static void measure(Bench bench, Ring ring, TagFeed feed) throws Exception {
    Journal stalled = feed.journal(tag -> true, CAPACITY);
    List<Taker> takers = List.of(new Taker(feed), new Taker(feed));
    bench.warmUp(5);
    token(bench, "journals opening", ring.report());
    long[] before = takers.stream().mapToLong(taker -> taker.changes).toArray();
    double cpu = new Proc(ProcessHandle.current().pid()).cpuSeconds("line-turns");
    double seconds = bench.measure(20);
    cpu = new Proc(ProcessHandle.current().pid()).cpuSeconds("line-turns") - cpu;
    long least =
        IntStream.range(0, before.length)
            .mapToLong(i -> takers.get(i).changes - before[i])
            .min()
            .orElseThrow();
    Ring.Figures figures = ring.report();
    token(bench, "three journals", figures);
    ring.change(0, Duration.ZERO);
    Thread.sleep(1000);
    int[] sent = ring.area2();
    long lost = 0;
    for (Taker taker : takers) {
      lost += taker.finish(sent);
    }
    List<JournalEntry> waiting = stalled.take(Duration.ZERO);

    bench.report.figure(
        "Changes on the ring", (double) figures.changes() * WORDS_PER_10_MILLIS / seconds, "/s");
    bench.report.atLeast(
        "Changes delivered to each of two consumers", least / seconds, "/s", 100_000);
    bench.report.atMost("Changes that they lost", (double) lost, "", 0);
    bench.report.atMost(
        "Entries that wait for the stalled one", waiting.size(), "", CAPACITY + 2 * WORDS);
    bench.report.atLeast(
        "Gaps marked for it",
        (double) waiting.stream().filter(JournalEntry.Gap.class::isInstance).count(),
        "",
        1);
    bench.report.figure("CPU of the turn thread", 100 * cpu / seconds, "% core");
  }

  private static void token(Bench bench, String when, Ring.Figures figures) {
    bench.report.figure("Token median, " + when, figures.gateway().medianMicros(), "us");
    bench.report.figure("Token p99, " + when, figures.gateway().p99Micros(), "us");
    bench.report.atMost("Tokens missed, " + when, figures.gateway().missed(), "", 0);
  }

  /** A consumer on a thread of its own. */
  private static final class Taker {
    private final Journal journal;
    private final FutureTask<Long> skipped = new FutureTask<>(this::take);
    private final int[] last = IntStream.generate(() -> -1).limit(WORDS).toArray();
    private volatile long changes;

    Taker(TagFeed feed) {
      journal = feed.journal(tag -> true, CAPACITY);
      new Thread(skipped, "consumer").start();
    }

    /** Gives the number of values that were skipped, Bad, or not the last one sent, and of gaps. */
    long finish(int[] sent) throws Exception {
      journal.close();
      return skipped.get()
          + IntStream.range(0, WORDS).filter(word -> last[word] != sent[word]).count();
    }

    private long take() throws InterruptedException {
      long faults = 0;
      long count = 0;
      while (!journal.isClosed()) {
        for (JournalEntry entry : journal.take(Duration.ofSeconds(1))) {
          if (entry instanceof JournalEntry.Value change
              && change.reading().value() instanceof Integer value) {
            int word = ((Address.Cyclic) change.tag().address()).word();
            faults += last[word] < 0 || value == (last[word] + 1 & 0xFFFF) ? 0 : 1;
            last[word] = value;
            count++;
          } else if (!(entry instanceof JournalEntry.Tags)) {
            faults++;
          }
        }
        changes = count;
      }
      return faults;
    }
  }
}
