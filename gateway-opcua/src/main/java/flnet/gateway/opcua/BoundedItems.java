package flnet.gateway.opcua;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.List;
import java.util.function.Predicate;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.items.EventItem;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultMonitoredItemServiceSet;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifyMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifyMonitoredItemsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemModifyRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/** The monitored item services, with bounds on queue sizes and on event items. */
final class BoundedItems extends DefaultMonitoredItemServiceSet {
  private static final int EVENT_QUEUE_SIZE = 10_000;

  private final OpcUaServer server;

  BoundedItems(OpcUaServer server) {
    super(server);
    this.server = server;
  }

  @Override
  public CreateMonitoredItemsResponse onCreateMonitoredItems(
      ServiceRequestContext context, CreateMonitoredItemsRequest request) throws UaException {
    List<MonitoredItemCreateRequest> items = Lists.ofNullable(request.getItemsToCreate());
    long events = items.stream().filter(BoundedItems::isEvent).count();
    if (events > 0 && events + eventItemCount() > Limits.EVENT_ITEMS) {
      throw new UaException(StatusCodes.Bad_TooManyMonitoredItems);
    }
    int longest = Limits.queueSize(server.getMonitoredItemCount().get() + items.size());
    MonitoredItemCreateRequest[] bounded =
        items.stream()
            .map(
                item ->
                    new MonitoredItemCreateRequest(
                        item.getItemToMonitor(),
                        item.getMonitoringMode(),
                        bound(
                            item.getRequestedParameters(),
                            isEvent(item) ? EVENT_QUEUE_SIZE : longest)))
            .toArray(MonitoredItemCreateRequest[]::new);
    return super.onCreateMonitoredItems(
        context,
        new CreateMonitoredItemsRequest(
            request.getRequestHeader(),
            request.getSubscriptionId(),
            request.getTimestampsToReturn(),
            bounded));
  }

  @Override
  public ModifyMonitoredItemsResponse onModifyMonitoredItems(
      ServiceRequestContext context, ModifyMonitoredItemsRequest request) throws UaException {
    Subscription subscription = server.getSubscriptions().get(request.getSubscriptionId());
    Predicate<UInteger> isEvent =
        id -> subscription != null && subscription.getMonitoredItems().get(id) instanceof EventItem;
    int longest = Limits.queueSize(server.getMonitoredItemCount().get());
    MonitoredItemModifyRequest[] bounded =
        Lists.ofNullable(request.getItemsToModify()).stream()
            .map(
                item ->
                    new MonitoredItemModifyRequest(
                        item.getMonitoredItemId(),
                        bound(
                            item.getRequestedParameters(),
                            isEvent.test(item.getMonitoredItemId()) ? EVENT_QUEUE_SIZE : longest)))
            .toArray(MonitoredItemModifyRequest[]::new);
    return super.onModifyMonitoredItems(
        context,
        new ModifyMonitoredItemsRequest(
            request.getRequestHeader(),
            request.getSubscriptionId(),
            request.getTimestampsToReturn(),
            bounded));
  }

  private long eventItemCount() {
    return server.getSubscriptions().values().stream()
        .flatMap(subscription -> subscription.getMonitoredItems().values().stream())
        .filter(EventItem.class::isInstance)
        .count();
  }

  private static boolean isEvent(MonitoredItemCreateRequest item) {
    return AttributeId.EventNotifier.isEqual(item.getItemToMonitor().getAttributeId());
  }

  private static MonitoringParameters bound(MonitoringParameters asked, int longest) {
    return asked.getQueueSize().longValue() <= longest
        ? asked
        : new MonitoringParameters(
            asked.getClientHandle(),
            asked.getSamplingInterval(),
            asked.getFilter(),
            uint(longest),
            asked.getDiscardOldest());
  }
}
