package flnet.gateway.core.conformance;

import static flnet.gateway.core.conformance.Packet.PARTICIPATION_REQUEST;
import static flnet.gateway.core.conformance.Packet.TOKEN;
import static flnet.gateway.core.conformance.Packet.sent;
import static flnet.gateway.core.conformance.Parameters.node;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.NetworkEvent;
import java.util.List;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;

/** JEM 1480, tables 140 to 148: how the simulated slave joins in flexible mode. */
class SlaveJoiningTest extends OnSlaveRing {
  private static final byte[] ENTRY_OF_NODE_2 =
      Data.words(0x8002, 0x0000, 6, 0x0100, 2, 0x8000, 0x8400, 100);
  private final Trace trace = bench.record();

  @Test
  @DisplayName("V3-059 sends nothing by itself")
  void alone() {
    startSubject(true);

    assertSendsNothing();
  }

  @Test
  @DisplayName("V3-060 does not answer a controller's trigger")
  void controllerAlone() {
    startSubject(true);
    bench.equipment.trigger(new Tester(node(85).frameInterval(10)));

    assertSendsNothing();
  }

  @Test
  @DisplayName("V3-061 forms a ring with the master that solicits it, and runs")
  void masterAlone() {
    startSubject(true);

    assertJoinsAfter(startMasterAlone(ENTRY));
  }

  @Test
  @DisplayName("V3-062 does not answer a master that solicits another slave")
  void otherMasterAlone() {
    startSubject(true);
    startMasterAlone(ENTRY_OF_NODE_2);

    assertSendsNothing();
  }

  @Test
  @DisplayName("V3-063 stays out of a running ring of controllers")
  void ringOfControllers() {
    bench.startRing(
        List.of(dummy.parameters, node(100).frameInterval(10).area1(256, 4).area2(1024, 64)));
    startSubject(true);

    assertSendsNothing();
  }

  @Test
  @DisplayName("V3-064 joins a running ring once its master has solicited it, and runs")
  void ringWithMaster() {
    assertJoinsAfter(startInRunningRing());
  }

  @Test
  @DisplayName("V3-065 stays out of a running ring whose master solicits another slave")
  void ringWithOtherMaster() {
    bench.equipment.startRing(List.of(new Tester(node(3).frameInterval(10)), master));
    startSubject(true);
    bench.every(7300, () -> solicit(master, ENTRY_OF_NODE_2));

    assertSendsNothing();
  }

  @Test
  @DisplayName("V3-066 stays in the ring while its master leaves and joins again")
  void masterLeavesAndJoins() {
    startInRunningRing();
    bench.settle();

    disengage(master);
    assertThat(subject.sees(100)).isFalse();
    join(master);

    assertNeverLeft();
  }

  @Test
  @DisplayName("V3-067 moves for new values from its own master, and for no other solicitation")
  void solicitedInTheRing() {
    startInRunningRing();
    bench.settle();

    solicit(master, ENTRY);
    bench.run(5000);
    assertNeverLeft();

    solicit(master, Data.words(0x8001, 0x0000, 6, 0x0100, 2, 0x8010, 0x8400, 100));
    assertThat(bench.next(sent(PARTICIPATION_REQUEST)).areas()).containsExactly(0, 6, 16, 32);
    bench.settle();
    assertThat(memory.word(16)).isEqualTo(3);

    subject.events.clear();
    solicit(dummy, Data.words(0x8001, 0x0000, 6, 0x0100, 2, 0x8000, 0x8480, 2));
    bench.run(5000);
    assertNeverLeft();
    assertThat(bench.next(sent(TOKEN)).areas()).containsExactly(0, 6, 16, 32);
    assertThat(memory.area2(16, 3)).isEqualTo(Data.words(3, 0x9FFF, 100));
  }

  private Packet startInRunningRing() {
    bench.equipment.startRing(List.of(dummy, master));
    startSubject(true);
    bench.run(5000);
    return solicit(master, ENTRY);
  }

  private void assertJoinsAfter(Packet solicitation) {
    assertThat(bench.next(sent(PARTICIPATION_REQUEST)).areas()).containsExactly(0, 6, 0, 32);
    bench.settle();
    assertThat(trace.sent().get(0).atNanos).isGreaterThan(solicitation.atNanos);
    assertThat(memory.word(0)).isEqualTo(3);
  }

  private void assertSendsNothing() {
    bench.run(30_000);
    assertThat(trace.sent()).isEmpty();
  }

  private void assertNeverLeft() {
    assertThat(subject.events).noneMatch(NetworkEvent.Left.class::isInstance);
    assertThat(subject.self().inRing()).isTrue();
  }
}
