package flnet.gateway.opcua.milo.service;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.milo.Limits;
import flnet.gateway.opcua.milo.connection.Exchange;
import flnet.gateway.opcua.space.BrowsePaths;
import flnet.gateway.opcua.space.GatewayNamespace;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.servicesets.AbstractServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultViewServiceSet;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseNextRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseNextResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePath;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePathResult;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePathTarget;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.eclipse.milo.opcua.stack.core.types.structured.TranslateBrowsePathsToNodeIdsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.TranslateBrowsePathsToNodeIdsResponse;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/**
 * The view services. Browse is the gateway's own: Milo's makes a whole folder for each request,
 * pages by count alone, never frees a continuation point, and misplaces the results after an
 * invalid entry.
 */
@Internal
public final class PagedBrowse extends DefaultViewServiceSet {
  /**
   * The time that one request may spend on the browse paths that are left to Milo, which lists
   * every node on a path.
   */
  private static final Duration FOLLOWING_TIME = Duration.ofSeconds(5);

  private final OpcUaServer server;
  private final GatewayNamespace namespace;

  /**
   * Lets Milo follow two paths at a time, since its list of one large folder can take tens of MiB.
   */
  private final Semaphore following = new Semaphore(2, true);

  private final Map<Session, Map<ByteString, BrowseCursor>> pointsBySession =
      Collections.synchronizedMap(new WeakHashMap<>());

  public PagedBrowse(OpcUaServer server, GatewayNamespace namespace) {
    super(server);
    this.server = server;
    this.namespace = namespace;
  }

  @Override
  public BrowseResponse onBrowse(ServiceRequestContext context, BrowseRequest request)
      throws UaException {
    Session session = server.getSessionManager().getSession(context, request.getRequestHeader());
    List<BrowseDescription> asked =
        Operations.atMost(
            server.getConfig().getLimits().getMaxNodesPerBrowse(), request.getNodesToBrowse());
    // With repeats of a node bounded, the work of a request is bounded by the size of the address
    // space.
    if (asked.stream()
        .collect(Collectors.groupingBy(BrowseDescription::getNodeId, Collectors.counting()))
        .values()
        .stream()
        .anyMatch(count -> count > Limits.REPEATS_PER_BROWSE)) {
      throw new UaException(StatusCodes.Bad_TooManyOperations);
    }
    if (request.getView().getViewId().isNotNull()) {
      throw new UaException(StatusCodes.Bad_ViewIdUnknown);
    }
    long wanted = request.getRequestedMaxReferencesPerNode().longValue();
    int pageSize =
        (int)
            (wanted == 0
                ? Limits.REFERENCES_PER_NODE
                : Math.min(wanted, Limits.REFERENCES_PER_NODE));
    BrowseAnswer answer =
        new BrowseAnswer(server, Exchange.of(context), session, points(session), asked.size());
    BrowseResult[] results = new BrowseResult[asked.size()];
    for (int i = 0; i < results.length; i++) {
      try {
        results[i] = answer.page(new BrowseCursor(server, namespace, asked.get(i), pageSize));
      } catch (UaException e) {
        results[i] = BrowseAnswer.empty(e.getStatusCode());
      }
    }
    return new BrowseResponse(
        AbstractServiceSet.createResponseHeader(request), results, new DiagnosticInfo[0]);
  }

  @Override
  public BrowseNextResponse onBrowseNext(ServiceRequestContext context, BrowseNextRequest request)
      throws UaException {
    Session session = server.getSessionManager().getSession(context, request.getRequestHeader());
    List<ByteString> asked =
        Operations.atMost(
            server.getConfig().getLimits().getMaxNodesPerBrowse(), request.getContinuationPoints());
    Map<ByteString, BrowseCursor> points = points(session);
    BrowseAnswer answer =
        new BrowseAnswer(server, Exchange.of(context), session, points, asked.size());
    BrowseResult[] results = new BrowseResult[asked.size()];
    for (int i = 0; i < results.length; i++) {
      BrowseCursor cursor = points.remove(asked.get(i));
      if (cursor == null) {
        results[i] = BrowseAnswer.empty(new StatusCode(StatusCodes.Bad_ContinuationPointInvalid));
      } else {
        results[i] =
            request.getReleaseContinuationPoints()
                ? BrowseAnswer.empty(StatusCode.GOOD)
                : answer.page(cursor);
      }
    }
    return new BrowseNextResponse(
        AbstractServiceSet.createResponseHeader(request), results, new DiagnosticInfo[0]);
  }

  @Override
  public TranslateBrowsePathsToNodeIdsResponse onTranslateBrowsePaths(
      ServiceRequestContext context, TranslateBrowsePathsToNodeIdsRequest request)
      throws UaException {
    server.getSessionManager().getSession(context, request.getRequestHeader());
    List<BrowsePath> paths =
        Operations.atMost(
            server.getConfig().getLimits().getMaxNodesPerTranslateBrowsePathsToNodeIds(),
            request.getBrowsePaths());
    BrowsePaths byName = new BrowsePaths(server);
    BrowsePathResult[] results = new BrowsePathResult[paths.size()];
    Arrays.setAll(results, i -> byName.translate(paths.get(i)).orElse(null));

    long deadlineNanos = System.nanoTime() + FOLLOWING_TIME.toNanos();
    for (int i = 0; i < results.length; i++) {
      if (results[i] == null) {
        results[i] =
            follow(
                context,
                request.getRequestHeader(),
                paths.get(i),
                deadlineNanos - System.nanoTime());
      }
    }
    return new TranslateBrowsePathsToNodeIdsResponse(
        AbstractServiceSet.createResponseHeader(request), results, new DiagnosticInfo[0]);
  }

  private BrowsePathResult follow(
      ServiceRequestContext context, RequestHeader header, BrowsePath path, long leftNanos)
      throws UaException {
    if (leftNanos <= 0
        || Lists.ofNullable(path.getRelativePath().getElements()).size()
            > Limits.STEPS_PER_BROWSE_PATH
        || !Exchange.acquire(following, 1, leftNanos)) {
      return new BrowsePathResult(
          new StatusCode(StatusCodes.Bad_QueryTooComplex), new BrowsePathTarget[0]);
    }
    try {
      return Lists.ofNullable(
              super.onTranslateBrowsePaths(
                      context,
                      new TranslateBrowsePathsToNodeIdsRequest(header, new BrowsePath[] {path}))
                  .getResults())
          .get(0);
    } finally {
      following.release();
    }
  }

  private Map<ByteString, BrowseCursor> points(Session session) {
    return pointsBySession.computeIfAbsent(
        session, first -> Collections.synchronizedMap(new LinkedHashMap<>()));
  }
}
