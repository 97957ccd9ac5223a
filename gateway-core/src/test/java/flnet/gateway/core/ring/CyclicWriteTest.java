package flnet.gateway.core.ring;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.wire.Area;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class CyclicWriteTest {
  private final VirtualRing ring = new VirtualRing();
  private final VirtualNode plc = ring.add(NodeSettings.builder(1).area2(0, 8).build());
  private final VirtualNode gateway = ring.add(NodeSettings.builder(10).area2(100, 600).build());

  @Test
  void isAnsweredOnceTheRingHasIt() {
    ring.form();

    CompletableFuture<Void> result = gateway.write(CyclicWrite.words(Area.TWO, 100, (short) 7));

    assertThat(result).isNotDone();
    assertThat(ring.finish(result)).isCompleted();
    assertThat(plc.snapshot().word(Area.TWO, 100)).isEqualTo((short) 7);
  }
}
