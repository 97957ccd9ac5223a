package flnet.gateway.opcua.space;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.space.model.Names;
import java.util.List;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.AddressSpace.BrowseContext;
import org.eclipse.milo.opcua.sdk.server.AddressSpace.ReadContext;
import org.eclipse.milo.opcua.sdk.server.AddressSpace.ReferenceResult;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePath;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePathResult;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePathTarget;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.RelativePathElement;
import org.eclipse.milo.opcua.stack.core.types.structured.ViewDescription;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.jspecify.annotations.Nullable;

/**
 * Follows a browse path downwards by name. Milo would list each folder on the way for each path,
 * which takes long with 8,192 words and misses the nodes that have not been seen yet.
 */
@Internal
public final class BrowsePaths {
  private static final ViewDescription NO_VIEW =
      new ViewDescription(NodeId.NULL_VALUE, DateTime.NULL_VALUE, UInteger.MIN);

  private final OpcUaServer server;

  public BrowsePaths(OpcUaServer server) {
    this.server = server;
  }

  /** Translates a path. Returns empty if Milo has to follow it, as when it goes up or to a type. */
  public Optional<BrowsePathResult> translate(BrowsePath path) {
    List<RelativePathElement> steps = Lists.ofNullable(path.getRelativePath().getElements());
    NodeId at = path.getStartingNode();
    if (steps.isEmpty() || !steps.stream().allMatch(this::goesDown) || references(at).isEmpty()) {
      return Optional.empty();
    }
    for (RelativePathElement step : steps) {
      NodeId next = candidate(at, String.valueOf(step.getTargetName().name()));
      if (!leadsTo(at, step, next)) {
        return Names.isInstance(at) && step.getReferenceTypeId().isNotNull()
            ? Optional.of(
                new BrowsePathResult(
                    new StatusCode(StatusCodes.Bad_NoMatch), new BrowsePathTarget[0]))
            : Optional.empty();
      }
      at = next;
    }
    BrowsePathTarget[] target = {new BrowsePathTarget(at.expanded(), UInteger.MAX)};
    return Optional.of(new BrowsePathResult(StatusCode.GOOD, target));
  }

  private boolean goesDown(RelativePathElement step) {
    return !step.getIsInverse()
        && step.getTargetName().isNotNull()
        && (step.getReferenceTypeId().isNull()
            || isOrDerives(step.getReferenceTypeId(), NodeIds.HierarchicalReferences));
  }

  private static NodeId candidate(NodeId parent, String name) {
    if (parent.equals(NodeIds.RootFolder)) {
      return NodeIds.ObjectsFolder;
    }
    return parent.equals(NodeIds.ObjectsFolder) ? Names.id(name) : Names.child(parent, name);
  }

  private boolean leadsTo(NodeId parent, RelativePathElement step, NodeId child) {
    NodeId wanted = step.getReferenceTypeId();
    return references(child).stream()
            .filter(
                reference -> reference.isInverse() && reference.getTargetNodeId().equalTo(parent))
            .map(Reference::getReferenceTypeId)
            .anyMatch(
                type ->
                    wanted.isNull()
                        || (step.getIncludeSubtypes()
                            ? isOrDerives(type, wanted)
                            : type.equals(wanted)))
        && step.getTargetName().equals(browseName(child));
  }

  private boolean isOrDerives(NodeId type, NodeId supertype) {
    return type.equals(supertype) || server.getReferenceTypeTree().isSubtypeOf(type, supertype);
  }

  /** Browses a node with no session, for which the gateway's nodes leave out their children. */
  private List<Reference> references(NodeId id) {
    return server
                .getAddressSpaceManager()
                .browse(new BrowseContext(server, null), NO_VIEW, List.of(id))
                .get(0)
            instanceof ReferenceResult.ReferenceList found
        ? found.references()
        : List.of();
  }

  private @Nullable Object browseName(NodeId id) {
    ReadValueId read =
        new ReadValueId(id, AttributeId.BrowseName.uid(), null, QualifiedName.NULL_VALUE);
    return server
        .getAddressSpaceManager()
        .read(new ReadContext(server, null), 0.0, TimestampsToReturn.Neither, List.of(read))
        .get(0)
        .value()
        .value();
  }
}
