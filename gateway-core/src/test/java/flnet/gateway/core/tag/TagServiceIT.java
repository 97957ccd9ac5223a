package flnet.gateway.core.tag;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Reservation;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.sim.DeviceMemory;
import flnet.gateway.core.sim.SimulatedPlc;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.tag.polling.FailureLog;
import flnet.gateway.core.transport.Network;
import flnet.gateway.core.transport.NetworkSettings;
import flnet.gateway.core.wire.Area;
import flnet.gateway.loopback.LoopbackRing;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The service on a real ring on loopback, with one simulated PLC. */
class TagServiceIT {
  private static final Format WORD = Format.of(TagType.UINT16);
  private static final Address.Block D1 =
      new Address.Block(1, Address.Space.WORD_BLOCK, DeviceMemory.DATA_REGISTERS);
  private static final Address.Block W1 =
      new Address.Block(1, Address.Space.WORD_BLOCK, DeviceMemory.LINK_REGISTERS);

  private final Tag target = at("Target", 0, WORD).writeVia(W1).build();
  private final Tag straddling = at("Straddling", 15, Format.of(TagType.INT32)).build();
  private final Tag recipe = Tag.builder("Recipe", D1, WORD).writable().build();
  private final Tag speed = at("Speed", 100, WORD).writable().initial(30).build();
  private final Tag setpoint = at("Setpoint", 101, WORD).writable().retain().build();
  private final Tag foreign = at("Foreign", 1, WORD).writable().build();
  private final TagMap map =
      new TagMap(List.of(target, straddling, recipe, speed, setpoint, foreign));
  private final Deque<Runnable> closers = new ArrayDeque<>();
  private final LoopbackRing ring = LoopbackRing.claim();
  @TempDir private Path folder;

  @AfterEach
  void closeAll() {
    closers.forEach(Runnable::run);
  }

  @Test
  void readsAndWritesEveryKindOfTag() throws Exception {
    SimulatedPlc plc = startPlc();
    TagService tags = service(false);
    assertThat(read(tags, target).quality()).isEqualTo(Quality.WAITING_FOR_DATA);
    assertThat(outcomes(tags, new Write.Value(speed, 1), new Write.Value(setpoint, 1)))
        .containsOnly(Reason.NOT_IN_RING);
    tags.network().start();
    eventually(
        () ->
            read(tags, target).quality() == Quality.GOOD
                && tags.network().snapshot().self().inRing());
    eventually(() -> plc.network().snapshot().word(Area.TWO, 100) == 30);
    assertThat(read(tags, setpoint).value()).as("after a refused write").isEqualTo(0);
    assertThat(read(tags, straddling).quality()).isEqualTo(Quality.CONFIGURATION_ERROR);

    assertThat(
            outcomes(
                tags,
                new Write.Value(speed, 5),
                new Write.Value(setpoint, 6),
                new Write.Value(recipe, 7),
                new Write.Value(target, 8),
                new Write.Value(speed, 65_536),
                new Write.Value(straddling, 1),
                new Write.Value(foreign, 1),
                new Write.Memory(CyclicWrite.bit(Area.TWO, 107, 0, true))))
        .containsExactly(
            "Good",
            "Good",
            "Good",
            "Good",
            TagException.Reason.OUT_OF_RANGE,
            TagException.Reason.NOT_WRITABLE,
            Reason.NOT_OWN_AREA,
            TagException.Reason.NOT_WRITABLE);

    assertThat(List.of(speed, setpoint))
        .extracting(tag -> read(tags, tag).value())
        .containsExactly(5, 6);
    assertThat(tags.fetch(List.of(recipe), Long.MAX_VALUE).get(0).join().value()).isEqualTo(7);
    eventually(() -> Objects.equals(read(tags, target).value(), 8));
    eventually(() -> plc.network().snapshot().word(Area.TWO, 101) == 6);
    checkReload(tags, plc);
  }

  private void checkReload(TagService tags, SimulatedPlc plc) {
    List<Reading> watched = new CopyOnWriteArrayList<>();
    List<TagMap.Change> heard = new ArrayList<>();
    tags.watch(recipe, watched::add);
    tags.onReplace(heard::add);
    Tag moved = at("Speed", 102, WORD).writable().initial(40).build();

    TagMap.Change change = tags.replace(new TagMap(List.of(recipe, moved, setpoint)));

    assertThat(heard).containsExactly(change);
    assertThat(outcomes(tags, new Write.Value(speed, 1)))
        .containsExactly(TagException.Reason.UNKNOWN_TAG);
    eventually(() -> plc.network().snapshot().word(Area.TWO, 102) == 40);
    assertThat(plc.network().snapshot().word(Area.TWO, 101)).isEqualTo((short) 6);
    plc.memory().setWords(D1.address(), (short) 9);
    eventually(() -> watched.stream().anyMatch(reading -> Objects.equals(reading.value(), 9)));
    plc.close();
    eventually(() -> watched.get(watched.size() - 1).quality() == Quality.NO_COMMUNICATION);
  }

  @Test
  void aMonitorRefusesWritesAndMessageTagsWithAReason() throws Exception {
    TagService tags = service(true);
    tags.network().start();
    CompletableFuture<Reading> watched = new CompletableFuture<>();
    tags.watch(recipe, watched::complete);

    assertThat(
            outcomes(
                tags,
                new Write.Value(speed, 1),
                new Write.Value(setpoint, 1),
                new Write.Value(recipe, 1),
                new Write.Value(target, 1),
                new Write.Memory(CyclicWrite.bit(Area.TWO, 100, 0, true))))
        .containsOnly(Reason.MONITOR_MODE);
    assertThat(
            List.of(
                read(tags, recipe),
                tags.fetch(List.of(recipe), 0).get(0).join(),
                watched.get(1, TimeUnit.MINUTES)))
        .allSatisfy(reading -> assertThat(reading.failure()).hasMessageContaining("mode = member"));
  }

  /** Its program copies W1 to its first word. */
  private SimulatedPlc startPlc() throws IOException {
    SimulatedPlc plc =
        new SimulatedPlc(
            settings(SimulatedPlc.settings(1, "PLC").area2(0, 16)),
            (inputs, memory) ->
                List.of(CyclicWrite.words(Area.TWO, 0, memory.words(W1.address(), 1))));
    closers.push(plc::close);
    plc.start();
    return plc;
  }

  private TagService service(boolean monitor) throws IOException {
    Network network =
        new Network(
            settings(
                NodeSettings.builder(10)
                    .monitor(monitor)
                    .area2(100, 8)
                    .reserved(
                        List.of(new Reservation("some.output", new Region(Area.TWO, 107, 1))))));
    TagService tags = new TagService(network, map, folder.resolve("retained"));
    closers.push(tags::close);
    closers.push(network::close);
    tags.start();
    return tags;
  }

  private NetworkSettings settings(NodeSettings.Builder builder) {
    NodeSettings node = builder.tokenWatchdogMillis(255).build();
    return new NetworkSettings("node" + node.node(), ring.address(node.node()), node);
  }

  private static Tag.Builder at(String name, int word, Format format) {
    return Tag.builder(name, new Address.Cyclic(Area.TWO, word, 0), format);
  }

  private static Reading read(TagService tags, Tag tag) {
    return tags.read(tag, tags.network().snapshot());
  }

  private static List<Object> outcomes(TagService tags, Write... writes) {
    return tags.write(List.of(writes)).stream()
        .map(
            result ->
                result
                    .handle((done, failure) -> outcome(failure))
                    .orTimeout(1, TimeUnit.MINUTES)
                    .join())
        .toList();
  }

  private static Object outcome(Throwable failure) {
    if (failure == null) {
      return "Good";
    }
    return failure instanceof TagException refusal
        ? refusal.reason()
        : FailureLog.causeOf(failure).reason();
  }

  private static void eventually(Callable<Boolean> condition) {
    await().atMost(Duration.ofMinutes(1)).until(condition);
  }
}
