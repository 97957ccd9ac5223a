package flnet.gateway.opcua.space.history;

import flnet.gateway.core.history.History;
import flnet.gateway.opcua.space.model.Entry;
import flnet.gateway.opcua.space.model.Names;
import flnet.gateway.opcua.space.model.Refusal;
import flnet.gateway.opcua.space.tree.TagVariable;
import flnet.gateway.opcua.space.tree.Tree;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadAtTimeDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadEventDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadEventDetails2;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadEventDetailsSorted;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadProcessedDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRawModifiedDetails;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.jspecify.annotations.Nullable;

/**
 * Works out what a request asks of each node, and refuses with a {@link Refusal} what the node
 * cannot give.
 */
record Queries(OpcUaServer server, Tree tree, History history) {
  /** Returns the query for the node at this index of a request. */
  Query of(NodeId node, @Nullable Object details, int index) {
    if (details instanceof ReadEventDetails events) {
      return ofEvents(node, events);
    }
    if (!(entry(node) instanceof TagVariable variable) || !variable.hasHistory()) {
      throw unsupported("Only a tag with history = true has a history of values");
    }
    String path = String.valueOf(Names.path(node));
    if (details instanceof ReadRawModifiedDetails raw && !raw.getIsReadModified()) {
      return new RawQuery(
          path,
          Domain.of(raw.getStartTime(), raw.getEndTime(), raw.getNumValuesPerNode()),
          raw.getReturnBounds());
    }
    if (details instanceof ReadProcessedDetails processed) {
      NodeId aggregate = Lists.ofNullable(processed.getAggregateType()).get(index);
      return new ProcessedQuery(path, Aggregate.of(aggregate, variable.tag().format()), processed);
    }
    if (details instanceof ReadAtTimeDetails) {
      return new AtTimeQuery(path);
    }
    throw unsupported("The history has no modified values and no annotations");
  }

  private Query ofEvents(NodeId node, ReadEventDetails details) {
    boolean isNetwork = entry(node) != null && tree.require(node).parent() == null;
    if (!isNetwork && !node.equals(NodeIds.Server)) {
      throw unsupported("Only Server and the networks' objects have a history of events");
    }
    if (!history.isOn()) {
      throw unsupported(
          "Events are recorded once a tag has a history or an alarm, or the configuration has a history block");
    }
    if (details instanceof ReadEventDetailsSorted
        || (details instanceof ReadEventDetails2 newer && newer.getReadModified())) {
      throw unsupported("Events are given in the order of their times, and are never modified");
    }
    return new EventQuery(
        server,
        Names.path(node),
        Domain.of(details.getStartTime(), details.getEndTime(), details.getNumValuesPerNode()));
  }

  /** Returns a node's entry, or null if it is one of Milo's nodes or a type. */
  private @Nullable Entry entry(NodeId node) {
    return server.getAddressSpaceManager().getManagedNode(node).isPresent()
        ? null
        : tree.require(node).entry();
  }

  private static Refusal unsupported(String why) {
    return new Refusal(StatusCodes.Bad_HistoryOperationUnsupported, why);
  }
}
