package flnet.gateway.opcua.milo.service;

import flnet.gateway.opcua.milo.Limits;
import flnet.gateway.opcua.milo.connection.Exchange;
import flnet.gateway.opcua.milo.encoding.Codecs;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ReferenceDescription;
import org.eclipse.milo.opcua.stack.core.util.NonceUtil;

/** Fills the answer to one Browse or BrowseNext, as far as the client and the heap have room. */
final class BrowseAnswer {
  /** The encoded size of a result without references: status, continuation point, array length. */
  private static final int RESULT_BYTES = 28;

  private static final int POINT_BYTES = 16;

  /**
   * Heap is reserved for this many encoded bytes at a time. The first step needs no reservation.
   */
  private static final int STEP_BYTES = 16 << 10;

  private static final int HEAP_PER_BYTE = 6;

  private final OpcUaServer server;
  private final Exchange exchange;
  private final Map<ByteString, BrowseCursor> points;
  private final int roomBytes;
  private int usedBytes;
  private int reservedBytes = STEP_BYTES;
  private int newPoints;

  /** {@code points} are the session's continuation points, the oldest first. */
  BrowseAnswer(
      OpcUaServer server,
      Exchange exchange,
      Session session,
      Map<ByteString, BrowseCursor> points,
      int operations)
      throws UaException {
    exchange.requireRoom(session, (long) RESULT_BYTES * operations);
    this.server = server;
    this.exchange = exchange;
    this.points = points;
    roomBytes = exchange.room(session) - RESULT_BYTES * operations;
  }

  static BrowseResult empty(StatusCode status) {
    return new BrowseResult(status, ByteString.NULL_VALUE, new ReferenceDescription[0]);
  }

  /** The next page of a cursor, with a continuation point if more follows. */
  BrowseResult page(BrowseCursor cursor) {
    int usedBefore = usedBytes;
    List<ReferenceDescription> page = new ArrayList<>();
    for (ReferenceDescription next = cursor.next();
        next != null && page.size() < cursor.pageSize() && take(next);
        next = cursor.next()) {
      page.add(next);
      cursor.advance();
    }
    ByteString point = ByteString.NULL_VALUE;
    if (cursor.next() != null) {
      // Part 4, 7.6: only the points of earlier requests may be freed to make room.
      if (++newPoints > Limits.CONTINUATION_POINTS) {
        usedBytes = usedBefore;
        return empty(new StatusCode(StatusCodes.Bad_NoContinuationPoints));
      }
      point = keep(cursor);
    }
    return new BrowseResult(StatusCode.GOOD, point, page.toArray(ReferenceDescription[]::new));
  }

  /**
   * Counts a reference into the answer, or returns false if there is no room. An answer's first
   * reference is always taken, so that every BrowseNext makes progress.
   */
  private boolean take(ReferenceDescription reference) {
    int after = usedBytes + Codecs.size(server.getStaticEncodingContext(), reference);
    if (usedBytes > 0 && after > roomBytes) {
      return false;
    }
    if (usedBytes > 0 && after > reservedBytes) {
      if (!exchange.tryReserve(STEP_BYTES * HEAP_PER_BYTE)) {
        return false;
      }
      reservedBytes += STEP_BYTES;
    }
    usedBytes = after;
    return true;
  }

  private ByteString keep(BrowseCursor cursor) {
    ByteString point = NonceUtil.generateNonce(POINT_BYTES);
    synchronized (points) {
      points.put(point, cursor);
      if (points.size() > Limits.CONTINUATION_POINTS) {
        points.remove(points.keySet().iterator().next());
      }
    }
    return point;
  }
}
