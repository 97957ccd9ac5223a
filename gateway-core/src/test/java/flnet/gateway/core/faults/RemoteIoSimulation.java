package flnet.gateway.core.faults;

import flnet.gateway.core.remoteio.SlaveDevice;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.ring.VirtualRing.Fate;
import flnet.gateway.core.ring.VirtualRing.Sent;
import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Hold;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.SlaveState;
import flnet.gateway.core.slave.SlaveType;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.TransactionCode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One seed's run of a master, its slaves and a controller, under the same faults as any other ring.
 */
final class RemoteIoSimulation {
  private static final int MASTER = 100;
  private static final int TICK_MILLIS = 5;
  private static final int WATCHDOG_MILLIS = 50;
  private static final SlaveType TYPE = new SlaveType(16, 16);

  /** Two attempts to form a ring, a solicitation, and the joining of a slave. */
  private static final int RECOVERY_MILLIS = 30_000;

  private final long seed;
  private final SplittableRandom random;
  private final VirtualRing ring = new VirtualRing(0.1);
  private final Verdict verdict = new Verdict(ring);
  private final Weather weather;
  private final Map<VirtualNode, OutputLedger> ledgers = new LinkedHashMap<>();
  private final VirtualNode master;

  RemoteIoSimulation(long seed) {
    this.seed = seed;
    random = new SplittableRandom(seed);
    weather = new Weather(ring, random.split(), this::restart);
    List<Slave> slaves =
        IntStream.rangeClosed(1, random.nextInt(1, 5)).mapToObj(this::drawSlave).toList();
    master =
        ring.add(
            NodeSettings.builder(MASTER)
                .area1(256, 16)
                .area2(1024, 160)
                .ackLayout(AckLayout.ASSUMED)
                .slaves(slaves)
                .build());
    // Three silent turns of every other node, the longest delay on the wire, and the time for data
    // to go stale.
    long lingerMillis =
        3L * WATCHDOG_MILLIS * (slaves.size() + 2) + Weather.MAX_DELAY_MILLIS + 3000;
    for (Slave slave : slaves) {
      SlaveDevice device =
          new SlaveDevice(
              random.nextInt(8) == 0 ? new SlaveType(16, 8) : TYPE, slave.allocation().flexible());
      ledgers.put(
          ring.add(device.settings(slave.node(), "IO").build(), device),
          new OutputLedger(slave, device, ring, verdict, lingerMillis));
    }
    if (random.nextBoolean()) {
      ring.add(NodeSettings.builder(random.nextInt(10, 100)).area2(6000, 8).build());
    }
    ring.tap(
        sent ->
            ledgers.values().stream()
                .filter(ledger -> isMastersData(sent))
                .forEach(ledger -> ledger.masterSent(sent)));
    ring.setCable(this::carry);
    ring.nodes().forEach(node -> node.setResponseNanos(() -> random.nextLong(4_000_000)));
  }

  /**
   * Returns how often a slave was started, or throws an error that names the seed, the invariant
   * and the faults.
   */
  int run() {
    try {
      ring.run(random.nextInt(4000, 12_000));
      for (long endMillis = ring.millis() + random.nextInt(3000, 20_000);
          ring.millis() < endMillis;
          tick()) {
        if (random.nextInt(200) == 0) {
          weather.strike();
        }
        operate();
      }
      weather.clear();
      recover();
      return ledgers.values().stream().mapToInt(OutputLedger::runs).sum();
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError(
          String.format(
              "Seed %d: %s%nRepeat it with -Dfaults.seed=%d.%n%s",
              seed, e.getMessage(), seed, String.join("\n", weather.history())),
          e);
    }
  }

  private Slave drawSlave(int node) {
    Allocation at =
        random.nextBoolean()
            ? Allocation.fixed(node, TYPE)
            : new Allocation(
                node,
                true,
                new Region(Area.TWO, 4016 + 17 * node, 1),
                new Region(Area.TWO, 4000 + 17 * node, 16),
                new Region(Area.TWO, 1098 + 17 * node, 1),
                new Region(Area.TWO, 1082 + 17 * node, 16));
    Set<Hold> holds =
        Stream.of(Hold.values()).filter(hold -> random.nextInt(4) == 0).collect(Collectors.toSet());
    return new Slave(
        "S" + node,
        TYPE,
        at,
        random.nextBoolean() ? Slave.Control.AUTO : Slave.Control.MANUAL,
        holds,
        random.nextBoolean());
  }

  private void operate() {
    OutputLedger ledger = List.copyOf(ledgers.values()).get(random.nextInt(ledgers.size()));
    int dice = master.isOn() && !master.isPaused() ? random.nextInt(400) : -1;
    if (dice >= 0 && dice < 5) {
      ledger.command(master, dice > 0);
    } else if (dice > 360) {
      ledger.write(master, random.nextInt(16));
    }
  }

  /** Every slave of the right type that is switched on comes back, and obeys a Run and a write. */
  private void recover() {
    ledgers.forEach(
        (node, ledger) -> {
          long endMillis = ring.millis() + RECOVERY_MILLIS;
          while (node.isOn()
              && ledger.device.type().equals(TYPE)
              && !(ledger.device.state() == SlaveState.RUNNING && ledger.device.outputs().get(0))) {
            if (ring.millis() > endMillis) {
              verdict.fail(
                  "No recovery",
                  "slave "
                      + node.number()
                      + " is "
                      + master.snapshot().slaves().diagnosis(ledger.slave));
            }
            ledger.command(master, true);
            ledger.write(master, 0);
            ring.run(10 * TICK_MILLIS);
            tick();
          }
        });
  }

  private void tick() {
    ring.run(TICK_MILLIS);
    ledgers.forEach((node, ledger) -> ledger.checkTerminals(node));
    verdict.throwIfBroken();
  }

  private Fate carry(Sent sent, VirtualNode to) {
    Fate fate = weather.carry(sent, to);
    if (isMastersData(sent) && ledgers.containsKey(to) && !fate.delaysNanos().isEmpty()) {
      ledgers.get(to).masterReaches();
    }
    return fate;
  }

  private boolean isMastersData(Sent sent) {
    return master.equals(sent.from()) && sent.frame().code() == TransactionCode.CYCLIC;
  }

  private void restart(VirtualNode node) {
    node.restart();
    if (node.equals(master)) {
      ledgers.values().forEach(OutputLedger::masterRestarted);
    }
  }
}
