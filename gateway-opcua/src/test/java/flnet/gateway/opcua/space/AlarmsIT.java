package flnet.gateway.opcua.space;

import static flnet.gateway.opcua.space.Client.nodeId;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import flnet.gateway.core.sim.SimulatedPlc;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.AlarmRule;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.wire.Area;
import flnet.gateway.opcua.security.Role;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.encoding.DefaultEncodingContext;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryEvent;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryEventFieldList;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadEventDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Part 9's conditions as an alarm viewer sees them. Each test has alarms of its own. */
class AlarmsIT extends Line {
  private static final int STORM = 2000;
  private static final List<String> FIELDS =
      List.of(
          "",
          "EventId",
          "EventType",
          "SourceNode",
          "Message",
          "Severity",
          "Retain",
          "EnabledState/Id",
          "ActiveState/Id",
          "AckedState/Id",
          "Comment",
          "ClientUserId",
          "Quality",
          "LimitState/CurrentState",
          "HighLimit");

  private Client viewer;
  private Polled polled;
  private UInteger item;

  /** An event's fields, by their names. The empty name is the ConditionId. */
  private record Seen(List<Object> fields) {
    Object get(String name) {
      Object value = fields.get(FIELDS.indexOf(name));
      return value instanceof LocalizedText text ? text.text() : value;
    }

    List<Object> get(String... names) {
      return Stream.of(names).map(this::get).toList();
    }

    boolean isOf(String alarm) {
      return nodeId(alarm).equals(get(""));
    }
  }

  @Override
  List<Tag> tags() {
    AlarmRule on = new AlarmRule(true, Map.of(), 0, 0, 800, "材料詰まり");
    List<Tag> tags = new ArrayList<>();
    List.of("Pulse", "Refreshed", "Disabled", "Stored")
        .forEach(name -> tags.add(tag(name, tags.size(), TagType.BOOL).alarm(on).build()));
    tags.add(
        tag("Force", 10, TagType.INT16)
            .alarm(
                new AlarmRule(
                    true,
                    Map.of(AlarmRule.Limit.HIGH, 900.0, AlarmRule.Limit.HIGH_HIGH, 1000.0),
                    0,
                    0,
                    0,
                    ""))
            .build());
    for (int i = 0; i < STORM; i++) {
      tags.add(
          Tag.builder(
                  "Storm/B" + i,
                  new Address.Cyclic(Area.TWO, 100 + i / 16, i % 16),
                  Format.of(TagType.BOOL))
              .alarm(on)
              .build());
    }
    return tags;
  }

  @BeforeEach
  void subscribe() throws Exception {
    client.awaitValue("Tags/Pulse/Alarm/Quality", StatusCode.GOOD);
    viewer = connect(Role.VIEWER);
    polled = new Polled(viewer);
    item =
        polled
            .monitor(
                new ReadValueId(
                    NodeIds.Server,
                    AttributeId.EventNotifier.uid(),
                    null,
                    QualifiedName.NULL_VALUE),
                filter(),
                10,
                true)
            .getMonitoredItemId();
  }

  @AfterEach
  void leave() throws UaException {
    viewer.close();
  }

  @Test
  void aPulseOfOneTurnStaysUntilAnOperatorAcknowledgesItAndThatIsAudited() throws Exception {
    String alarm = "Tags/Pulse/Alarm";
    pulse(0);
    List<Seen> events = await(alarm, 2);
    assertThat(events.get(0).get("EventType", "SourceNode", "Message", "Severity"))
        .containsExactly(NodeIds.OffNormalAlarmType, nodeId("Tags/Pulse"), "材料詰まり", ushort(800));
    assertThat(events)
        .extracting(event -> event.get("ActiveState/Id", "AckedState/Id", "Retain"))
        .containsExactly(List.of(true, false, true), List.of(false, false, true));

    Object[] arguments = {events.get(1).get("EventId"), new LocalizedText("ja", "除去した")};
    NodeId acknowledge = NodeIds.AcknowledgeableConditionType_Acknowledge;
    Client operator = connect(Role.OPERATOR);
    assertThat(call(viewer, nodeId(alarm), acknowledge, arguments))
        .isEqualTo(StatusCodes.Bad_UserAccessDenied);
    assertThat(
            call(
                operator,
                nodeId(alarm),
                acknowledge,
                ByteString.of(new byte[16]),
                LocalizedText.NULL_VALUE))
        .isEqualTo(StatusCodes.Bad_EventIdUnknown);
    assertThat(call(operator, nodeId(alarm), acknowledge, arguments)).isZero();
    assertThat(operator.callStatus(alarm + "/Acknowledge", arguments))
        .isEqualTo(StatusCodes.Bad_ConditionBranchAlreadyAcked);

    assertThat(await(alarm, 1).get(0).get("AckedState/Id", "Retain", "Comment", "ClientUserId"))
        .containsExactly(true, false, "除去した", "operator");
    assertThat(log)
        .anyMatch(line -> line.matches(".*operator.*Tags/Pulse/Alarm/Acknowledge.*除去した.*Good.*"));
    assertThat(log)
        .anyMatch(
            line -> line.matches(".*viewer.*Tags/Pulse/Alarm/Acknowledge.*Bad_UserAccessDenied.*"));
  }

  @Test
  void aNumberGoesThroughItsLimitsAndTakesAComment() throws Exception {
    String alarm = "Tags/Force/Alarm";
    for (int value : new int[] {950, 1100, 0}) {
      plcSendsTurn(10, value);
    }
    List<Seen> events = await(alarm, 3);
    assertThat(events)
        .extracting(event -> event.get("LimitState/CurrentState"))
        .containsExactly("High", "HighHigh", null);
    assertThat(events.get(1).get("EventType", "HighLimit", "Message"))
        .containsExactly(NodeIds.ExclusiveLimitAlarmType, 900.0, "Force is above 1000");

    assertThat(
            call(
                client,
                nodeId(alarm),
                NodeIds.ConditionType_AddComment,
                events.get(2).get("EventId"),
                LocalizedText.english("worn die")))
        .isZero();
    assertThat(await(alarm, 1).get(0).get("Comment", "AckedState/Id"))
        .containsExactly("worn die", false);
    assertThat(client.value(alarm + "/Retain")).isEqualTo(true);
    assertThat(client.browse(nodeId("Tags/Force"), BrowseDirection.Forward, NodeIds.HasCondition))
        .extracting(reference -> reference.getBrowseName().name())
        .containsExactly("Alarm");
  }

  @Test
  void aRefreshRepeatsWhatIsRetainedBetweenItsTwoMarks() throws Exception {
    pulse(1);
    Seen last = await("Tags/Refreshed/Alarm", 2).get(1);

    assertThat(
            call(viewer, NodeIds.ConditionType, NodeIds.ConditionType_ConditionRefresh, polled.id))
        .isZero();
    assertRefreshed(last);
    assertThat(
            call(
                viewer,
                NodeIds.ConditionType,
                NodeIds.ConditionType_ConditionRefresh2,
                polled.id,
                item))
        .isZero();
    assertRefreshed(last);
    assertThat(
            List.of(
                call(
                    client,
                    NodeIds.ConditionType,
                    NodeIds.ConditionType_ConditionRefresh,
                    polled.id),
                call(
                    viewer,
                    NodeIds.ConditionType,
                    NodeIds.ConditionType_ConditionRefresh,
                    uint(999_999)),
                call(
                    viewer,
                    NodeIds.ConditionType,
                    NodeIds.ConditionType_ConditionRefresh2,
                    polled.id,
                    uint(999_999))))
        .containsExactly(
            StatusCodes.Bad_UserAccessDenied,
            StatusCodes.Bad_SubscriptionIdInvalid,
            StatusCodes.Bad_MonitoredItemIdInvalid);
  }

  private void assertRefreshed(Seen retained) throws UaException {
    List<Seen> events = polled.events().stream().map(Seen::new).toList();
    assertThat(events)
        .extracting(event -> event.get("EventType"))
        .startsWith(NodeIds.RefreshStartEventType)
        .endsWith(NodeIds.RefreshEndEventType);
    assertThat(events.subList(1, events.size() - 1))
        .allMatch(event -> event.get("Retain").equals(true))
        .filteredOn(event -> event.isOf("Tags/Refreshed/Alarm"))
        .extracting(event -> event.get("AckedState/Id", "Message"))
        .containsExactly(retained.get("AckedState/Id", "Message"));
  }

  @Test
  void onlyAnEngineerDisablesAndEnables() throws Exception {
    String alarm = "Tags/Disabled/Alarm";
    assertThat(connect(Role.OPERATOR).callStatus(alarm + "/Disable"))
        .isEqualTo(StatusCodes.Bad_UserAccessDenied);
    assertThat(call(client, nodeId(alarm), NodeIds.ConditionType_Disable)).isZero();
    assertThat(client.callStatus(alarm + "/Disable"))
        .isEqualTo(StatusCodes.Bad_ConditionAlreadyDisabled);
    assertThat(client.status(alarm + "/ActiveState/Id"))
        .isEqualTo(StatusCodes.Bad_ConditionDisabled);
    assertThat(await(alarm, 1).get(0).get("EnabledState/Id", "Retain"))
        .containsExactly(false, false);

    plcSendsTurn(2, 1);
    assertThat(call(client, nodeId(alarm), NodeIds.ConditionType_Enable)).isZero();
    client.awaitValue(alarm + "/ActiveState/Id", true);
  }

  @Test
  void aStormReachesAnItemWithAQueueOfTen() {
    plcSendsTurn(100, IntStream.generate(() -> -1).limit(STORM / 16).toArray());

    Set<Object> raised = new HashSet<>();
    PATIENTLY.until(
        () -> {
          polled.events().stream()
              .map(Seen::new)
              .map(event -> event.get(""))
              .filter(id -> String.valueOf(id).contains("Storm"))
              .forEach(raised::add);
          return raised.size() == STORM;
        });
    assertThat(client.value("Tags/Storm/B1999/Alarm/ActiveState/Id")).isEqualTo(true);
  }

  @Test
  void aNodeThatLeavesRaisesItsLinkAlarm() throws Exception {
    SimulatedPlc visitor = startPlc(SimulatedPlc.settings(7, "VISITOR"));
    client.awaitValue("Nodes/7/Participating", true);
    visitor.close();

    assertThat(
            await("Nodes/7/LinkAlarm", 1).get(0).get("EventType", "SourceNode", "ActiveState/Id"))
        .containsExactly(NodeIds.SystemOffNormalAlarmType, nodeId("Nodes/7"), true);
    assertThat(client.children(nodeId("Ring"))).contains("Alarm");
    PATIENTLY.untilAsserted(
        () ->
            assertThat(stored(nodeId("")))
                .extracting(event -> event.get("EventType"))
                .contains(new NodeId(2, "/NodeLeftEventType"), NodeIds.SystemOffNormalAlarmType));
  }

  @Test
  void theEventHistoryHasEachEventAsItWasSent() {
    pulse(3);
    List<Seen> sent = await("Tags/Stored/Alarm", 2);

    PATIENTLY.untilAsserted(
        () ->
            assertThat(stored(NodeIds.Server))
                .filteredOn(event -> event.isOf("Tags/Stored/Alarm"))
                .containsSubsequence(sent));
  }

  private List<Seen> stored(NodeId notifier) throws UaException {
    ReadEventDetails details =
        new ReadEventDetails(uint(500), new DateTime(Instant.EPOCH), DateTime.now(), filter());
    List<Seen> events = new ArrayList<>();
    ByteString point = ByteString.NULL_VALUE;
    do {
      HistoryReadResult result =
          viewer.milo.historyRead(
                  details,
                  TimestampsToReturn.Source,
                  false,
                  List.of(new HistoryReadValueId(notifier, null, QualifiedName.NULL_VALUE, point)))
              .getResults()[0];
      for (HistoryEventFieldList event :
          ((HistoryEvent) result.getHistoryData().decode(DefaultEncodingContext.INSTANCE))
              .getEvents()) {
        events.add(new Seen(Stream.of(event.getEventFields()).map(Variant::value).toList()));
      }
      point = result.getContinuationPoint();
    } while (point.isNotNull());
    return events;
  }

  private void pulse(int word) {
    plcSendsTurn(word, 1);
    plcSendsTurn(word, 0);
  }

  /**
   * Waits for an alarm's next events. A busy machine can silence the ring, so those that only tell
   * of the quality are left out.
   */
  private List<Seen> await(String alarm, int count) {
    List<Seen> events = new ArrayList<>();
    PATIENTLY.until(
        () -> {
          polled.events().stream()
              .map(Seen::new)
              .filter(event -> event.isOf(alarm))
              .forEach(
                  event -> {
                    if (events.isEmpty()
                        || !state(event).equals(state(events.get(events.size() - 1)))) {
                      events.add(event);
                    }
                  });
          return events.size() >= count;
        });
    return events;
  }

  private static List<Object> state(Seen event) {
    return event.get(
        "EnabledState/Id", "ActiveState/Id", "AckedState/Id", "Comment", "LimitState/CurrentState");
  }

  private static EventFilter filter() {
    return new EventFilter(
        FIELDS.stream()
            .map(
                path ->
                    path.isEmpty()
                        ? new SimpleAttributeOperand(
                            NodeIds.ConditionType,
                            new QualifiedName[0],
                            AttributeId.NodeId.uid(),
                            null)
                        : new SimpleAttributeOperand(
                            NodeIds.BaseEventType,
                            Stream.of(path.split("/", -1))
                                .map(name -> new QualifiedName(0, name))
                                .toArray(QualifiedName[]::new),
                            AttributeId.Value.uid(),
                            null))
            .toArray(SimpleAttributeOperand[]::new),
        new ContentFilter(null));
  }

  private static long call(Client caller, NodeId object, NodeId method, Object... arguments)
      throws UaException {
    Variant[] inputs = Stream.of(arguments).map(Variant::new).toArray(Variant[]::new);
    return caller
        .milo
        .call(List.of(new CallMethodRequest(object, method, inputs)))
        .getResults()[0]
        .getStatusCode()
        .value();
  }
}
