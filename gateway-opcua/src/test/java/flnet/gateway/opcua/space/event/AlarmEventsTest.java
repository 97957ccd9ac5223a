package flnet.gateway.opcua.space.event;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import flnet.gateway.core.alarm.AlarmState;
import flnet.gateway.core.history.Archive;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.opcua.milo.monitoring.Event;
import flnet.gateway.opcua.milo.monitoring.EventSource;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.encoding.DefaultEncodingContext;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.junit.jupiter.api.Test;

class AlarmEventsTest {
  private final AlarmLog log = new AlarmLog();

  @Test
  void anItemThatFallsTooFarBehindIsToldToRefreshAndAnotherLosesNothing() {
    log.follow("line1", () -> Stream.of(raised("line1")));
    EventSource slow = log.reader(null);
    log.add(raised("line1"));
    EventSource later = log.reader(null);
    IntStream.range(0, AlarmLog.CAPACITY).forEach(i -> log.add(raised("line1")));

    assertThat(drain(later)).hasSize(AlarmLog.CAPACITY).containsOnly(NodeIds.OffNormalAlarmType);
    assertThat(drain(slow))
        .containsExactly(NodeIds.EventQueueOverflowEventType, NodeIds.RefreshRequiredEventType);
    slow.refresh();
    assertThat(drain(slow))
        .containsExactly(
            NodeIds.RefreshStartEventType, NodeIds.OffNormalAlarmType, NodeIds.RefreshEndEventType);
  }

  @Test
  void anItemOnANetworkGetsOnlyThatNetworksAlarms() {
    log.follow("line1", () -> Stream.of(raised("line1")));
    log.follow("line2", Stream::empty);
    EventSource second = log.reader("line2");
    log.add(raised("line1"));
    second.refresh();

    assertThat(drain(second))
        .containsExactly(NodeIds.RefreshStartEventType, NodeIds.RefreshEndEventType);
  }

  @Test
  void aStoredEventOfVersion1IsReadAndOneThatIsCutShortBecomesAFault() {
    // These are the kind, one type (i=2041), and one field with its name and a UInt16.
    byte[] stored =
        HexFormat.of()
            .parseHex(
                "02 01000000 0100f907 01000000 0000080000005365766572697479 05f401"
                    .replace(" ", ""));

    Event event = decode(stored);
    assertThat(event.types()).containsExactly(NodeIds.BaseEventType);
    assertThat(event.fields().apply(List.of(new QualifiedName(0, "Severity"))).value())
        .isEqualTo(ushort(500));
    assertThat(decode(Arrays.copyOf(stored, 20)).types())
        .startsWith(new NodeId(2, "/FaultEventType"));
    assertThat(StoredEvents.encode(raised("line1"))).startsWith(1);
  }

  private static Event decode(byte[] stored) {
    return StoredEvents.decode(
        DefaultEncodingContext.INSTANCE, new Archive.Event(1, 1, "line1", stored));
  }

  private static List<NodeId> drain(EventSource source) {
    return Stream.generate(() -> source.next(event -> true))
        .takeWhile(Objects::nonNull)
        .map(event -> event.types().get(0))
        .toList();
  }

  private static AlarmState raised(String network) {
    return new AlarmState(
        new AlarmState.Subject(network + "/Tags/Jam/Alarm", AlarmState.Kind.BOOL, Map.of()),
        new AlarmState.EventId(1, 1),
        1,
        new AlarmState.Cause(null, 500, "Jam", true),
        0,
        true,
        true,
        1,
        false,
        1,
        Quality.GOOD,
        new AlarmState.Comment("", "", 0));
  }
}
