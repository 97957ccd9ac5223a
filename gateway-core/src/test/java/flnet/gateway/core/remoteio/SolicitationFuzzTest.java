package flnet.gateway.core.remoteio;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.Solicitation;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.FrameWriter;
import flnet.gateway.core.wire.Port;
import flnet.gateway.fuzz.FuzzTarget;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Gives the data of any solicitation to a master, a running slave and a waiting one. */
class SolicitationFuzzTest extends FuzzTarget {
  private static final Slave RUNNING = Cell.flexible(70, Slave.Control.AUTO, 4000, 1200);

  @Override
  protected List<byte[]> seeds() {
    return Stream.of(RUNNING, Cell.flexible(71, Slave.Control.AUTO, 8175, 1220))
        .map(
            slave ->
                Solicitation.encode(List.of(new Solicitation(Cell.MASTER, slave.allocation(), 0))))
        .toList();
  }

  @Override
  protected int mutations() {
    return 100;
  }

  @Override
  protected void check(byte[] input) {
    Cell cell = new Cell();
    VirtualNode master = cell.ring.add(Cell.masterOf(RUNNING).minFrameIntervalMicros(5000).build());
    cell.addSlave(RUNNING);
    cell.addSlave(71, Cell.TYPE, true);
    cell.ring.run(6000);
    cell.ring.tap(
        sent -> assertThat(Area.values()).allMatch(area -> sent.frame().range(area).fits(area)));

    cell.ring.inject(
        Port.JOIN,
        new FrameWriter(101, 50, 0)
            .solicitation(Arrays.copyOf(input, Math.min(input.length, 1024))));
    cell.ring.run(2000);

    assertThat(master.snapshot().self().inRing()).isTrue();
    assertThat(SlaveWatch.problems(master.snapshot()))
        .allSatisfy(text -> assertThat(text).endsWith("."));
    assertThat(cell.outputs(RUNNING)).isZero();
  }
}
