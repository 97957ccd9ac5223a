package flnet.gateway.core.faults;

import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.ring.VirtualRing.Fate;
import flnet.gateway.core.ring.VirtualRing.Sent;
import flnet.gateway.core.wire.Port;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One seed's run: a ring under load, a spell of faults, and its recovery. */
final class Simulation {
  /** What a run that kept every invariant came to. */
  record Result(
      int members, long recoveryMillis, long boundMillis, int goodWrites, int goodBlockWrites) {}

  /** Two attempts to form a ring, of 4.2 s each, and the 1 s that node 254 waits before it asks. */
  private static final long RECOVERY_MILLIS = 10_000;

  /** Three to drop a node, four for it to watch and four to be admitted, and one to spare. */
  private static final int RECOVERY_ROUNDS = 12;

  /** A request waits 5 s for its turn and 2.5 s for its response; the rest is retries. */
  private static final long ANSWER_MILLIS = 10_000;

  private static final int ANSWER_ROUNDS = 100;

  /** Twins that answer equally fast need several tests, and the rest between those doubles. */
  private static final long TWIN_MILLIS = 60_000;

  private static final int ORDERLY_ROUNDS = 4;
  private static final int TICK_MILLIS = 5;
  private static final int BUSY_NODES = 5;
  private static final int MAX_PENDING_MESSAGES = 8;

  private final long seed;
  private final SplittableRandom random;
  private final Plant plant;
  private final VirtualRing ring;
  private final Verdict verdict;
  private final Weather weather;
  private final TokenOrder order;
  private final Freshness freshness;
  private final MessageLedger messages;
  private final Map<VirtualNode, CyclicLedger> ledgers = new LinkedHashMap<>();

  /** The ledger of the node whose cyclic frame or token is being put on the wire, if any. */
  private @Nullable CyclicLedger sending;

  Simulation(long seed) {
    this.seed = seed;
    random = new SplittableRandom(seed);
    plant = Plant.draw(seed, random);
    ring = new VirtualRing(plant.latencyMillis());
    verdict = new Verdict(ring);
    weather = new Weather(ring, random.split(), this::restart);
    order = new TokenOrder(ring);
    freshness = new Freshness(ring, plant, verdict);
    messages = new MessageLedger(verdict);
  }

  /** Throws an error that names the seed, the invariant and the faults. */
  Result run() {
    try {
      build();
      storm();
      long recoveryMillis = recover();
      settle();
      int goodWrites = ledgers.values().stream().mapToInt(CyclicLedger::good).sum();
      meetTwin();
      return new Result(
          (int) plant.nodes().stream().filter(node -> !node.monitor()).count(),
          recoveryMillis,
          boundMillis(),
          goodWrites,
          messages.good());
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError(
          String.format(
              "Seed %d: %s%nRepeat it with -Dfaults.seed=%d. %s%n%s",
              seed, e.getMessage(), seed, plant, String.join("\n", weather.history())),
          e);
    }
  }

  private void build() {
    ring.setMegabits(plant.megabits());
    for (NodeSettings settings : plant.nodes()) {
      VirtualNode node = ring.add(settings, messages);
      long responseNanos = (long) (plant.responseMillis().get(settings.node()) * 1e6);
      node.setResponseNanos(() -> random.nextLong(responseNanos));
      Dialect dialect = plant.dialects().get(settings.node());
      if (dialect != null) {
        node.setDialect(dialect);
      }
      if (settings.node() % 2 == 0) {
        node.keepReceiveTimes();
      }
      ledgers.put(
          node,
          new CyclicLedger(
              node, plant.layout(), dialect == null || dialect.numbersTurns(), weather, verdict));
      ledgers.get(node).preset();
    }
    ring.setCable(this::carry);
    ring.tap(this::see);
    ring.tap(new EarlyReissue(ring, plant)::see);
  }

  private Fate carry(Sent sent, VirtualNode to) {
    Fate fate = plant.hides(sent, to) ? Fate.DROP : weather.carry(sent, to);
    if (sending != null && to.isOn() && !fate.delaysNanos().isEmpty()) {
      sending.reaches(to);
    }
    return freshness.note(sent, to, fate);
  }

  /** One run in four ends with a second device at the first node's address. */
  private void meetTwin() {
    if (seed % 4 == 3) {
      Twin twin = new Twin(ring, verdict, TWIN_MILLIS + 2 * boundMillis());
      if (random.nextBoolean() || !twin.canBeTestedFor(plant)) {
        twin.comesLater();
      } else {
        twin.startsTogether();
      }
    }
  }

  private void restart(VirtualNode node) {
    node.restart();
    freshness.restarted(node);
    ledgers.get(node).preset();
  }

  /** The ring forms at 4.2 s. One run in four has its faults begin before that. */
  private void storm() {
    ring.run(random.nextInt(4) == 0 ? random.nextInt(2900, 4210) : 4200);
    long endMillis = 4400L + random.nextInt(random.nextInt(4) == 0 ? 9000 : 2000);
    endMillis += plant.slowestRoundMillis() / 2;
    int ticksPerFault = random.nextInt(20, 150) + plant.nodes().size();
    weather.strike();
    while (ring.millis() < endMillis) {
      if (random.nextInt(ticksPerFault) == 0) {
        weather.strike();
      }
      load();
      tick();
    }
    weather.clear();
  }

  private long recover() {
    long calmAtMillis = ring.millis();
    order.expectAll();
    long quietAtMillis = calmAtMillis + Weather.MAX_DELAY_MILLIS;
    long lastChanceMillis = boundMillis() + ORDERLY_ROUNDS * plant.slowestRoundMillis();
    waitFor(
        () -> ring.millis() > quietAtMillis && order.rounds() >= ORDERLY_ROUNDS && ring.isWhole(),
        lastChanceMillis,
        "No recovery",
        "no single token visits every member");
    long recoveryMillis = Math.max(0, order.orderlySinceMillis() - calmAtMillis);
    if (recoveryMillis > boundMillis()) {
      verdict.fail("No recovery", "it took " + recoveryMillis + " ms");
    }
    return recoveryMillis;
  }

  /** Every request ends, new writes reach everyone, and all the while the ring stays in order. */
  private void settle() {
    long orderlySinceMillis = order.orderlySinceMillis();
    long answerMillis = ANSWER_MILLIS + ANSWER_ROUNDS * plant.slowestRoundMillis();
    waitFor(this::allAnswered, answerMillis, "No answer", "a future never completed");
    List<CyclicLedger> writers =
        ledgers.keySet().stream()
            .filter(VirtualNode::isOn)
            .map(ledgers::get)
            .filter(CyclicLedger::hasWords)
            .toList();
    writers.forEach(CyclicLedger::write);
    waitFor(this::allAnswered, answerMillis, "No answer", "a last write never completed");
    int goodBefore = messages.good();
    waitFor(
        () -> blockWriteSucceeded(goodBefore),
        answerMillis,
        "No recovery",
        "messages get no answer");
    // A set with an ACK block is passed over by a node that has yet to learn the layout.
    int rounds = order.rounds() + 3;
    waitFor(() -> order.rounds() >= rounds, answerMillis, "No recovery", "the token stopped");
    for (VirtualNode viewer : ring.nodes()) {
      Snapshot view = viewer.snapshot();
      freshness.check(viewer, view);
      if (viewer.isOn()) {
        writers.forEach(writer -> writer.checkLatest(viewer, view));
      }
    }
    if (order.orderlySinceMillis() != orderlySinceMillis) {
      verdict.fail("No recovery", "the ring fell out of order again");
    }
    verdict.throwIfBroken();
  }

  /** Asks again after a failure: on a slow ring a request can expire in its queue. */
  private boolean blockWriteSucceeded(int goodBefore) {
    if (messages.pending() == 0 && messages.good() == goodBefore) {
      messages.blockWrite(ring.nodes().get(0), ring.nodes().get(1).number(), 0);
    }
    return messages.good() > goodBefore;
  }

  private boolean allAnswered() {
    return messages.pending() == 0 && ledgers.values().stream().allMatch(l -> l.pending() == 0);
  }

  private long boundMillis() {
    return RECOVERY_MILLIS + RECOVERY_ROUNDS * plant.slowestRoundMillis();
  }

  private void waitFor(BooleanSupplier condition, long maxMillis, String invariant, String detail) {
    long endMillis = ring.millis() + maxMillis;
    while (!condition.getAsBoolean()) {
      if (ring.millis() > endMillis) {
        verdict.fail(invariant, detail);
      }
      ring.run(4 * TICK_MILLIS);
      tick();
    }
  }

  private void load() {
    CyclicLedger ledger = ledgers.get(anyOf(BUSY_NODES));
    if (ledger.hasWords() && ledger.pending() < 3) {
      ledger.write();
    }
    if (messages.pending() < MAX_PENDING_MESSAGES) {
      VirtualNode from = anyOf(BUSY_NODES);
      int to = anyOf(BUSY_NODES).number();
      if (random.nextInt(4) == 0) {
        messages.echo(from, to);
      } else {
        messages.blockWrite(from, to, 4 * random.nextInt(3));
      }
    }
  }

  /** Lets time pass, and looks through one node's eyes. */
  private void tick() {
    ring.run(TICK_MILLIS);
    VirtualNode viewer = anyOf(ring.nodes().size());
    Snapshot view = viewer.snapshot();
    freshness.check(viewer, view);
    ledgers.values().forEach(ledger -> ledger.checkWords(viewer, view));
    verdict.throwIfBroken();
  }

  private void see(Sent sent) {
    if (sent.from().settings().monitor()) {
      verdict.fail("A monitor sent", sent.from().toString());
    }
    order.see(sent);
    sending = sent.port() == Port.CYCLIC ? ledgers.get(sent.from()) : null;
    if (sending != null) {
      sending.see(sent);
    }
  }

  private VirtualNode anyOf(int first) {
    return ring.nodes().get(random.nextInt(Math.min(first, ring.nodes().size())));
  }
}
