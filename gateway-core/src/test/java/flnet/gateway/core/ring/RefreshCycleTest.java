package flnet.gateway.core.ring;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.FrameWriter;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.Port;
import flnet.gateway.core.wire.TransactionCode;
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
}
