package flnet.gateway.opcua;

import flnet.gateway.opcua.space.BrowsePaths;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultViewServiceSet;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePath;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePathResult;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
import org.eclipse.milo.opcua.stack.core.types.structured.TranslateBrowsePathsToNodeIdsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.TranslateBrowsePathsToNodeIdsResponse;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/** Milo misplaces the results that follow an invalid entry of a Browse, so those go in last. */
final class OrderedBrowse extends DefaultViewServiceSet {
  private final OpcUaServer server;

  OrderedBrowse(OpcUaServer server) {
    super(server);
    this.server = server;
  }

  @Override
  public BrowseResponse onBrowse(ServiceRequestContext context, BrowseRequest request)
      throws UaException {
    List<BrowseDescription> asked = Lists.ofNullable(request.getNodesToBrowse());
    // Without repeats, an answer is no larger than the address space.
    if (asked.stream()
        .collect(Collectors.groupingBy(BrowseDescription::getNodeId, Collectors.counting()))
        .values()
        .stream()
        .anyMatch(count -> count > Limits.REPEATS_PER_BROWSE)) {
      throw new UaException(StatusCodes.Bad_TooManyOperations);
    }
    List<Integer> order =
        IntStream.range(0, asked.size())
            .boxed()
            .sorted(Comparator.comparing(i -> isInvalid(asked.get(i))))
            .toList();
    BrowseResponse response =
        super.onBrowse(
            context,
            new BrowseRequest(
                request.getRequestHeader(),
                request.getView(),
                pageSize(request.getRequestedMaxReferencesPerNode()),
                order.stream().map(asked::get).toArray(BrowseDescription[]::new)));
    List<BrowseResult> sorted = Lists.ofNullable(response.getResults());
    BrowseResult[] results = new BrowseResult[sorted.size()];
    for (int i = 0; i < results.length; i++) {
      results[order.get(i)] = sorted.get(i);
    }
    return new BrowseResponse(response.getResponseHeader(), results, new DiagnosticInfo[0]);
  }

  @Override
  public TranslateBrowsePathsToNodeIdsResponse onTranslateBrowsePaths(
      ServiceRequestContext context, TranslateBrowsePathsToNodeIdsRequest request)
      throws UaException {
    server.getSessionManager().getSession(context, request.getRequestHeader());
    List<BrowsePath> paths = Lists.ofNullable(request.getBrowsePaths());
    if (paths.size()
        > server.getConfig().getLimits().getMaxNodesPerTranslateBrowsePathsToNodeIds().intValue()) {
      throw new UaException(StatusCodes.Bad_TooManyOperations);
    }
    List<Optional<BrowsePathResult>> direct =
        paths.stream().map(new BrowsePaths(server)::translate).toList();
    // Milo refuses a path with no start at once, which keeps its results in their places.
    BrowsePath[] rest = new BrowsePath[paths.size()];
    Arrays.setAll(
        rest,
        i ->
            direct.get(i).isEmpty()
                ? paths.get(i)
                : new BrowsePath(NodeId.NULL_VALUE, paths.get(i).getRelativePath()));
    TranslateBrowsePathsToNodeIdsResponse response =
        super.onTranslateBrowsePaths(
            context, new TranslateBrowsePathsToNodeIdsRequest(request.getRequestHeader(), rest));
    List<BrowsePathResult> followed = Lists.ofNullable(response.getResults());
    BrowsePathResult[] results = new BrowsePathResult[paths.size()];
    Arrays.setAll(results, i -> direct.get(i).orElse(followed.get(i)));
    return new TranslateBrowsePathsToNodeIdsResponse(
        response.getResponseHeader(), results, new DiagnosticInfo[0]);
  }

  /** A larger folder continues with BrowseNext, where in one answer it would fail. */
  private static UInteger pageSize(UInteger asked) {
    return asked.longValue() == 0 || asked.longValue() > Limits.REFERENCES_PER_NODE
        ? UInteger.valueOf(Limits.REFERENCES_PER_NODE)
        : asked;
  }

  private boolean isInvalid(BrowseDescription entry) {
    return entry.getBrowseDirection() == null
        || entry.getBrowseDirection() == BrowseDirection.Invalid
        || (entry.getReferenceTypeId().isNotNull()
            && !server.getReferenceTypeTree().containsType(entry.getReferenceTypeId()));
  }
}
