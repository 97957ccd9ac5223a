package flnet.gateway.opcua.milo.service;

import flnet.gateway.opcua.space.GatewayNamespace;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.AddressSpace.BrowseContext;
import org.eclipse.milo.opcua.sdk.server.AddressSpace.ReadContext;
import org.eclipse.milo.opcua.sdk.server.AddressSpace.ReferenceResult;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExpandedNodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseResultMask;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReferenceDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.ViewDescription;
import org.jspecify.annotations.Nullable;

/**
 * How far the Browse of one node has come. It describes each reference only when that is next, so
 * an unfinished Browse of a large folder holds next to nothing. One thread at a time may use it.
 */
final class BrowseCursor {
  private static final ViewDescription NO_VIEW =
      new ViewDescription(NodeId.NULL_VALUE, DateTime.NULL_VALUE, UInteger.MIN);

  private final OpcUaServer server;
  private final BrowseDescription asked;
  private final Iterator<Reference> references;
  private final int pageSize;
  private @Nullable ReferenceDescription next;

  /** Starts a Browse. If the node cannot be browsed, it throws the status for the node's result. */
  BrowseCursor(
      OpcUaServer server, GatewayNamespace namespace, BrowseDescription asked, int pageSize)
      throws UaException {
    if (asked.getBrowseDirection() == null
        || asked.getBrowseDirection() == BrowseDirection.Invalid) {
      throw new UaException(StatusCodes.Bad_BrowseDirectionInvalid);
    }
    if (asked.getReferenceTypeId().isNotNull()
        && !server.getReferenceTypeTree().containsType(asked.getReferenceTypeId())) {
      throw new UaException(StatusCodes.Bad_ReferenceTypeIdInvalid);
    }
    this.server = server;
    this.asked = asked;
    this.pageSize = pageSize;
    references =
        namespace
            .references(asked.getNodeId())
            .or(() -> plainReferences(asked.getNodeId()).map(List::stream))
            .orElseThrow(() -> new UaException(StatusCodes.Bad_NodeIdUnknown))
            .iterator();
    advance();
  }

  /** The most references that one answer may give. */
  int pageSize() {
    return pageSize;
  }

  /** Returns the next reference without advancing, or null after the last. */
  @Nullable ReferenceDescription next() {
    return next;
  }

  void advance() {
    next = null;
    while (next == null && references.hasNext()) {
      Reference reference = references.next();
      next = isWanted(reference) ? describe(reference) : null;
    }
  }

  private boolean isWanted(Reference reference) {
    NodeId wanted = asked.getReferenceTypeId();
    NodeId type = reference.getReferenceTypeId();
    return (asked.getBrowseDirection() == BrowseDirection.Both
            || reference.isForward() == (asked.getBrowseDirection() == BrowseDirection.Forward))
        && (wanted.isNull()
            || type.equals(wanted)
            || (asked.getIncludeSubtypes()
                && server.getReferenceTypeTree().isSubtypeOf(type, wanted)));
  }

  /**
   * Describes a reference. Returns null if its target is of a class that was not asked for, or a
   * reload has removed the target.
   */
  private @Nullable ReferenceDescription describe(Reference reference) {
    NodeId target =
        reference.getTargetNodeId().toNodeId(server.getNamespaceTable()).orElse(NodeId.NULL_VALUE);
    List<ReadValueId> reads =
        Stream.of(AttributeId.NodeClass, AttributeId.BrowseName, AttributeId.DisplayName)
            .map(
                attribute ->
                    new ReadValueId(target, attribute.uid(), null, QualifiedName.NULL_VALUE))
            .toList();
    List<DataValue> values =
        server
            .getAddressSpaceManager()
            .read(new ReadContext(server, null), 0.0, TimestampsToReturn.Neither, reads);
    long classes = asked.getNodeClassMask().longValue();
    if (!(values.get(0).value().value() instanceof NodeClass nodeClass)
        || (classes != 0 && (classes & nodeClass.getValue()) == 0)) {
      return null;
    }
    boolean typed = nodeClass == NodeClass.Object || nodeClass == NodeClass.Variable;
    return new ReferenceDescription(
        wants(BrowseResultMask.ReferenceTypeId)
            ? reference.getReferenceTypeId()
            : NodeId.NULL_VALUE,
        wants(BrowseResultMask.IsForward) && reference.isForward(),
        target.expanded(),
        wants(BrowseResultMask.BrowseName)
                && values.get(1).value().value() instanceof QualifiedName name
            ? name
            : QualifiedName.NULL_VALUE,
        wants(BrowseResultMask.DisplayName)
                && values.get(2).value().value() instanceof LocalizedText text
            ? text
            : LocalizedText.NULL_VALUE,
        wants(BrowseResultMask.NodeClass) ? nodeClass : NodeClass.Unspecified,
        typed && wants(BrowseResultMask.TypeDefinition)
            ? typeDefinition(target).expanded()
            : ExpandedNodeId.NULL_VALUE);
  }

  private boolean wants(BrowseResultMask field) {
    return (asked.getResultMask().longValue() & field.getValue()) != 0;
  }

  private NodeId typeDefinition(NodeId node) {
    return plainReferences(node).orElse(List.of()).stream()
        .filter(Reference.HAS_TYPE_DEFINITION_PREDICATE)
        .findFirst()
        .flatMap(reference -> reference.getTargetNodeId().toNodeId(server.getNamespaceTable()))
        .orElse(NodeId.NULL_VALUE);
  }

  /**
   * Browses a node through Milo with no session, for which the gateway's nodes leave out their
   * children. Returns empty for an unknown node.
   */
  private Optional<List<Reference>> plainReferences(NodeId node) {
    return server
                .getAddressSpaceManager()
                .browse(new BrowseContext(server, null), NO_VIEW, List.of(node))
                .get(0)
            instanceof ReferenceResult.ReferenceList found
        ? Optional.of(found.references())
        : Optional.empty();
  }
}
