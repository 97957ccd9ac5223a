package flnet.gateway.opcua.milo.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import flnet.gateway.opcua.milo.service.Unacknowledged.Sent;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class UnacknowledgedTest {
  private final Unacknowledged kept = new Unacknowledged();

  @Test
  void forgetsTheOldestThatAreStillUnacknowledged() {
    IntStream.rangeClosed(1, 3).forEach(i -> assertThat(kept.add(sent(i), 10 << 20)).isEmpty());
    kept.remove(sent(1));

    assertThat(kept.add(sent(4), 10 << 20)).isEmpty();
    assertThat(kept.add(sent(5), 20 << 20)).containsExactly(sent(2), sent(3));
  }

  private static Sent sent(int sequenceNumber) {
    return new Sent(uint(1), uint(sequenceNumber));
  }
}
