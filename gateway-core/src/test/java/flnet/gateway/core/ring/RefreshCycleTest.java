package flnet.gateway.core.ring;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.FrameWriter;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.Port;
import flnet.gateway.core.wire.TransactionCode;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class RefreshCycleTest {
  private final VirtualRing ring = new VirtualRing();

  @Test
  void messagesStillGoOutAfterABusyRingHasGrown() {
    VirtualNode gateway = member(1);
    member(2);
    ring.form();
    Message chatter = Message.request(TransactionCode.FIRST_TRANSPARENT);
    FrameWriter plc = new FrameWriter(2, 50, 0);
    ring.tap(
        sent -> {
          if (sent.frame().code() == TransactionCode.TOKEN) {
            ring.inject(Port.MESSAGE, plc.message(99, 1, chatter));
          }
        });

    member(3);
    ring.form();

    assertThat(ring.finish(gateway.messages().echo(2, new byte[1]))).isCompleted();
    assertThat(gateway.snapshot().ring().allowableRefreshCycleMillis()).isEqualTo(1.8);
  }

  private VirtualNode member(int node) {
    return ring.add(NodeSettings.builder(node).ackLayout(AckLayout.ASSUMED).build());
  }

  @Test
  void aMemberAndAMonitorCountEachRoundOnce() {
    VirtualNode member = member(1);
    member(2);
    VirtualNode monitor = ring.add(NodeSettings.builder(9).monitor(true).build());
    ring.form();
    AtomicInteger rounds = new AtomicInteger();
    ring.tap(
        sent ->
            rounds.addAndGet(
                sent.frame().code() == TransactionCode.TOKEN && sent.frame().sender() == 2
                    ? 1
                    : 0));
    Map<VirtualNode, Integer> before =
        Map.of(
            member, member.snapshot().ring().rounds(), monitor, monitor.snapshot().ring().rounds());

    ring.runUntil(() -> rounds.get() == 100, 10_000);

    before.forEach(
        (node, start) ->
            assertThat(node.snapshot().ring().rounds() - start).as("%s", node).isBetween(99, 101));
  }
}
