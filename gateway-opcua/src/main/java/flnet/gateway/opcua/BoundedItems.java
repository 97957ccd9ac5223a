package flnet.gateway.opcua;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import flnet.gateway.opcua.QueueBudget.Grant;
import flnet.gateway.opcua.QueueBudget.Wish;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.items.BaseMonitoredItem;
import org.eclipse.milo.opcua.sdk.server.items.EventItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultMonitoredItemServiceSet;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteMonitoredItemsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifyMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifyMonitoredItemsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemModifyRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.jspecify.annotations.Nullable;

/** The monitored item services, with bounds on queues and on event items. */
final class BoundedItems extends DefaultMonitoredItemServiceSet {
  private static final UInteger VALUE = AttributeId.Value.uid();

  private final OpcUaServer server;
  private final Overload overload;
  private final QueueBudget budget;

  BoundedItems(OpcUaServer server, Overload overload) {
    super(server);
    this.overload = overload;
    this.server = server;
    budget = new QueueBudget(id -> server.getSubscriptions().containsKey(id));
  }

  @Override
  public CreateMonitoredItemsResponse onCreateMonitoredItems(
      ServiceRequestContext context, CreateMonitoredItemsRequest request) throws UaException {
    Subscription subscription =
        subscription(context, request.getRequestHeader(), request.getSubscriptionId());
    List<MonitoredItemCreateRequest> items = checked(request.getItemsToCreate());
    if (!overload.admit(items.size())) {
      throw new UaException(StatusCodes.Bad_TooManyMonitoredItems);
    }
    try {
      return create(context, request, subscription, items);
    } finally {
      overload.release(items.size());
    }
  }

  private CreateMonitoredItemsResponse create(
      ServiceRequestContext context,
      CreateMonitoredItemsRequest request,
      Subscription subscription,
      List<MonitoredItemCreateRequest> items)
      throws UaException {
    List<ReadValueId> targets =
        items.stream().map(item -> compact(item.getItemToMonitor())).toList();
    checkEventItems(targets);
    int[] elements = ValueSizes.elements(server, subscription.getSession(), targets);
    Grant grant =
        reserve(
            subscription,
            IntStream.range(0, items.size())
                .mapToObj(
                    i ->
                        new Wish(
                            elements[i],
                            items.get(i).getRequestedParameters().getQueueSize().longValue(),
                            0))
                .toList());
    try {
      MonitoredItemCreateRequest[] bounded = new MonitoredItemCreateRequest[items.size()];
      Arrays.setAll(
          bounded,
          i ->
              new MonitoredItemCreateRequest(
                  targets.get(i),
                  items.get(i).getMonitoringMode(),
                  bound(items.get(i).getRequestedParameters(), grant.queueSizes()[i])));
      CreateMonitoredItemsResponse response =
          super.onCreateMonitoredItems(
              context,
              new CreateMonitoredItemsRequest(
                  request.getRequestHeader(),
                  subscription.getId(),
                  request.getTimestampsToReturn(),
                  bounded));
      List<MonitoredItemCreateResult> results = Lists.ofNullable(response.getResults());
      for (int i = 0; i < results.size(); i++) {
        record(subscription, results.get(i).getMonitoredItemId(), elements[i]);
      }
      return response;
    } finally {
      budget.release(subscription.getId(), grant);
    }
  }

  @Override
  public ModifyMonitoredItemsResponse onModifyMonitoredItems(
      ServiceRequestContext context, ModifyMonitoredItemsRequest request) throws UaException {
    Subscription subscription =
        subscription(context, request.getRequestHeader(), request.getSubscriptionId());
    List<MonitoredItemModifyRequest> items = checked(request.getItemsToModify());
    List<UInteger> ids =
        items.stream().map(MonitoredItemModifyRequest::getMonitoredItemId).toList();
    ReadValueId nothing =
        new ReadValueId(NodeId.NULL_VALUE, AttributeId.Value.uid(), null, QualifiedName.NULL_VALUE);
    int[] elements =
        ValueSizes.elements(
            server,
            subscription.getSession(),
            ids.stream()
                .map(
                    id -> item(subscription, id).map(MonitoredItem::getReadValueId).orElse(nothing))
                .toList());
    Grant grant =
        reserve(
            subscription,
            IntStream.range(0, items.size())
                .mapToObj(
                    i ->
                        new Wish(
                            elements[i],
                            items.get(i).getRequestedParameters().getQueueSize().longValue(),
                            queueSize(subscription, ids.get(i))))
                .toList());
    try {
      MonitoredItemModifyRequest[] bounded = new MonitoredItemModifyRequest[items.size()];
      Arrays.setAll(
          bounded,
          i ->
              new MonitoredItemModifyRequest(
                  ids.get(i), bound(items.get(i).getRequestedParameters(), grant.queueSizes()[i])));
      return super.onModifyMonitoredItems(
          context,
          new ModifyMonitoredItemsRequest(
              request.getRequestHeader(),
              subscription.getId(),
              request.getTimestampsToReturn(),
              bounded));
    } finally {
      IntStream.range(0, ids.size()).forEach(i -> record(subscription, ids.get(i), elements[i]));
      budget.release(subscription.getId(), grant);
    }
  }

  @Override
  public DeleteMonitoredItemsResponse onDeleteMonitoredItems(
      ServiceRequestContext context, DeleteMonitoredItemsRequest request) throws UaException {
    Subscription subscription =
        subscription(context, request.getRequestHeader(), request.getSubscriptionId());
    DeleteMonitoredItemsResponse response = super.onDeleteMonitoredItems(context, request);
    Lists.ofNullable(request.getMonitoredItemIds()).forEach(id -> record(subscription, id, 0));
    return response;
  }

  private Subscription subscription(
      ServiceRequestContext context, RequestHeader header, UInteger id) throws UaException {
    Subscription subscription =
        server
            .getSessionManager()
            .getSession(context, header)
            .getSubscriptionManager()
            .getSubscription(id);
    if (subscription == null) {
      throw new UaException(StatusCodes.Bad_SubscriptionIdInvalid);
    }
    return subscription;
  }

  private <T> List<T> checked(T @Nullable [] operations) throws UaException {
    List<T> all = Lists.ofNullable(operations);
    if (all.size() > server.getConfig().getLimits().getMaxMonitoredItemsPerCall().intValue()) {
      throw new UaException(StatusCodes.Bad_TooManyOperations);
    }
    return all;
  }

  private void checkEventItems(List<ReadValueId> targets) throws UaException {
    long added =
        targets.stream()
            .filter(target -> AttributeId.EventNotifier.isEqual(target.getAttributeId()))
            .count();
    if (added > 0 && added + eventItemCount() > Limits.EVENT_ITEMS) {
      throw new UaException(StatusCodes.Bad_TooManyMonitoredItems);
    }
  }

  private long eventItemCount() {
    return server.getSubscriptions().values().stream()
        .flatMap(subscription -> subscription.getMonitoredItems().values().stream())
        .filter(EventItem.class::isInstance)
        .count();
  }

  private Grant reserve(Subscription subscription, List<Wish> wishes) throws UaException {
    List<UInteger> ofSession =
        subscription.getSession().getSubscriptionManager().getSubscriptions().stream()
            .map(Subscription::getId)
            .toList();
    return budget.reserve(subscription.getId(), ofSession, wishes);
  }

  private void record(Subscription subscription, UInteger id, int elements) {
    budget.record(subscription.getId(), id, elements, queueSize(subscription, id));
  }

  private static Optional<BaseMonitoredItem<?>> item(Subscription subscription, UInteger id) {
    return Optional.ofNullable(subscription.getMonitoredItems().get(id));
  }

  private static int queueSize(Subscription subscription, UInteger id) {
    return item(subscription, id).map(item -> item.getQueueSize()).orElse(0);
  }

  /**
   * An item keeps its target for life, so the usual one shares its constant parts with all others.
   */
  private static ReadValueId compact(ReadValueId target) {
    return AttributeId.Value.isEqual(target.getAttributeId())
            && target.getDataEncoding().equals(QualifiedName.NULL_VALUE)
        ? new ReadValueId(
            target.getNodeId(), VALUE, target.getIndexRange(), QualifiedName.NULL_VALUE)
        : target;
  }

  /** A size of 0 stays, since for events it asks for the server's default. */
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
