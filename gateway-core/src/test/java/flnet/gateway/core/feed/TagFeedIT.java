package flnet.gateway.core.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.sim.DeviceMemory;
import flnet.gateway.core.sim.SimulatedPlc;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.transport.Network;
import flnet.gateway.core.transport.NetworkSettings;
import flnet.gateway.core.wire.Area;
import flnet.gateway.loopback.LoopbackRing;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The feed's threads on a real ring on loopback, behind a ring process as in the gateway. */
class TagFeedIT {
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final Format WORD = Format.of(TagType.UINT16);
  private static final Tag COUNT =
      Tag.builder("Count", new Address.Cyclic(Area.TWO, 0, 0), WORD).build();
  private static final Tag RECIPE =
      Tag.builder(
              "Recipe",
              new Address.Block(1, Address.Space.WORD_BLOCK, DeviceMemory.DATA_REGISTERS, 0, 50),
              WORD)
          .build();

  private final LoopbackRing ring = LoopbackRing.claim();

  @Test
  void servesBothKindsOfConsumerAndRecordsNothingUntilAJournalIsOpen(@TempDir Path folder)
      throws Exception {
    try (SimulatedPlc plc =
            new SimulatedPlc(settings(SimulatedPlc.settings(1, "PLC").area2(0, 16)));
        Network network = Network.inOwnProcess(settings(NodeSettings.builder(10)));
        TagService tags =
            new TagService(
                network, new TagMap(List.of(COUNT, RECIPE)), folder.resolve("retained"))) {
      plc.memory().setWords(DeviceMemory.DATA_REGISTERS, (short) 7);
      plc.start();
      tags.start();
      network.start();

      followLatest(tags);
      assertThat(Thread.getAllStackTraces().keySet())
          .map(Thread::getName)
          .contains("feed10-changes")
          .doesNotContain("feed10-turns");

      // The second journal finds a node that has stopped recording.
      followEveryTurn(tags, plc, 0);
      followEveryTurn(tags, plc, 100);

      Journal last = tags.feed().journal(tag -> false, 1);
      assertThat(last.take(PATIENCE)).startsWith(new JournalEntry.Tags(List.of()));
      tags.close();
      assertThat(last.isClosed()).isTrue();
      assertThat(last.take(Duration.ofHours(1))).noneMatch(JournalEntry.Value.class::isInstance);
    }
  }

  private static void followLatest(TagService tags) throws InterruptedException {
    Semaphore woken = new Semaphore(0);
    Map<Tag, Object> values = new HashMap<>();
    List<LatestValues<Interest>> broken =
        Stream.generate(
                () ->
                    tags.feed()
                        .latest(
                            () -> {
                              throw new RejectedExecutionException();
                            }))
            .limit(20)
            .toList();
    try (LatestValues<Interest> latest = tags.feed().latest(woken::release)) {
      latest.add(Interest.in(COUNT));
      latest.add(Interest.in(RECIPE));
      Callable<Map<Tag, Object>> look =
          () -> {
            if (woken.drainPermits() > 0) {
              latest.advance(changed -> values.put(changed.tag(), latest.read(changed).value()));
            }
            return values;
          };
      ConditionFactory patiently = await().atMost(PATIENCE).pollInSameThread();
      patiently.until(look, Map.of(COUNT, 0, RECIPE, 7)::equals);
      assertThat(tags.feed().read(List.of(COUNT))).map(Reading::value).containsExactly(0);
      // The other consumers' failures do not stop this one's wake-ups.
      patiently.until(() -> woken.availablePermits() > 3);
      broken.forEach(LatestValues::close);

      // A message tag that a reload removes is not left Good, and resumes when it is back.
      TagMap both = tags.tags();
      tags.replace(new TagMap(List.of(COUNT)));
      patiently.until(look, now -> now.get(RECIPE) == null);
      tags.replace(both);
      patiently.until(look, Map.of(COUNT, 0, RECIPE, 7)::equals);
    }
  }

  private static void followEveryTurn(TagService tags, SimulatedPlc plc, int first)
      throws Exception {
    try (Journal journal = tags.feed().journal(tag -> true, 1000)) {
      Map<Tag, List<Object>> values = Map.of(COUNT, new ArrayList<>(), RECIPE, new ArrayList<>());
      takeUntil(journal, values, () -> values.get(RECIPE).contains(7));

      // Writes to one word go out in one turn each, and nobody takes them meanwhile.
      IntStream.rangeClosed(first + 1, first + 100)
          .mapToObj(i -> plc.network().write(List.of(CyclicWrite.words(Area.TWO, 0, (short) i))))
          .toList()
          .forEach(CompletableFuture::join);

      takeUntil(journal, values, () -> values.get(COUNT).contains(first + 100));
      assertThat(values.get(COUNT))
          .containsExactlyElementsOf(IntStream.rangeClosed(first, first + 100).boxed().toList());
    }
    await().atMost(PATIENCE).until(() -> tags.feed().read(List.of(RECIPE)).get(0).value() == null);
  }

  private static void takeUntil(
      Journal journal, Map<Tag, List<Object>> values, BooleanSupplier enough)
      throws InterruptedException {
    while (!enough.getAsBoolean()) {
      List<JournalEntry> entries = journal.take(PATIENCE);
      assertThat(entries).isNotEmpty();
      for (JournalEntry entry : entries) {
        if (entry instanceof JournalEntry.Value value) {
          values.get(value.tag()).add(value.reading().value());
        }
      }
    }
  }

  private NetworkSettings settings(NodeSettings.Builder builder) {
    NodeSettings node = builder.tokenWatchdogMillis(255).build();
    return new NetworkSettings("feed" + node.node(), ring.address(node.node()), node);
  }
}
