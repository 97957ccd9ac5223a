package flnet.gateway.opcua.milo;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.table.MessagingState;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.table.OwnStatus;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServiceLevelTest {
  @ParameterizedTest
  @CsvSource({
    "up, 255",
    "up up, 255",
    "down, 1",
    "down down, 1",
    "up down, 99",
    "up up down, 132",
    "overlap, 99",
    "up overlap, 149"
  })
  void followsTheRings(String rings, int level) {
    assertThat(
            ServerObject.serviceLevel(
                Arrays.stream(rings.split(" ", -1)).map(ServiceLevelTest::ring).toList()))
        .isEqualTo(level);
  }

  private static OwnStatus ring(String state) {
    return new OwnStatus(
        null,
        NodeState.IN_RING,
        !state.equals("down"),
        false,
        false,
        state.equals("overlap"),
        false,
        false,
        MessagingState.ON);
  }
}
