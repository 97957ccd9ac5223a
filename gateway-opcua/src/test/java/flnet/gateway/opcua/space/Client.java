package flnet.gateway.opcua.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.identity.IdentityProvider;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.channel.EncodingLimits;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.FilterOperator;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilterElement;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.LiteralOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReferenceDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;

/** Milo's client, with paths below the network's object in place of NodeIds. */
final class Client implements AutoCloseable {
  private static final UInteger PATIENCE_MILLIS = uint(60_000);

  /** A monitored item and all that it has delivered. */
  record Watched(OpcUaSubscription subscription, OpcUaMonitoredItem item, List<DataValue> seen) {
    /** Leaves out a silence of the ring, and the unchanged value that ends it. */
    List<Object> values() {
      List<Object> values = new ArrayList<>();
      boolean silent = false;
      for (DataValue each : seen) {
        Object value = each.value().value();
        boolean resumed =
            silent && !values.isEmpty() && Objects.deepEquals(values.get(values.size() - 1), value);
        silent = isSilence(each);
        if (!silent && !resumed) {
          values.add(value);
        }
      }
      return values;
    }

    void awaitValue(Object expected) {
      Line.PATIENTLY.untilAsserted(() -> assertThat(values()).last().isEqualTo(expected));
    }

    void awaitStatus(long expected) {
      Line.PATIENTLY.untilAsserted(
          () ->
              assertThat(seen)
                  .last()
                  .extracting(DataValue::statusCode)
                  .isEqualTo(new StatusCode(expected)));
    }
  }

  final OpcUaClient milo;

  Client(int port, IdentityProvider user) throws UaException {
    this(port, user, EncodingLimits.DEFAULT);
  }

  Client(int port, IdentityProvider user, EncodingLimits limits) throws UaException {
    milo =
        OpcUaClient.create(
            "opc.tcp://127.0.0.1:" + port,
            endpoints -> endpoints.stream().findFirst(),
            transport -> transport.setAcknowledgeTimeout(PATIENCE_MILLIS),

            // With more Publish requests, this client can take their answers in the wrong order.
            config ->
                config
                    .setIdentityProvider(user)
                    .setEncodingLimits(limits)
                    .setMaxResponseMessageSize(uint(0))
                    .setRequestTimeout(PATIENCE_MILLIS)
                    .setMaxPendingPublishRequests(uint(1)));
    milo.connect();
  }

  static NodeId nodeId(String path) {
    return new NodeId(2, path.isEmpty() ? "line" : "line/" + path);
  }

  static ReadValueId reading(String path, String range) {
    return new ReadValueId(nodeId(path), AttributeId.Value.uid(), range, QualifiedName.NULL_VALUE);
  }

  static WriteValue writing(String path, String range, Object value) {
    return new WriteValue(
        nodeId(path), AttributeId.Value.uid(), range, DataValue.valueOnly(new Variant(value)));
  }

  static UShort[] words(int... words) {
    return Arrays.stream(words).mapToObj(UShort::valueOf).toArray(UShort[]::new);
  }

  ReadResponse read(double maxAge, ReadValueId... reads) throws UaException {
    return milo.read(maxAge, TimestampsToReturn.Both, List.of(reads));
  }

  /** Waits out a silence of the ring. */
  DataValue read(String path) {
    return Line.PATIENTLY.until(
        () -> read(0, reading(path, null)).getResults()[0], value -> !isSilence(value));
  }

  /** A busy machine can hold the ring up for so long that the gateway rightly calls it silent. */
  static boolean isSilence(DataValue value) {
    return value.statusCode().value() == StatusCodes.Bad_NoCommunication;
  }

  Object value(String path) {
    return read(path).value().value();
  }

  long status(String path) {
    return read(path).statusCode().value();
  }

  Object attribute(NodeId node, AttributeId attribute) throws UaException {
    return read(0, new ReadValueId(node, attribute.uid(), null, QualifiedName.NULL_VALUE))
        .getResults()[0]
        .value()
        .value();
  }

  void awaitValue(String path, Object expected) {
    Line.PATIENTLY.untilAsserted(() -> assertThat(value(path)).isEqualTo(expected));
  }

  long write(String path, Object value) {
    return write(path, null, value);
  }

  /** Tries again while the ring is silent, since then nothing was sent. */
  long write(String path, String range, Object value) {
    return Line.PATIENTLY.until(
        () -> writeOnce(path, range, value), status -> status != StatusCodes.Bad_NotConnected);
  }

  long writeOnce(String path, String range, Object value) throws UaException {
    return milo.write(List.of(writing(path, range, value))).getResults()[0].value();
  }

  CallResponse call(String path, Object... arguments) throws UaException {
    NodeId object = nodeId(path.substring(0, Math.max(0, path.lastIndexOf('/'))));
    Variant[] inputs = Arrays.stream(arguments).map(Variant::new).toArray(Variant[]::new);
    return milo.call(List.of(new CallMethodRequest(object, nodeId(path), inputs)));
  }

  long callStatus(String path, Object... arguments) throws UaException {
    return call(path, arguments).getResults()[0].getStatusCode().value();
  }

  /** The outputs of a call that must succeed. */
  List<Object> outputs(String path, Object... arguments) throws UaException {
    CallResponse response = call(path, arguments);
    assertThat(response.getResults()[0].getStatusCode())
        .as("%s", response)
        .isEqualTo(StatusCode.GOOD);
    return Arrays.stream(response.getResults()[0].getOutputArguments())
        .map(Variant::value)
        .toList();
  }

  List<ReferenceDescription> browse(NodeId node, BrowseDirection direction, NodeId referenceType)
      throws UaException {
    BrowseResult result =
        milo.browse(new BrowseDescription(node, direction, referenceType, true, uint(0), uint(63)));
    List<ReferenceDescription> all = new ArrayList<>(List.of(result.getReferences()));
    while (result.getContinuationPoint().isNotNull()) {
      result = milo.browseNext(false, List.of(result.getContinuationPoint())).getResults()[0];
      all.addAll(List.of(result.getReferences()));
    }
    return all;
  }

  List<String> children(NodeId node) throws UaException {
    return browse(node, BrowseDirection.Forward, NodeIds.HierarchicalReferences).stream()
        .map(child -> child.getBrowseName().name())
        .toList();
  }

  Watched watch(String path) throws UaException {
    return watch(reading(path, null), item -> {});
  }

  Watched watch(ReadValueId what, Consumer<OpcUaMonitoredItem> setUp) throws UaException {
    OpcUaMonitoredItem item = new OpcUaMonitoredItem(what);
    List<DataValue> seen = new CopyOnWriteArrayList<>();
    item.setSamplingInterval(0);
    item.setQueueSize(uint(100));
    item.setDataValueListener((same, value) -> seen.add(value));
    setUp.accept(item);
    return new Watched(subscribe(List.of(item)), item, seen);
  }

  OpcUaSubscription subscribe(List<OpcUaMonitoredItem> items) throws UaException {
    OpcUaSubscription subscription = new OpcUaSubscription(milo, 10);
    subscription.create();
    subscription.addMonitoredItems(items);
    subscription.createMonitoredItems();
    return subscription;
  }

  /** A list that grows by these fields of each event of a type. */
  List<List<Object>> events(NodeId notifier, String type, QualifiedName... fields)
      throws UaException {
    NodeId typeId = new NodeId(2, "/" + type);
    SimpleAttributeOperand[] select =
        Arrays.stream(fields)
            .map(
                field ->
                    new SimpleAttributeOperand(
                        typeId, new QualifiedName[] {field}, AttributeId.Value.uid(), null))
            .toArray(SimpleAttributeOperand[]::new);
    ExtensionObject[] operand = {
      ExtensionObject.encode(
          milo.getStaticEncodingContext(), new LiteralOperand(new Variant(typeId)))
    };
    ContentFilter where =
        new ContentFilter(
            new ContentFilterElement[] {new ContentFilterElement(FilterOperator.OfType, operand)});
    OpcUaMonitoredItem item =
        OpcUaMonitoredItem.newEventItem(notifier, new EventFilter(select, where));
    item.setQueueSize(uint(0));
    List<List<Object>> events = new CopyOnWriteArrayList<>();
    item.setEventValueListener(
        (same, values) -> events.add(Arrays.stream(values).map(Variant::value).toList()));
    subscribe(List.of(item));
    return events;
  }

  @Override
  public void close() throws UaException {
    milo.disconnect();
  }
}
