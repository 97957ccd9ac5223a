package flnet.gateway.opcua.space;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.encoding.DefaultEncodingContext;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeNotification;
import org.eclipse.milo.opcua.stack.core.types.structured.EventNotificationList;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemNotification;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.NotificationMessage;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.SubscriptionAcknowledgement;
import org.eclipse.milo.opcua.stack.core.util.Lists;

/** A subscription whose Publish requests the test sends itself, so that queues fill in between. */
final class Polled {
  final UInteger id;
  private final OpcUaClient milo;
  private List<SubscriptionAcknowledgement> received = List.of();
  private int handles;

  Polled(Client client) throws UaException {
    milo = client.milo;
    id =
        milo.createSubscription(10, uint(100_000), uint(5), uint(0), true, ubyte(0))
            .getSubscriptionId();
  }

  MonitoredItemCreateResult monitor(
      ReadValueId what, UaStructuredType filter, int queueSize, boolean discardOldest)
      throws UaException {
    return monitor(List.of(what), filter, queueSize, discardOldest).get(0);
  }

  /** The items' handles count from 0, through all calls. */
  List<MonitoredItemCreateResult> monitor(
      List<ReadValueId> targets, UaStructuredType filter, int queueSize, boolean discardOldest)
      throws UaException {
    ExtensionObject encoded = filter == null ? null : encode(filter);
    List<MonitoredItemCreateRequest> items =
        targets.stream()
            .map(
                what ->
                    new MonitoredItemCreateRequest(
                        what,
                        MonitoringMode.Reporting,
                        new MonitoringParameters(
                            uint(handles++), 0.0, encoded, uint(queueSize), discardOldest)))
            .toList();
    return List.of(milo.createMonitoredItems(id, TimestampsToReturn.Both, items).getResults());
  }

  static ExtensionObject encode(UaStructuredType structure) {
    return ExtensionObject.encode(DefaultEncodingContext.INSTANCE, structure);
  }

  /** All the values that wait, up to the next keep-alive. */
  List<DataValue> values() throws UaException {
    return notifications().stream().map(MonitoredItemNotification::getValue).toList();
  }

  List<MonitoredItemNotification> notifications() throws UaException {
    return drain(DataChangeNotification.class)
        .flatMap(data -> Arrays.stream(data.getMonitoredItems()))
        .toList();
  }

  /** The fields of all the events that wait, up to the next keep-alive. */
  List<List<Object>> events() throws UaException {
    return drain(EventNotificationList.class)
        .flatMap(data -> Arrays.stream(data.getEvents()))
        .map(event -> Arrays.stream(event.getEventFields()).map(Variant::value).toList())
        .toList();
  }

  private <T> Stream<T> drain(Class<T> kind) throws UaException {
    List<ExtensionObject> all = new ArrayList<>();
    for (int quiet = 0; quiet < 2; ) {
      NotificationMessage message = milo.publish(received).getNotificationMessage();
      List<ExtensionObject> data = Lists.ofNullable(message.getNotificationData());
      received =
          data.isEmpty()
              ? List.of()
              : List.of(new SubscriptionAcknowledgement(id, message.getSequenceNumber()));
      quiet += data.isEmpty() ? 1 : 0;
      all.addAll(data);
    }
    return all.stream()
        .map(data -> data.decode(milo.getStaticEncodingContext()))
        .filter(kind::isInstance)
        .map(kind::cast);
  }
}
