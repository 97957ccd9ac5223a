package flnet.gateway.opcua.space.history;

import flnet.gateway.core.Internal;
import flnet.gateway.core.history.History;
import flnet.gateway.core.history.HistoryException;
import flnet.gateway.opcua.milo.Limits;
import flnet.gateway.opcua.milo.connection.Exchange;
import flnet.gateway.opcua.milo.encoding.Codecs;
import flnet.gateway.opcua.space.model.Refusal;
import flnet.gateway.opcua.space.tree.Tree;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.servicesets.AbstractServiceSet;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadEventDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadProcessedDetails;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.jspecify.annotations.Nullable;

/** The HistoryRead service, for every role. */
@Internal
public final class HistoryReads {
  /** Values take about this many times their encoded size on the heap. */
  private static final int HEAP_PER_BYTE = 5;

  private final OpcUaServer server;
  private final History history;
  private final Queries queries;
  private final Map<Session, ContinuationPoints> pointsBySession =
      Collections.synchronizedMap(new WeakHashMap<>());

  public HistoryReads(OpcUaServer server, Tree tree, History history) {
    this.server = server;
    this.history = history;
    queries = new Queries(server, tree, history);
  }

  /**
   * Answers a request whose number of nodes has been checked. {@code details} are its decoded ones.
   */
  public HistoryReadResponse read(
      Session session, HistoryReadRequest request, @Nullable Object details, Exchange exchange)
      throws UaException {
    Operation operation = new Operation(session, request, details);
    exchange.requireRoom(session, (long) HistoryAnswer.RESULT_BYTES * operation.nodes.size());
    if (request.getReleaseContinuationPoints()) {
      operation.release();
    } else {
      operation.plan();
      operation.run(exchange);
    }
    HistoryReadResponse response = operation.response(true);
    boolean fits =
        operation.refusals.isEmpty()
            || Codecs.size(server.getStaticEncodingContext(), response) <= exchange.room(session);
    return fits ? response : operation.response(false);
  }

  /** One request. */
  private final class Operation {
    private final Session session;
    private final HistoryReadRequest request;
    private final @Nullable Object details;
    private final List<HistoryReadValueId> nodes;
    private final ContinuationPoints points;
    private final HistoryReadResult[] results;
    private final Map<Integer, Supplier<Query>> planned = new LinkedHashMap<>();
    private final Map<Integer, Refusal> refusals = new HashMap<>();

    Operation(Session session, HistoryReadRequest request, @Nullable Object details) {
      this.session = session;
      this.request = request;
      this.details = details;
      nodes = Lists.ofNullable(request.getNodesToRead());
      points = pointsBySession.computeIfAbsent(session, first -> new ContinuationPoints());
      results = new HistoryReadResult[nodes.size()];
    }

    void release() {
      for (int i = 0; i < results.length; i++) {
        HistoryReadValueId node = nodes.get(i);
        results[i] = new HistoryReadResult(StatusCode.GOOD, ByteString.NULL_VALUE, null);
        if (node.getContinuationPoint().length() > 0) {
          attempt(i, () -> points.take(node.getNodeId(), node.getContinuationPoint()));
        }
      }
    }

    void plan() throws UaException {
      if (request.getTimestampsToReturn() == TimestampsToReturn.Neither
          && !(details instanceof ReadEventDetails)) {
        throw new UaException(StatusCodes.Bad_TimestampsToReturnInvalid);
      }
      if (details instanceof ReadProcessedDetails processed
          && Lists.ofNullable(processed.getAggregateType()).size() != nodes.size()
          && nodes.stream().anyMatch(node -> node.getContinuationPoint().length() == 0)) {
        throw new UaException(StatusCodes.Bad_AggregateListMismatch);
      }
      for (int i = 0; i < results.length; i++) {
        int index = i;
        NodeId node = nodes.get(i).getNodeId();
        ByteString point = nodes.get(i).getContinuationPoint();
        if (point.length() > 0) {
          // The point is used up only when its turn has come, so a request that finds the server
          // busy can be repeated.
          planned.put(i, () -> points.take(node, point));
        } else {
          attempt(
              i,
              () -> {
                Query query = queries.of(node, details, index);
                planned.put(index, () -> query);
              });
        }
      }
    }

    void run(Exchange exchange) throws UaException {
      if (planned.isEmpty()) {
        return;
      }
      long roomBytes = exchange.room(session) - (long) HistoryAnswer.RESULT_BYTES * nodes.size();

      HistoryAnswer answer =
          new HistoryAnswer(
              server.getStaticEncodingContext(),
              points,
              request.getTimestampsToReturn(),
              roomBytes,
              planned.size());
      try {
        Optional<UaException> busy =
            history.read(
                archive -> {
                  try {
                    // A request that waits for its place holds none of the heap that live reads
                    // need.
                    exchange.reserve(
                        HEAP_PER_BYTE * Math.min(roomBytes, Limits.HISTORY_ANSWER_BYTES));
                  } catch (UaException e) {
                    return Optional.of(e);
                  }
                  planned.forEach(
                      (i, query) ->
                          attempt(
                              i,
                              () ->
                                  results[i] =
                                      answer.next(nodes.get(i), query.get(), archive, details)));
                  return Optional.empty();
                });
        if (busy.isPresent()) {
          throw busy.get();
        }
      } catch (HistoryException e) {
        Refusal failed =
            new Refusal(StatusCodes.Bad_DataUnavailable, String.valueOf(e.getMessage()));
        planned.keySet().stream().filter(i -> results[i] == null).forEach(i -> refuse(i, failed));
      }
    }

    HistoryReadResponse response(boolean withReasons) {
      DiagnosticInfo[] reasons =
          new DiagnosticInfo[withReasons && !refusals.isEmpty() ? results.length : 0];
      Arrays.setAll(
          reasons,
          i ->
              Optional.ofNullable(refusals.get(i))
                  .map(Refusal::diagnostic)
                  .orElse(DiagnosticInfo.NULL_VALUE));
      return new HistoryReadResponse(
          AbstractServiceSet.createResponseHeader(request), results, reasons);
    }

    private void attempt(int index, Runnable work) {
      try {
        work.run();
      } catch (Refusal refusal) {
        refuse(index, refusal);
      }
    }

    private void refuse(int index, Refusal refusal) {
      refusals.put(index, refusal);
      results[index] = new HistoryReadResult(refusal.status(), ByteString.NULL_VALUE, null);
    }
  }
}
