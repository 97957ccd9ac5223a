package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryData;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRawModifiedDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;

/** Milo's client, anonymous and unencrypted. Nodes are named by path, as in line1/Tags/Speed. */
public final class UaClient implements AutoCloseable {
  private final OpcUaClient client;

  public UaClient(int port) throws UaException {
    client = OpcUaClient.create("opc.tcp://127.0.0.1:" + port).connect();
  }

  public DataValue read(String path) throws UaException {
    return client.readValue(0, TimestampsToReturn.Both, node(path));
  }

  /** Waits until the node is Good, and returns its value. */
  public Object awaitGood(String path) {
    return await(path + " is Good")
        .atMost(Launched.PATIENCE)
        .until(() -> read(path), value -> value.statusCode().isGood())
        .value()
        .value();
  }

  public void awaitValue(String path, Object expected) {
    await()
        .atMost(Launched.PATIENCE)
        .untilAsserted(() -> assertThat(awaitGood(path)).as(path).isEqualTo(expected));
  }

  public StatusCode write(String path, Object value) throws UaException {
    return client
        .writeValues(List.of(node(path)), List.of(DataValue.valueOnly(new Variant(value))))
        .get(0);
  }

  /** Writes until the answer is Good: a stall of a busy machine can cost the gateway its turn. */
  public void awaitWrite(String path, Object value) {
    await("a Good write of " + path)
        .atMost(Launched.PATIENCE)
        .pollDelay(Duration.ZERO)
        .until(() -> write(path, value), StatusCode::isGood);
  }

  /** Calls a method, named by its path, on the object above it. */
  public CallMethodResult call(String path, Object... arguments) throws UaException {
    NodeId object = node(path.substring(0, path.lastIndexOf('/')));
    Variant[] inputs = Arrays.stream(arguments).map(Variant::new).toArray(Variant[]::new);
    return client.call(List.of(new CallMethodRequest(object, node(path), inputs))).getResults()[0];
  }

  /** The browse names of a node's children. */
  public List<String> browse(String path) throws UaException {
    return client.getAddressSpace().browse(node(path)).stream()
        .map(reference -> reference.getBrowseName().name())
        .toList();
  }

  /** A list that grows with each notification of the node. */
  public List<DataValue> subscribe(String path) throws UaException {
    List<DataValue> values = new CopyOnWriteArrayList<>();
    OpcUaSubscription subscription = new OpcUaSubscription(client, 50);
    subscription.create();
    OpcUaMonitoredItem item = OpcUaMonitoredItem.newDataItem(node(path));
    item.setSamplingInterval(50);
    item.setDataValueListener((source, value) -> values.add(value));
    subscription.addMonitoredItem(item);
    subscription.synchronizeMonitoredItems();
    return values;
  }

  /** Monitors the first words of an area in a new subscription, whose values nobody takes. */
  public void monitorWords(String area, int count) throws UaException {
    UInteger subscription =
        client
            .createSubscription(1000, uint(3000), uint(10), uint(0), true, ubyte(0))
            .getSubscriptionId();
    client.createMonitoredItems(
        subscription,
        TimestampsToReturn.Both,
        IntStream.range(0, count)
            .mapToObj(
                word ->
                    new MonitoredItemCreateRequest(
                        new ReadValueId(
                            node(area + "/" + word),
                            AttributeId.Value.uid(),
                            null,
                            QualifiedName.NULL_VALUE),
                        MonitoringMode.Reporting,
                        new MonitoringParameters(
                            uint(1_000_000 + word), 100.0, null, uint(1), true)))
            .toList());
  }

  /** The Good values among a subscription's notifications. */
  public static List<Object> good(List<DataValue> notifications) {
    return notifications.stream()
        .filter(value -> value.statusCode().isGood())
        .map(value -> value.value().value())
        .toList();
  }

  /** Does not wait long, since a test may have killed the server. */
  @Override
  public void close() {
    client
        .disconnectAsync()
        .exceptionally(failure -> client)
        .completeOnTimeout(client, 1, TimeUnit.SECONDS)
        .join();
  }

  private static NodeId node(String path) {
    return new NodeId(2, path);
  }

  public String description(String path) throws UaException {
    return client.getAddressSpace().getNode(node(path)).getDescription().text();
  }

  /** Reads a tag's history between two times, through all its continuation points. */
  public List<DataValue> history(String path, Instant from, Instant to) throws UaException {
    return history(
        path,
        new ReadRawModifiedDetails(false, new DateTime(from), new DateTime(to), uint(0), false));
  }

  public List<DataValue> history(String path, HistoryReadDetails details) throws UaException {
    List<DataValue> values = new ArrayList<>();
    ByteString point = ByteString.NULL_VALUE;
    do {
      HistoryReadResult result =
          client.historyRead(
                  details,
                  TimestampsToReturn.Source,
                  false,
                  List.of(
                      new HistoryReadValueId(node(path), null, QualifiedName.NULL_VALUE, point)))
              .getResults()[0];
      if (result.getStatusCode().isBad()) {
        throw new UaException(result.getStatusCode());
      }
      values.addAll(
          List.of(
              ((HistoryData) result.getHistoryData().decode(client.getStaticEncodingContext()))
                  .getDataValues()));
      point = result.getContinuationPoint();
    } while (point.isNotNull());
    return values;
  }

  /** Waits until a tag's history has this Good value, and returns all of that history. */
  public List<DataValue> awaitRecorded(String path, Object value) {
    return await(value + " in the history of " + path)
        .atMost(Launched.PATIENCE)
        .until(
            () -> history(path, Instant.EPOCH, Instant.now().plusSeconds(60)),
            values -> good(values).contains(value));
  }

  /**
   * Gives a listener these fields of each event of the Server object, such as {@code
   * ActiveState/Id}.
   */
  public void onEvents(List<String> fields, Consumer<Variant[]> listener) throws UaException {
    SimpleAttributeOperand[] select =
        fields.stream()
            .map(
                field ->
                    new SimpleAttributeOperand(
                        NodeIds.BaseEventType,
                        Stream.of(field.split("/", -1))
                            .map(name -> new QualifiedName(0, name))
                            .toArray(QualifiedName[]::new),
                        AttributeId.Value.uid(),
                        null))
            .toArray(SimpleAttributeOperand[]::new);
    OpcUaMonitoredItem item =
        OpcUaMonitoredItem.newEventItem(
            NodeIds.Server, new EventFilter(select, new ContentFilter(null)));
    item.setEventValueListener((source, values) -> listener.accept(values));
    OpcUaSubscription subscription = new OpcUaSubscription(client, 50);
    subscription.create();
    subscription.addMonitoredItem(item);
    subscription.synchronizeMonitoredItems();
  }
}
