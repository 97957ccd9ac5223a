package flnet.gateway.opcua.space;

import static flnet.gateway.opcua.space.Client.nodeId;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import flnet.gateway.core.sim.DeviceMemory;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.opcua.security.Role;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.encoding.DefaultEncodingContext;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.AggregateConfiguration;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryData;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadAtTimeDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadProcessedDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRawModifiedDetails;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** HistoryRead through Milo's client, of what a PLC has sent. */
class HistoryIT extends Line {
  private static final DateTime LONG_AGO = new DateTime(Instant.parse("2001-01-01T00:00:00Z"));
  private static final DateTime FAR_AHEAD = new DateTime(Instant.parse("2101-01-01T00:00:00Z"));
  private static final AggregateConfiguration DEFAULTS =
      new AggregateConfiguration(true, false, ubyte(0), ubyte(0), false);

  @Override
  List<Tag> tags() {
    return List.of(
        tag("Count", 0, TagType.INT16).history(0).build(),
        tag("Retyped", 1, TagType.INT16).history(0).build(),
        tag("Plain", 2, TagType.INT16).build(),
        Tag.builder("Row", cyclic(4), Format.of(TagType.INT16).withCount(3)).history(2.5).build(),
        Tag.builder(
                "Recipe",
                new Address.Block(1, Address.Space.WORD_BLOCK, DeviceMemory.DATA_REGISTERS, 0, 50),
                Format.of(TagType.INT16))
            .history(0)
            .build());
  }

  @BeforeAll
  void sendOneTurnOfEachValue() {
    PATIENTLY.until(() -> values("Count").contains((short) 0));
    for (int value = 1; value <= 20; value++) {
      plcSendsTurn(0, value);
    }
    PATIENTLY.until(() -> values("Count").contains((short) 20));
  }

  @Test
  void everyTurnIsThereForwardsAndBackwardsThroughContinuationPoints() throws Exception {
    List<DataValue> forwards = all(client, "Count", raw(LONG_AGO, FAR_AHEAD, 3));
    List<DataValue> backwards = all(connect(Role.VIEWER), "Count", raw(FAR_AHEAD, LONG_AGO, 7));
    Collections.reverse(backwards);

    assertThat(values("Count"))
        .isEqualTo(IntStream.rangeClosed(0, 20).mapToObj(n -> (short) n).toList());
    assertThat(backwards).startsWith(forwards.toArray(DataValue[]::new));
  }

  @Test
  void aContinuationPointServesOnceAndOnlyItsSessionAndNode() throws Exception {
    ReadRawModifiedDetails details = raw(LONG_AGO, FAR_AHEAD, 1);
    ByteString point = read(client, details, node("Count", null)).getContinuationPoint();
    assertThat(read(connect(Role.VIEWER), details, node("Count", point)).getStatusCode().value())
        .isEqualTo(StatusCodes.Bad_ContinuationPointInvalid);
    ByteString next = read(client, details, node("Count", point)).getContinuationPoint();
    client.milo.historyRead(details, TimestampsToReturn.Both, true, List.of(node("Count", next)));
    ByteString others = read(client, details, node("Count", null)).getContinuationPoint();

    for (HistoryReadValueId wrong :
        List.of(node("Count", point), node("Count", next), node("Retyped", others))) {
      assertThat(read(client, details, wrong).getStatusCode().value())
          .isEqualTo(StatusCodes.Bad_ContinuationPointInvalid);
    }
  }

  @Test
  void atATimeATagHasTheValueThatHeldThen() throws UaException {
    DateTime seventh =
        all(client, "Count", raw(LONG_AGO, FAR_AHEAD, 0)).stream()
            .filter(value -> Objects.equals(value.value().value(), (short) 7))
            .findFirst()
            .orElseThrow()
            .sourceTime();
    DateTime[] times = {seventh, new DateTime(seventh.getUtcTime() - 10), LONG_AGO};

    assertThat(all(client, "Count", new ReadAtTimeDetails(times, true)))
        .extracting(
            value -> value.value().value(),
            value -> value.statusCode().value(),
            DataValue::sourceTime)
        .containsExactly(
            tuple((short) 7, 0L, seventh),
            tuple((short) 6, 0x402L, times[1]),
            tuple(null, StatusCodes.Bad_NoData, LONG_AGO));
  }

  @Test
  void anAggregateHasTheDataTypeThatPart13GivesIt() throws UaException {
    assertThat(aggregate("Count", NodeIds.AggregateFunction_Maximum)).isEqualTo((short) 20);
    assertThat(aggregate("Count", NodeIds.AggregateFunction_Count)).isInstanceOf(Integer.class);
    assertThat(aggregate("Count", NodeIds.AggregateFunction_Average)).isInstanceOf(Double.class);
  }

  @Test
  void aMessageTagIsPolledWithNoClient() {
    plc.memory().setWords(DeviceMemory.DATA_REGISTERS, (short) 77);

    PATIENTLY.untilAsserted(() -> assertThat(values("Recipe")).contains((short) 77));
  }

  @Test
  void aTagWhoseTypeChangesGivesItsPastInTheOldType() throws UaException {
    plcSends(1, -2);
    PATIENTLY.until(() -> values("Retyped").contains((short) -2));
    service.replace(
        new TagMap(
            tags().stream()
                .map(
                    tag ->
                        tag.name().equals("Retyped")
                            ? tag("Retyped", 1, TagType.UINT16).history(0).build()
                            : tag)
                .toList()));

    PATIENTLY.untilAsserted(
        () -> assertThat(values("Retyped")).endsWith((short) -2, ushort(65_534)));
    assertThat(client.attribute(nodeId("Tags/Retyped"), AttributeId.DataType))
        .isEqualTo(NodeIds.UInt16);
  }

  @Test
  void anIndexRangeCutsEachArray() {
    plcSends(4, 1, 20, 3);
    HistoryReadValueId second =
        new HistoryReadValueId(
            nodeId("Tags/Row"), "1", QualifiedName.NULL_VALUE, ByteString.NULL_VALUE);

    PATIENTLY.untilAsserted(
        () ->
            assertThat(
                    data(read(client, raw(FAR_AHEAD, LONG_AGO, 1), second)).get(0).value().value())
                .isEqualTo(new Short[] {20}));
  }

  @Test
  void anAnswerIsBoundedWhateverIsAskedAndFitsASmallClient() throws UaException {
    ReadProcessedDetails everyMillisecond = processed(NodeIds.AggregateFunction_Count, 1);
    HistoryReadResult large = read(client, everyMillisecond, node("Count", null));
    HistoryReadResult small = read(connectSmall(64 << 10), everyMillisecond, node("Count", null));

    assertThat(List.of(large, small)).allMatch(result -> result.getContinuationPoint().isNotNull());
    assertThat(data(large)).hasSizeBetween(1000, 35_000);
    assertThat(data(small)).hasSizeBetween(1000, 2200);
    assertThatThrownBy(
            () ->
                client.milo.historyRead(
                    raw(LONG_AGO, FAR_AHEAD, 0),
                    TimestampsToReturn.Source,
                    false,
                    Collections.nCopies(251, node("Count", null))))
        .hasMessageContaining("Bad_TooManyOperations");
  }

  @Test
  void whatCannotBeReadIsRefusedWithItsStatus() throws UaException {
    ReadRawModifiedDetails modified =
        new ReadRawModifiedDetails(true, LONG_AGO, FAR_AHEAD, uint(0), false);

    assertThat(
            List.of(
                status("Plain", raw(LONG_AGO, FAR_AHEAD, 0)),
                status("None", raw(LONG_AGO, FAR_AHEAD, 0)),
                status("Count", modified),
                status("Count", raw(FAR_AHEAD, FAR_AHEAD, 0)),
                status("Count", processed(NodeIds.AggregateFunction_Delta, 0)),
                status("Row", processed(NodeIds.AggregateFunction_Average, 0)),
                status("Count", processed(NodeIds.AggregateFunction_Average, Double.NaN))))
        .containsExactly(
            StatusCodes.Bad_HistoryOperationUnsupported,
            StatusCodes.Bad_NodeIdUnknown,
            StatusCodes.Bad_HistoryOperationUnsupported,
            StatusCodes.Good_NoData,
            StatusCodes.Bad_AggregateNotSupported,
            StatusCodes.Bad_AggregateInvalidInputs,
            StatusCodes.Bad_InvalidArgument);
  }

  @Test
  void theAttributesAndCapabilitiesSayWhatHasAHistory() throws UaException {
    for (String name : List.of("Count", "Plain")) {
      boolean recorded = name.equals("Count");
      assertThat(client.attribute(nodeId("Tags/" + name), AttributeId.Historizing))
          .isEqualTo(recorded);
      assertThat(client.attribute(nodeId("Tags/" + name), AttributeId.AccessLevel))
          .isEqualTo(ubyte(recorded ? 5 : 1));
      assertThat(client.attribute(nodeId("Tags/" + name), AttributeId.UserAccessLevel))
          .isEqualTo(ubyte(recorded ? 5 : 1));
    }
    assertThat(client.value("Tags/Row/HA Configuration/ExceptionDeviation")).isEqualTo(2.5);
    assertThat(client.attribute(NodeIds.Server, AttributeId.EventNotifier)).isEqualTo(ubyte(5));
    assertThat(
            client.attribute(
                NodeIds.HistoryServerCapabilities_AccessHistoryDataCapability, AttributeId.Value))
        .isEqualTo(true);
    assertThat(
            client.attribute(
                NodeIds.HistoryServerCapabilities_AccessHistoryEventsCapability, AttributeId.Value))
        .isEqualTo(true);
    assertThat(
            client.attribute(
                NodeIds.HistoryServerCapabilities_InsertDataCapability, AttributeId.Value))
        .isEqualTo(false);
    assertThat(client.children(NodeIds.HistoryServerCapabilities_AggregateFunctions))
        .contains("Average", "TimeAverage", "Minimum", "Maximum", "Count", "Start", "End");
  }

  private static ReadRawModifiedDetails raw(DateTime start, DateTime end, int count) {
    return new ReadRawModifiedDetails(false, start, end, uint(count), false);
  }

  private static ReadProcessedDetails processed(NodeId aggregate, double intervalMillis) {
    return new ReadProcessedDetails(
        LONG_AGO, FAR_AHEAD, intervalMillis, new NodeId[] {aggregate}, DEFAULTS);
  }

  private static HistoryReadValueId node(String tag, ByteString point) {
    return new HistoryReadValueId(
        nodeId("Tags/" + tag),
        null,
        QualifiedName.NULL_VALUE,
        point == null ? ByteString.NULL_VALUE : point);
  }

  private static HistoryReadResult read(
      Client reader, HistoryReadDetails details, HistoryReadValueId node) throws UaException {
    return reader.milo.historyRead(details, TimestampsToReturn.Source, false, List.of(node))
        .getResults()[0];
  }

  private static List<DataValue> data(HistoryReadResult result) {
    assertThat(result.getStatusCode().isGood()).as("%s", result.getStatusCode()).isTrue();
    return List.of(
        ((HistoryData) result.getHistoryData().decode(DefaultEncodingContext.INSTANCE))
            .getDataValues());
  }

  private static List<DataValue> all(Client reader, String tag, HistoryReadDetails details)
      throws UaException {
    List<DataValue> values = new ArrayList<>();
    ByteString point = null;
    do {
      HistoryReadResult result = read(reader, details, node(tag, point));
      values.addAll(data(result));
      point = result.getContinuationPoint();
    } while (point.isNotNull());
    return values;
  }

  /** Returns the Good values, each once, since a busy machine can silence the ring between them. */
  private List<Object> values(String tag) throws UaException {
    return all(client, tag, raw(LONG_AGO, FAR_AHEAD, 0)).stream()
        .map(value -> value.value().value())
        .filter(Objects::nonNull)
        .distinct()
        .toList();
  }

  private Object aggregate(String tag, NodeId aggregate) throws UaException {
    return all(client, tag, processed(aggregate, 0)).get(0).value().value();
  }

  private long status(String tag, HistoryReadDetails details) throws UaException {
    return read(client, details, node(tag, null)).getStatusCode().value();
  }
}
