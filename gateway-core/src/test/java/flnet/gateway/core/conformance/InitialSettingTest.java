package flnet.gateway.core.conformance;

import static flnet.gateway.core.conformance.Packet.PARTICIPATION_REQUEST;
import static flnet.gateway.core.conformance.Packet.TRIGGER;
import static flnet.gateway.core.conformance.Packet.sent;
import static flnet.gateway.core.conformance.Parameters.node;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flnet.gateway.core.wire.NodeIdentity;
import java.util.List;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** JEM 1480, 6.6.2. A setting that is refused leaves no node to send a frame or to raise a flag. */
class InitialSettingTest {
  private final Bench bench = new Bench();

  @ParameterizedTest
  @ValueSource(ints = {0, 255})
  @DisplayName("V2-001 refuses a node number out of range")
  void refusesNodeNumber(int number) {
    assertRefused(node(number), "node number");
  }

  @ParameterizedTest
  @CsvSource({
    "512, 1, 0, 0, Area 1",
    "0, 513, 0, 0, Area 1",
    "0, 0, 8192, 1, Area 2",
    "0, 0, 0, 8193, Area 2",
    // Table 4 bounds the top address whatever the size.
    "512, 0, 0, 0, Area 1",
    "0, 0, 8192, 0, Area 2"
  })
  @DisplayName("V2-002 refuses common memory out of range")
  void refusesAreas(int start1, int size1, int start2, int size2, String area) {
    assertRefused(node(1).area1(start1, size1).area2(start2, size2), area);
  }

  @Test
  @DisplayName("V2-003 refuses a token watchdog of 0")
  void refusesWatchdog() {
    assertRefused(node(1).watchdogMillis(0), "token watchdog");
  }

  @Test
  @DisplayName("V2-004 gives its three names in the trigger and the participation request")
  void announcesNames() {
    Subject subject = bench.startSubject(node(1).name("TargetNode"));
    NodeIdentity shown = subject.self().entry().identity();

    List<Packet> frames =
        List.of(bench.next(sent(TRIGGER)), bench.next(sent(PARTICIPATION_REQUEST)));

    assertThat(shown.name()).isEqualTo("TargetNode");
    assertThat(frames)
        .allSatisfy(
            frame -> {
              assertThat(frame.port).isEqualTo(55002);
              assertThat(frame.to()).isEqualTo(255);
              assertThat(frame.get(Field.BSIZE)).isEqualTo(96);
              assertThat(frame.data())
                  .hasSize(32)
                  .startsWith(Data.names("TargetNode", shown.vendor(), shown.model()));
            });
  }

  private void assertRefused(Parameters parameters, String cause) {
    assertThatThrownBy(() -> bench.startSubject(parameters))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause);
  }
}
