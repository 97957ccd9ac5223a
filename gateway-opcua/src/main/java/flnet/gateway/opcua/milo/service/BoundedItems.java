package flnet.gateway.opcua.milo.service;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.milo.Limits;
import flnet.gateway.opcua.milo.Overload;
import flnet.gateway.opcua.milo.connection.Exchange;
import flnet.gateway.opcua.milo.monitoring.PacedSubscription;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.items.BaseMonitoredItem;
import org.eclipse.milo.opcua.sdk.server.items.EventItem;
import org.eclipse.milo.opcua.sdk.server.servicesets.AbstractServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultMonitoredItemServiceSet;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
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
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemModifyResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.eclipse.milo.opcua.stack.core.types.structured.SetMonitoringModeRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.SetMonitoringModeResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.SetTriggeringRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.SetTriggeringResponse;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.jspecify.annotations.Nullable;

/** The monitored item services, with checks of each item and bounds on what items hold. */
@Internal
public final class BoundedItems extends DefaultMonitoredItemServiceSet {
  private static final UInteger VALUE = AttributeId.Value.uid();
  private static final ReadValueId NOTHING =
      new ReadValueId(NodeId.NULL_VALUE, VALUE, null, QualifiedName.NULL_VALUE);

  private final OpcUaServer server;
  private final Overload overload;
  private final ValueSizes sizes;
  private final QueueBudget budget;

  /**
   * The lock that is held from counting the event items until the new ones exist, so that two
   * requests cannot pass the limit together.
   */
  private final Object eventItems = new Object();

  public BoundedItems(OpcUaServer server, Overload overload, ValueSizes sizes) {
    super(server);
    this.server = server;
    this.overload = overload;
    this.sizes = sizes;
    budget = new QueueBudget(id -> server.getSubscriptions().containsKey(id));
  }

  @Override
  public CreateMonitoredItemsResponse onCreateMonitoredItems(
      ServiceRequestContext context, CreateMonitoredItemsRequest request) throws UaException {
    ItemAccounts accounts =
        accounts(context, request.getRequestHeader(), request.getSubscriptionId());
    List<MonitoredItemCreateRequest> items = checked(request.getItemsToCreate());
    Operations.check(request.getTimestampsToReturn());
    long forEvents =
        items.stream()
            .filter(
                item -> AttributeId.EventNotifier.isEqual(item.getItemToMonitor().getAttributeId()))
            .count();
    if (!overload.admit(items.size())) {
      throw new UaException(StatusCodes.Bad_TooManyMonitoredItems);
    }
    try {
      if (forEvents == 0) {
        return create(context, request, accounts, items);
      }
      synchronized (eventItems) {
        checkEventItems(accounts.subscription().getSession(), forEvents);
        return create(context, request, accounts, items);
      }
    } finally {
      overload.release(items.size());
    }
  }

  private CreateMonitoredItemsResponse create(
      ServiceRequestContext context,
      CreateMonitoredItemsRequest request,
      ItemAccounts accounts,
      List<MonitoredItemCreateRequest> items)
      throws UaException {
    ItemBatch.Service milo =
        accepted -> {
          MonitoredItemCreateRequest[] revised =
              accepted.stream()
                  .map(
                      each ->
                          new MonitoredItemCreateRequest(
                              each.operation().target(),
                              each.operation().mode(),
                              each.parameters()))
                  .toArray(MonitoredItemCreateRequest[]::new);
          CreateMonitoredItemsRequest bounded =
              new CreateMonitoredItemsRequest(
                  request.getRequestHeader(),
                  request.getSubscriptionId(),
                  request.getTimestampsToReturn(),
                  revised);
          return Lists.ofNullable(super.onCreateMonitoredItems(context, bounded).getResults());
        };
    ItemBatch batch = new ItemBatch(accounts, items.stream().map(this::toCreate).toList());
    return new CreateMonitoredItemsResponse(
        AbstractServiceSet.createResponseHeader(request),
        batch.run(Exchange.of(context), sizes, milo),
        new DiagnosticInfo[0]);
  }

  private ItemBatch.Operation toCreate(MonitoredItemCreateRequest item) {
    ReadValueId asked = item.getItemToMonitor();
    // An item keeps its target for life, so the constant parts are shared to save heap. The
    // requested encoding is dropped, since values are always sent in binary.
    ReadValueId target =
        new ReadValueId(
            asked.getNodeId(),
            AttributeId.Value.isEqual(asked.getAttributeId()) ? VALUE : asked.getAttributeId(),
            asked.getIndexRange(),
            QualifiedName.NULL_VALUE);
    ItemParameters parameters =
        item.getMonitoringMode() == null
            ? ItemParameters.refused(
                item.getRequestedParameters(), StatusCodes.Bad_MonitoringModeInvalid)
            : ItemParameters.check(server, target, item.getRequestedParameters());
    return new ItemBatch.Operation(UInteger.MIN, target, item.getMonitoringMode(), parameters);
  }

  @Override
  public ModifyMonitoredItemsResponse onModifyMonitoredItems(
      ServiceRequestContext context, ModifyMonitoredItemsRequest request) throws UaException {
    ItemAccounts accounts =
        accounts(context, request.getRequestHeader(), request.getSubscriptionId());
    ItemBatch batch =
        new ItemBatch(
            accounts,
            checked(request.getItemsToModify()).stream()
                .map(item -> toModify(item, accounts))
                .toList());
    Operations.check(request.getTimestampsToReturn());
    MonitoredItemModifyResult[] results =
        Arrays.stream(
                batch.run(
                    Exchange.of(context), sizes, accepted -> modify(context, request, accepted)))
            .map(
                each ->
                    new MonitoredItemModifyResult(
                        each.getStatusCode(),
                        each.getRevisedSamplingInterval(),
                        each.getRevisedQueueSize(),
                        each.getFilterResult()))
            .toArray(MonitoredItemModifyResult[]::new);
    return new ModifyMonitoredItemsResponse(
        AbstractServiceSet.createResponseHeader(request), results, new DiagnosticInfo[0]);
  }

  private List<MonitoredItemCreateResult> modify(
      ServiceRequestContext context,
      ModifyMonitoredItemsRequest request,
      List<ItemBatch.Revised> accepted)
      throws UaException {
    MonitoredItemModifyRequest[] revised =
        accepted.stream()
            .map(each -> new MonitoredItemModifyRequest(each.operation().id(), each.parameters()))
            .toArray(MonitoredItemModifyRequest[]::new);
    ModifyMonitoredItemsRequest bounded =
        new ModifyMonitoredItemsRequest(
            request.getRequestHeader(),
            request.getSubscriptionId(),
            request.getTimestampsToReturn(),
            revised);
    List<MonitoredItemModifyResult> made =
        Lists.ofNullable(super.onModifyMonitoredItems(context, bounded).getResults());
    return IntStream.range(0, revised.length)
        .mapToObj(
            i ->
                new MonitoredItemCreateResult(
                    made.get(i).getStatusCode(),
                    revised[i].getMonitoredItemId(),
                    made.get(i).getRevisedSamplingInterval(),
                    made.get(i).getRevisedQueueSize(),
                    null))
        .toList();
  }

  private ItemBatch.Operation toModify(MonitoredItemModifyRequest request, ItemAccounts accounts) {
    BaseMonitoredItem<?> item = accounts.item(request.getMonitoredItemId());
    MonitoringParameters asked = request.getRequestedParameters();
    ReadValueId target = item == null ? NOTHING : item.getReadValueId();
    ItemParameters parameters =
        item == null
            ? ItemParameters.refused(asked, StatusCodes.Bad_MonitoredItemIdInvalid)
            : ItemParameters.check(server, target, asked);
    return new ItemBatch.Operation(request.getMonitoredItemId(), target, null, parameters);
  }

  @Override
  public DeleteMonitoredItemsResponse onDeleteMonitoredItems(
      ServiceRequestContext context, DeleteMonitoredItemsRequest request) throws UaException {
    ItemAccounts accounts =
        accounts(context, request.getRequestHeader(), request.getSubscriptionId());
    DeleteMonitoredItemsResponse response = super.onDeleteMonitoredItems(context, request);
    Lists.ofNullable(request.getMonitoredItemIds()).forEach(id -> accounts.record(id, 0));
    return response;
  }

  @Override
  public SetMonitoringModeResponse onSetMonitoringMode(
      ServiceRequestContext context, SetMonitoringModeRequest request) throws UaException {
    if (request.getMonitoringMode() == null) {
      throw new UaException(StatusCodes.Bad_MonitoringModeInvalid);
    }
    return super.onSetMonitoringMode(context, request);
  }

  /**
   * Charges triggering links to the queue budget, since each item could be linked to every other.
   */
  @Override
  public SetTriggeringResponse onSetTriggering(
      ServiceRequestContext context, SetTriggeringRequest request) throws UaException {
    ItemAccounts accounts =
        accounts(context, request.getRequestHeader(), request.getSubscriptionId());
    BaseMonitoredItem<?> trigger = accounts.item(request.getTriggeringItemId());
    if (trigger == null) {
      throw new UaException(StatusCodes.Bad_MonitoredItemIdInvalid);
    }
    long addedBytes =
        (long) ItemAccounts.LINK_BYTES * Lists.ofNullable(request.getLinksToAdd()).size();
    AtomicReference<SetTriggeringResponse> response = new AtomicReference<>();
    accounts.spend(
        List.of(new QueueBudget.Wish(0, 1, 1, addedBytes)),
        queueSizes -> {
          response.set(super.onSetTriggering(context, request));
          accounts.subscription().linksChanged(trigger);
          accounts.record(trigger.getId(), sizes.ofItems(List.of(trigger.getReadValueId()))[0]);
        });
    return Objects.requireNonNull(response.get());
  }

  private ItemAccounts accounts(ServiceRequestContext context, RequestHeader header, UInteger id)
      throws UaException {
    if (server
            .getSessionManager()
            .getSession(context, header)
            .getSubscriptionManager()
            .getSubscription(id)
        instanceof PacedSubscription subscription) {
      return new ItemAccounts(budget, subscription);
    }
    throw new UaException(StatusCodes.Bad_SubscriptionIdInvalid);
  }

  private <T> List<T> checked(T @Nullable [] operations) throws UaException {
    return Operations.atMost(
        server.getConfig().getLimits().getMaxMonitoredItemsPerCall(), operations);
  }

  private void checkEventItems(Session session, long added) throws UaException {
    if (added + eventItems(server.getSubscriptions().values()) > Limits.EVENT_ITEMS
        || added + eventItems(session.getSubscriptionManager().getSubscriptions())
            > Limits.EVENT_ITEMS_PER_SESSION) {
      throw new UaException(StatusCodes.Bad_TooManyMonitoredItems);
    }
  }

  private static long eventItems(Collection<Subscription> subscriptions) {
    return subscriptions.stream()
        .flatMap(subscription -> subscription.getMonitoredItems().values().stream())
        .filter(EventItem.class::isInstance)
        .count();
  }
}
