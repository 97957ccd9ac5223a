package flnet.gateway.opcua.space;

import flnet.gateway.opcua.milo.monitoring.EventQueue;
import flnet.gateway.opcua.milo.monitoring.PacedSubscription;
import flnet.gateway.opcua.space.event.ConditionRefresh;
import flnet.gateway.opcua.space.event.Events;
import flnet.gateway.opcua.space.model.Names;
import flnet.gateway.opcua.space.request.CallOperation;
import flnet.gateway.opcua.space.request.ReadOperation;
import flnet.gateway.opcua.space.request.Waiting;
import flnet.gateway.opcua.space.request.WriteOperation;
import flnet.gateway.opcua.space.sampling.Subscriptions;
import flnet.gateway.opcua.space.tree.Tree;
import java.util.List;
import org.eclipse.milo.opcua.sdk.server.AddressSpace.BrowseContext;
import org.eclipse.milo.opcua.sdk.server.AddressSpace.CallContext;
import org.eclipse.milo.opcua.sdk.server.AddressSpace.ReadContext;
import org.eclipse.milo.opcua.sdk.server.AddressSpace.ReferenceResult;
import org.eclipse.milo.opcua.sdk.server.AddressSpace.WriteContext;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceFilter;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceFragment;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.SimpleAddressSpaceFilter;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.EventItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ViewDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;

/** Serves the networks' objects and all below them to Milo, without a node object for any. */
final class Instances implements AddressSpaceFragment {
  private static final UInteger DEFAULT_EVENT_QUEUE = UInteger.valueOf(1_000);

  private final OpcUaServer server;

  private final Tree tree;
  private final Subscriptions subscriptions;
  private final Events events;
  private final Waiting waiting = new Waiting();
  private final AddressSpaceFilter filter = new Filter();

  Instances(OpcUaServer server, Tree tree, Subscriptions subscriptions, Events events) {
    this.server = server;
    this.tree = tree;
    this.subscriptions = subscriptions;
    this.events = events;
  }

  static List<DataItem> dataItems(List<MonitoredItem> items) {
    return items.stream().filter(DataItem.class::isInstance).map(DataItem.class::cast).toList();
  }

  @Override
  public AddressSpaceFilter getFilter() {
    return filter;
  }

  @Override
  public List<ReferenceResult> browse(
      BrowseContext context, ViewDescription view, List<NodeId> ids) {
    // A Browse with no session is the server's own, which needs only a node's type or parent.
    boolean withChildren = context.getSession().isPresent();
    return ids.stream()
        .<ReferenceResult>map(
            id -> {
              Tree.Found found = tree.find(id);
              return found == null
                  ? ReferenceResult.unknown()
                  : ReferenceResult.of(Tree.references(id, found, withChildren).toList());
            })
        .toList();
  }

  @Override
  public ReferenceResult.ReferenceList gather(
      BrowseContext context, ViewDescription view, NodeId id) {
    return ReferenceResult.of(tree.referencesFrom(id));
  }

  @Override
  public List<DataValue> read(
      ReadContext context, Double maxAge, TimestampsToReturn timestamps, List<ReadValueId> reads) {
    return new ReadOperation(context, reads).run(tree, waiting, maxAge.longValue(), timestamps);
  }

  @Override
  public List<StatusCode> write(WriteContext context, List<WriteValue> writes) {
    return new WriteOperation(context, writes).run(tree, waiting);
  }

  @Override
  public List<CallMethodResult> call(CallContext context, List<CallMethodRequest> calls) {
    return CallOperation.run(tree, waiting, context, calls);
  }

  @Override
  public RevisedEventItemParameters onCreateEventItem(ReadValueId what, UInteger queueSize) {
    return new RevisedEventItemParameters(
        queueSize.longValue() == 0 ? DEFAULT_EVENT_QUEUE : queueSize);
  }

  @Override
  public RevisedEventItemParameters onModifyEventItem(ReadValueId what, UInteger queueSize) {
    return onCreateEventItem(what, queueSize);
  }

  @Override
  public void onDataItemsCreated(List<DataItem> items) {
    subscriptions.add(
        items.stream().map(item -> (DataItem) PacedSubscription.own(server, item)).toList());
  }

  @Override
  public void onDataItemsModified(List<DataItem> items) {
    subscriptions.restart(items);
  }

  @Override
  public void onDataItemsDeleted(List<DataItem> items) {
    subscriptions.remove(items);
  }

  @Override
  public void onMonitoringModeChanged(List<MonitoredItem> items) {
    subscriptions.restart(dataItems(items));
  }

  @Override
  public void onEventItemsCreated(List<EventItem> items) {
    events.add(
        items.stream().map(item -> (EventQueue) PacedSubscription.own(server, item)).toList());
  }

  @Override
  public void onEventItemsDeleted(List<EventItem> items) {
    events.remove(items);
  }

  /**
   * Claims the gateway's nodes and the refresh of alarms, and also the event items on Server, whose
   * monitoring mode Milo would ignore.
   */
  private static final class Filter extends SimpleAddressSpaceFilter {
    @Override
    protected boolean filterNode(NodeId id) {
      return Names.isInstance(id);
    }

    @Override
    protected boolean filterMonitoredItem(NodeId id) {
      return filterNode(id);
    }

    @Override
    public boolean filterCall(OpcUaServer server, CallMethodRequest call) {
      return filterNode(call.getObjectId()) || ConditionRefresh.isNamedBy(call);
    }

    @Override
    public boolean filterOnEventItemsCreated(OpcUaServer server, ReadValueId what) {
      return filterNode(what.getNodeId()) || what.getNodeId().equals(NodeIds.Server);
    }

    @Override
    public boolean filterOnCreateEventItem(OpcUaServer server, ReadValueId what) {
      return filterOnEventItemsCreated(server, what);
    }

    @Override
    public boolean filterOnModifyEventItem(OpcUaServer server, ReadValueId what) {
      return filterOnEventItemsCreated(server, what);
    }

    @Override
    public boolean filterOnEventItemsModified(OpcUaServer server, ReadValueId what) {
      return filterOnEventItemsCreated(server, what);
    }

    @Override
    public boolean filterOnEventItemsDeleted(OpcUaServer server, ReadValueId what) {
      return filterOnEventItemsCreated(server, what);
    }
  }
}
