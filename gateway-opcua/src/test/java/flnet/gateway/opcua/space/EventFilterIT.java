package flnet.gateway.opcua.space;

import static flnet.gateway.opcua.space.Client.nodeId;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.encoding.DefaultEncodingContext;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.FilterOperator;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilterElement;
import org.eclipse.milo.opcua.stack.core.types.structured.ElementOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilterResult;
import org.eclipse.milo.opcua.stack.core.types.structured.FilterOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.LiteralOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.ModelChangeStructureDataType;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemModifyRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Event filters and queues. Each reload of the tags makes one event on the network's object. */
class EventFilterIT extends Line {
  private static final NodeId RELOADED = new NodeId(2, "/TagsReloadedEventType");
  private static final SimpleAttributeOperand TYPE = field(NodeIds.BaseEventType, "EventType");
  private static final SimpleAttributeOperand MESSAGE = field(NodeIds.BaseEventType, "Message");
  private static final ContentFilterElement IS_RELOAD =
      element(FilterOperator.OfType, new LiteralOperand(new Variant(RELOADED)));

  private Client watcher;
  private Polled polled;
  private int reloads;

  @Override
  List<Tag> tags() {
    return List.of(tag("Kept", 0, TagType.INT16).build());
  }

  @BeforeEach
  void subscribe() throws UaException {
    service.replace(new TagMap(tags()));
    watcher = connectSmall(64 << 10);
    polled = new Polled(watcher);
  }

  @AfterEach
  void leave() throws UaException {
    watcher.close();
  }

  @Test
  void aFieldThatAnEventLacksIsNullAndOnlyAnImpossibleOneIsReported() throws Exception {
    SimpleAttributeOperand conditionId =
        new SimpleAttributeOperand(
            NodeIds.ConditionType, new QualifiedName[0], AttributeId.NodeId.uid(), null);
    List<SimpleAttributeOperand> fields =
        List.of(
            TYPE,
            field(NodeIds.ConditionType, "ActiveState"),
            conditionId,
            field(NodeIds.FolderType, "Message"));

    MonitoredItemCreateResult result = monitor(fields, List.of(IS_RELOAD), 0, true);
    reload(1);

    assertThat(result.getStatusCode().isGood()).isTrue();
    assertThat(filterResult(result).getSelectClauseResults())
        .extracting(StatusCode::value)
        .containsExactly(0L, 0L, 0L, StatusCodes.Bad_TypeDefinitionInvalid);
    assertThat(polled.events()).containsExactly(Arrays.asList(RELOADED, null, null, null));
  }

  @Test
  void sixtyChainedAndsCostSixtyStepsAndStopNobody() throws Exception {
    List<ContentFilterElement> chain = new ArrayList<>();
    for (int next = 1; next <= 60; next++) {
      chain.add(
          element(
              FilterOperator.And, new ElementOperand(uint(next)), new ElementOperand(uint(next))));
    }
    chain.add(IS_RELOAD);
    monitor(List.of(TYPE), chain, 0, true);

    reload(2);

    assertThat(polled.events()).hasSize(2);
  }

  @Test
  void aDisabledItemOnServerMissesTheEventsUntilItIsEnabled() throws Exception {
    List<UInteger> item =
        List.of(monitor(List.of(TYPE), List.of(IS_RELOAD), 0, true).getMonitoredItemId());

    watcher.milo.setMonitoringMode(polled.id, MonitoringMode.Disabled, item);
    reload(2);
    watcher.milo.setMonitoringMode(polled.id, MonitoringMode.Reporting, item);
    reload(1);

    assertThat(polled.events()).hasSize(1);
  }

  @Test
  void anEventTriggersAnItemForAValue() throws Exception {
    UInteger event = monitor(List.of(TYPE), List.of(IS_RELOAD), 0, true).getMonitoredItemId();
    MonitoredItemCreateRequest sampling =
        new MonitoredItemCreateRequest(
            new ReadValueId(
                nodeId("Self/NodeNumber"), AttributeId.Value.uid(), null, QualifiedName.NULL_VALUE),
            MonitoringMode.Sampling,
            new MonitoringParameters(uint(9), 0.0, null, uint(1), true));
    UInteger value =
        watcher
            .milo
            .createMonitoredItems(polled.id, TimestampsToReturn.Both, List.of(sampling))
            .getResults()[0]
            .getMonitoredItemId();
    watcher.milo.setTriggering(polled.id, event, List.of(value), List.of());
    assertThat(polled.values()).isEmpty();

    reload(1);

    assertThat(polled.values()).hasSize(1);
  }

  @Test
  void comparesFieldsWithLiterals() throws Exception {
    monitor(
        List.of(TYPE),
        List.of(
            element(FilterOperator.And, new ElementOperand(uint(1)), new ElementOperand(uint(2))),
            element(
                FilterOperator.Like, MESSAGE, new LiteralOperand(new Variant("Tags:%1 changed%"))),
            element(
                FilterOperator.LessThan,
                field(NodeIds.BaseEventType, "Severity"),
                new LiteralOperand(new Variant(500)))),
        0,
        true);

    reload(1);
    service.replace(TagMap.EMPTY);

    assertThat(polled.events()).containsExactly(List.of(RELOADED));
  }

  static Stream<List<ContentFilterElement>> impossibleClauses() {
    LiteralOperand one = new LiteralOperand(new Variant(1));
    return Stream.of(
        List.of(
            element(FilterOperator.Not, new ElementOperand(uint(1))),
            element(FilterOperator.Not, new ElementOperand(uint(0)))),
        List.of(element(FilterOperator.Not, new ElementOperand(uint(5)))),
        List.of(element(FilterOperator.Equals, one)),
        List.of(element(FilterOperator.InView, one)),
        List.of(
            element(
                FilterOperator.Like, MESSAGE, new LiteralOperand(new Variant("%a".repeat(1000))))),
        List.of(
            element(
                FilterOperator.InList,
                Collections.nCopies(513, one).toArray(FilterOperand[]::new))),
        Collections.nCopies(17, element(FilterOperator.Like, MESSAGE, MESSAGE)),
        Collections.nCopies(129, IS_RELOAD));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("impossibleClauses")
  void aWhereClauseThatIsWrongOrTooCostlyIsRefusedAtOnce(List<ContentFilterElement> where)
      throws Exception {
    UInteger item = monitor(List.of(TYPE), List.of(IS_RELOAD), 0, true).getMonitoredItemId();
    MonitoredItemModifyRequest change =
        new MonitoredItemModifyRequest(
            item,
            new MonitoringParameters(
                uint(0), 0.0, Polled.encode(filter(List.of(TYPE), where)), uint(0), true));

    assertThat(
            List.of(
                monitor(List.of(TYPE), where, 0, true).getStatusCode(),
                watcher
                    .milo
                    .modifyMonitoredItems(polled.id, TimestampsToReturn.Both, List.of(change))
                    .getResults()[0]
                    .getStatusCode()))
        .containsOnly(new StatusCode(StatusCodes.Bad_EventFilterInvalid));
    reload(1);
    assertThat(polled.events()).as("the item keeps its filter").hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"true, 0", "false, 9"})
  void aQueueOfOneGetsTheLeastSizeAndAnOverflowEventWhereEventsWereLost(
      boolean discardOldest, int overflowAt) throws Exception {
    assertThat(monitor(List.of(TYPE), List.of(IS_RELOAD), 1, discardOldest).getRevisedQueueSize())
        .isEqualTo(uint(10));
    reload(4);
    assertThat(polled.events()).hasSize(4);

    reload(14);

    List<List<Object>> expected = new ArrayList<>(Collections.nCopies(10, List.of(RELOADED)));
    expected.add(overflowAt, List.of(NodeIds.EventQueueOverflowEventType));
    assertThat(polled.events()).isEqualTo(expected);
  }

  @Test
  void fieldsThatARangeCopiesShortenTheQueue() throws Exception {
    SimpleAttributeOperand part =
        new SimpleAttributeOperand(
            NodeIds.BaseEventType,
            new QualifiedName[] {new QualifiedName(0, "EventId")},
            AttributeId.Value.uid(),
            "0:3");

    assertThat(
            monitor(Collections.nCopies(500, part), List.of(IS_RELOAD), 1000, true)
                .getRevisedQueueSize())
        .isEqualTo(uint(10));
    reload(1);
    assertThat(((ByteString) polled.events().get(0).get(0)).length()).isEqualTo(4);
  }

  @Test
  void manyLargeEventsComeInSeveralMessages() throws Exception {
    monitor(Collections.nCopies(200, MESSAGE), List.of(IS_RELOAD), 100, true);

    reload(30);

    assertThat(polled.events())
        .hasSize(30)
        .allSatisfy(fields -> assertThat(fields).hasOnlyElementsOfType(LocalizedText.class));
  }

  @Test
  void aReloadSaysWhichNodesCameAndWent() throws Exception {
    monitor(
        List.of(field(NodeIds.GeneralModelChangeEventType, "Changes")),
        List.of(
            element(
                FilterOperator.OfType,
                new LiteralOperand(new Variant(NodeIds.BaseModelChangeEventType)))),
        0,
        true);

    reload(1);
    assertThat(changes()).as("a new description").isEmpty();
    service.replace(new TagMap(List.of(tag("Press/Force", 1, TagType.INT16).build())));
    assertThat(changes())
        .containsExactlyInAnyOrder("Tags/Press/Force 1", "Tags/Press 1", "Tags/Kept 2", "Tags 12");
    service.replace(new TagMap(List.of(tag("Press/Force", 1, TagType.INT32).unit("kN").build())));
    assertThat(changes()).containsExactly("Tags/Press/Force 20");
    service.replace(
        new TagMap(
            IntStream.range(0, 5000)
                .mapToObj(i -> tag("T" + i, i, TagType.INT16).build())
                .toList()));
    assertThat(changes()).containsExactly("Tags 12");
  }

  private List<String> changes() throws UaException {
    return polled.events().stream()
        .flatMap(fields -> Arrays.stream((ExtensionObject[]) fields.get(0)))
        .map(each -> (ModelChangeStructureDataType) each.decode(DefaultEncodingContext.INSTANCE))
        .map(
            change ->
                change.getAffected().getIdentifier().toString().substring("line/".length())
                    + " "
                    + change.getVerb())
        .toList();
  }

  /** Reloads, and waits until another session has had each event. */
  private void reload(int times) throws UaException {
    List<List<Object>> others =
        client.events(nodeId(""), "TagsReloadedEventType", new QualifiedName(0, "Message"));
    for (int i = 0; i < times; i++) {
      service.replace(
          new TagMap(
              List.of(tag("Kept", 0, TagType.INT16).description("No. " + ++reloads).build())));
    }
    PATIENTLY.until(() -> others.size() == times);
    // The watcher's own lane runs beside that one.
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200));
  }

  private MonitoredItemCreateResult monitor(
      List<SimpleAttributeOperand> fields,
      List<ContentFilterElement> where,
      int queueSize,
      boolean discardOldest)
      throws UaException {
    return polled.monitor(
        new ReadValueId(
            NodeIds.Server, AttributeId.EventNotifier.uid(), null, QualifiedName.NULL_VALUE),
        filter(fields, where),
        queueSize,
        discardOldest);
  }

  private static EventFilter filter(
      List<SimpleAttributeOperand> fields, List<ContentFilterElement> where) {
    return new EventFilter(
        fields.toArray(SimpleAttributeOperand[]::new),
        new ContentFilter(where.toArray(ContentFilterElement[]::new)));
  }

  private static EventFilterResult filterResult(MonitoredItemCreateResult result) {
    return (EventFilterResult) result.getFilterResult().decode(DefaultEncodingContext.INSTANCE);
  }

  private static SimpleAttributeOperand field(NodeId type, String name) {
    return new SimpleAttributeOperand(
        type, new QualifiedName[] {new QualifiedName(0, name)}, AttributeId.Value.uid(), null);
  }

  private static ContentFilterElement element(FilterOperator operator, FilterOperand... operands) {
    return new ContentFilterElement(
        operator, Arrays.stream(operands).map(Polled::encode).toArray(ExtensionObject[]::new));
  }
}
