package flnet.gateway.opcua.space;

import static flnet.gateway.opcua.space.Client.nodeId;
import static flnet.gateway.opcua.space.Client.reading;
import static flnet.gateway.opcua.space.Client.words;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.wire.UpperLayerStatus;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DataChangeTrigger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DeadbandType;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemModifyRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What Part 4 says of notifications: their times, their status bits and their filters. */
class NotificationsIT extends Line {
  private static final long OVERFLOW = 0x480;
  private static final long SEMANTICS_CHANGED = 0x4000;

  private Client watcher;
  private Polled polled;

  @Override
  List<Tag> tags() {
    return List.of(
        tag("Constant", 0, TagType.INT16).build(),
        tag("Force", 1, TagType.INT16).unit("kN").range(0, 100).build(),
        tag("Plain", 2, TagType.INT16).build(),
        tag("Moved", 3, TagType.INT16).build());
  }

  @BeforeEach
  void subscribe() throws UaException {
    watcher = connectSmall(1 << 20);
    polled = new Polled(watcher);
  }

  @AfterEach
  void restore() throws UaException {
    watcher.close();
    service.replace(new TagMap(tags()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Tags/Constant",
        "Memory/Area2/0",
        "Memory/Area2/0/3",
        "Nodes/1/Area2",
        "Nodes/1/Running"
      })
  void aConstantValueHasTheTimeOfEachChangeOfItsStatus(String path) throws Exception {
    polled.monitor(reading(path, null), null, 10, true);
    polled.values();

    for (int status : new int[] {0, 0x8000}) {
      Instant before = Instant.now().truncatedTo(ChronoUnit.MILLIS);
      plc.network().setStatus(new UpperLayerStatus(status));
      client.awaitValue("Nodes/1/Running", status != 0);

      List<DataValue> changes = polled.values();
      DateTime changedAt = changes.get(changes.size() - 1).sourceTime();
      assertThat(changedAt.getJavaInstant()).isBetween(before, Instant.now());
      assertThat(client.read(path).sourceTime()).isEqualTo(changedAt);
    }
  }

  @Test
  void aTagThatAReloadMovesHasTheTimeOfTheReload() {
    Instant before = Instant.now().truncatedTo(ChronoUnit.MILLIS);

    service.replace(new TagMap(List.of(tag("Moved", 4, TagType.INT16).build())));

    assertThat(client.read("Tags/Moved").sourceTime().getJavaInstant()).isAfterOrEqualTo(before);
  }

  @Test
  void theServerTimestampIsWhenTheServerHadTheValue() throws Exception {
    ReadValueId name =
        new ReadValueId(
            nodeId("Tags/Plain"), AttributeId.DisplayName.uid(), null, QualifiedName.NULL_VALUE);
    ReadValueId state =
        new ReadValueId(
            NodeIds.Server_ServerStatus_State,
            AttributeId.Value.uid(),
            null,
            QualifiedName.NULL_VALUE);
    polled.monitor(List.of(reading("Tags/Plain", null), name, state), null, 1, true);
    Thread.sleep(1000);
    Instant published = Instant.now();

    assertThat(polled.values())
        .hasSize(3)
        .allSatisfy(value -> assertThat(value.serverTime().getJavaInstant()).isBefore(published));
  }

  @ParameterizedTest(name = "queue {0}, discardOldest {1}")
  @CsvSource({"3, true, 2! 3 4", "3, false, 1 2 4!", "1, true, 4", "1, false, 4"})
  void theOverflowBitFollowsTheDiscardedValue(int size, boolean discardOldest, String expected)
      throws Exception {
    send(10, 0);
    polled.monitor(reading("Memory/Area2/10", null), null, size, discardOldest);
    polled.values();

    for (int value = 1; value <= 4; value++) {
      send(10, value);
    }

    assertThat(polled.values())
        .map(value -> value.value().value() + (value.statusCode().value() == OVERFLOW ? "!" : ""))
        .containsExactly(expected.split(" ", -1));
  }

  @Test
  void aNewUnitOrRangeSetsSemanticsChangedOnceEvenIfThatValueIsDiscarded() throws Exception {
    DataChangeFilter deadband =
        new DataChangeFilter(
            DataChangeTrigger.StatusValue, uint(DeadbandType.Absolute.getValue()), 10.0);
    polled.monitor(
        List.of(reading("Tags/Force", null), reading("Tags/Plain", null)), deadband, 1, true);
    polled.values();

    reloadForce("N", 100);
    assertThat(statuses()).containsExactly(SEMANTICS_CHANGED);
    send(1, 5);
    assertThat(statuses()).as("within the deadband").isEmpty();

    reloadForce("N", 200);
    send(1, 50);
    assertThat(statuses()).containsExactly(SEMANTICS_CHANGED);
    send(1, 0);
    assertThat(statuses()).containsExactly(0L);

    service.replace(new TagMap(tags().subList(2, 3)));
    reloadForce("MN", 200);
    assertThat(statuses()).as("removed, and back").containsExactly(SEMANTICS_CHANGED);
  }

  @Test
  void statusValueTimestampReportsAValueThatChangedAndChangedBack() throws Exception {
    List<Client.Watched> watched = new ArrayList<>();
    for (DataChangeTrigger trigger :
        List.of(DataChangeTrigger.StatusValue, DataChangeTrigger.StatusValueTimestamp)) {
      watched.add(
          client.watch(
              reading("Memory/Area2/20", null),
              item -> {
                item.setSamplingInterval(3000);
                item.setFilter(new DataChangeFilter(trigger, uint(0), 0.0));
              }));
    }

    send(20, 1);
    send(20, 0);

    PATIENTLY.untilAsserted(
        () -> assertThat(watched.get(1).values()).containsExactly((Object[]) words(0, 0)));
    assertThat(watched.get(0).values()).containsExactly(ushort(0));
  }

  @ParameterizedTest
  @CsvSource({"Absolute, -1", "Absolute, NaN", "Percent, -1", "Percent, NaN", "Percent, 101"})
  void aDeadbandOutOfRangeIsRefused(DeadbandType type, double value) throws Exception {
    DataChangeFilter filter =
        new DataChangeFilter(DataChangeTrigger.StatusValue, uint(type.getValue()), value);
    UInteger item = polled.monitor(reading("Tags/Force", null), null, 1, true).getMonitoredItemId();
    MonitoredItemModifyRequest change =
        new MonitoredItemModifyRequest(
            item, new MonitoringParameters(uint(0), 0.0, Polled.encode(filter), uint(1), true));

    assertThat(
            List.of(
                polled.monitor(reading("Tags/Force", null), filter, 1, true).getStatusCode(),
                watcher
                    .milo
                    .modifyMonitoredItems(polled.id, TimestampsToReturn.Both, List.of(change))
                    .getResults()[0]
                    .getStatusCode()))
        .containsOnly(new StatusCode(StatusCodes.Bad_DeadbandFilterInvalid));
  }

  @Test
  void aSamplingIntervalOfNaNStopsNobodysServerStatus() throws Exception {
    ReadValueId time =
        new ReadValueId(
            NodeIds.Server_ServerStatus_CurrentTime,
            AttributeId.Value.uid(),
            null,
            QualifiedName.NULL_VALUE);
    watcher.milo.createMonitoredItems(
        polled.id,
        TimestampsToReturn.Both,
        List.of(
            new MonitoredItemCreateRequest(
                time,
                MonitoringMode.Reporting,
                new MonitoringParameters(uint(0), Double.NaN, null, uint(1), true))));

    Client.Watched other = client.watch(time, item -> {});

    PATIENTLY.until(() -> other.seen().size() > 2);
  }

  @Test
  void anItemTriggersAnotherUntilThatIsDeleted() throws Exception {
    List<UInteger> ids =
        polled
            .monitor(
                List.of(reading("Memory/Area2/30", null), reading("Memory/Area2/31", null)),
                null,
                1,
                true)
            .stream()
            .map(MonitoredItemCreateResult::getMonitoredItemId)
            .toList();
    polled.values();
    watcher.milo.setMonitoringMode(polled.id, MonitoringMode.Sampling, ids.subList(1, 2));
    watcher.milo.setTriggering(polled.id, ids.get(0), ids.subList(1, 2), List.of());

    send(31, 7);
    assertThat(polled.values()).isEmpty();
    send(30, 1);
    assertThat(polled.values())
        .map(value -> value.value().value())
        .containsExactlyInAnyOrder((Object[]) words(1, 7));

    watcher.milo.deleteMonitoredItems(polled.id, ids.subList(0, 1));
    send(31, 8);
    send(30, 2);
    assertThat(polled.values()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"1, 100", "100.5, 200", "10001, 20000"})
  void milosOwnNodesAreSampledAtFewDistinctIntervals(double asked, double revised)
      throws Exception {
    MonitoredItemCreateRequest clock =
        new MonitoredItemCreateRequest(
            new ReadValueId(
                NodeIds.Server_ServiceLevel,
                AttributeId.Value.uid(),
                null,
                QualifiedName.NULL_VALUE),
            MonitoringMode.Reporting,
            new MonitoringParameters(uint(1), asked, null, uint(1), true));

    assertThat(
            watcher
                .milo
                .createMonitoredItems(polled.id, TimestampsToReturn.Both, List.of(clock))
                .getResults())
        .extracting(MonitoredItemCreateResult::getRevisedSamplingInterval)
        .containsExactly(revised);
  }

  private void reloadForce(String unit, double high) {
    List<Tag> next = new ArrayList<>(tags());
    next.set(1, tag("Force", 1, TagType.INT16).unit(unit).range(0, high).build());
    service.replace(new TagMap(next));
  }

  private List<Long> statuses() throws UaException {
    return polled.values().stream().map(value -> value.statusCode().value()).toList();
  }

  /** Has the PLC send a value, and waits until the watcher's session has sampled it. */
  private void send(int word, int value) throws UaException {
    plcSends(word, value);
    client.awaitValue("Memory/Area2/" + word, ushort(value));
    // A new item makes its session's feed catch up before the request is answered.
    MonitoredItemCreateRequest sampling =
        new MonitoredItemCreateRequest(
            reading("Self/NodeNumber", null),
            MonitoringMode.Sampling,
            new MonitoringParameters(uint(999), 0.0, null, uint(1), true));
    watcher.milo.createMonitoredItems(polled.id, TimestampsToReturn.Both, List.of(sampling));
  }
}
