package flnet.gateway.opcua.space.history;

import flnet.gateway.opcua.milo.Limits;
import flnet.gateway.opcua.space.model.Refusal;
import java.util.LinkedHashMap;
import java.util.Map;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.util.NonceUtil;

/** One session's unfinished queries. When it has too many, the oldest is dropped. */
final class ContinuationPoints {
  static final int POINT_BYTES = 16;

  private record Unfinished(NodeId node, Query query) {}

  private final Map<ByteString, Unfinished> points = new LinkedHashMap<>();

  synchronized ByteString keep(NodeId node, Query query) {
    ByteString point = NonceUtil.generateNonce(POINT_BYTES);
    points.put(point, new Unfinished(node, query));
    if (points.size() > Limits.HISTORY_POINTS) {
      points.remove(points.keySet().iterator().next());
    }
    return point;
  }

  /** Takes the query of a point, which is then used up, or throws a {@link Refusal}. */
  synchronized Query take(NodeId node, ByteString point) {
    Unfinished found = points.remove(point);
    if (found == null || !found.node().equals(node)) {
      throw new Refusal(
          StatusCodes.Bad_ContinuationPointInvalid,
          "The continuation point has been used or dropped, or is another node's");
    }
    return found.query();
  }
}
