package flnet.gateway.opcua.space.history;

import flnet.gateway.core.history.Archive;
import flnet.gateway.opcua.milo.Limits;
import flnet.gateway.opcua.space.model.Refusal;
import flnet.gateway.opcua.space.model.Values;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadValueId;
import org.jspecify.annotations.Nullable;

/**
 * Fills the answer to one HistoryRead. Each node gets an equal share of the room that those before
 * it have left.
 */
final class HistoryAnswer {
  /** The encoded size of a result with a continuation point and no values. */
  static final int RESULT_BYTES = 48;

  private final EncodingContext encoding;
  private final ContinuationPoints points;
  private final TimestampsToReturn timestamps;
  private final Effort effort = new Effort(Limits.HISTORY_SAMPLES);
  private final long clientBytes;
  private long leftBytes;
  private int nodesLeft;
  private boolean progressed;

  /** {@code clientBytes} is the room for values in the largest answer that the client takes. */
  HistoryAnswer(
      EncodingContext encoding,
      ContinuationPoints points,
      TimestampsToReturn timestamps,
      long clientBytes,
      int nodes) {
    this.encoding = encoding;
    this.points = points;
    this.timestamps = timestamps;
    this.clientBytes = clientBytes;
    leftBytes = Math.min(clientBytes, Limits.HISTORY_ANSWER_BYTES);
    nodesLeft = nodes;
  }

  /** Returns the next node's result, or throws a {@link Refusal}. */
  HistoryReadResult next(
      HistoryReadValueId node, Query query, Archive archive, @Nullable Object details) {
    long shareBytes = leftBytes / nodesLeft--;
    NumericRange range = Values.range(node.getIndexRange());
    Page page =
        new Page(
            encoding,
            effort,
            value -> shape(value, range),
            shareBytes,
            progressed ? leftBytes : clientBytes);
    boolean more = true;
    try {
      more = query.answer(archive, details, page);
      if (more && page.isEmpty() && !progressed && effort.tryTo(0)) {
        throw new Refusal(
            StatusCodes.Bad_ResponseTooLarge,
            "One value is larger than the largest message that the client takes");
      }
    } catch (Effort.SpentException spent) {
      if (page.isEmpty() && !progressed) {
        // The next request would begin at the same place, and fare no better. The other nodes get
        // their turn in it.
        progressed = true;
        throw new Refusal(
            StatusCodes.Bad_QueryTooComplex,
            "One interval has more samples than a request may look at; ask for shorter ones");
      }
    }
    progressed = true;
    leftBytes -= page.usedBytes();
    return new HistoryReadResult(
        page.isEmpty() && !more ? new StatusCode(StatusCodes.Good_NoData) : StatusCode.GOOD,
        more ? points.keep(node.getNodeId(), query) : ByteString.NULL_VALUE,
        ExtensionObject.encode(
            encoding, query instanceof EventQuery ? page.events() : page.data()));
  }

  /**
   * The gateway stamps each frame itself, so the one time that it stores is both the source's and
   * the server's.
   */
  private DataValue shape(DataValue whole, @Nullable NumericRange range) {
    if (range == null && timestamps == TimestampsToReturn.Source) {
      return whole;
    }
    DataValue part = Values.slice(whole, range);
    return new DataValue(
        part.value(),
        part.statusCode(),
        timestamps == TimestampsToReturn.Server ? null : whole.sourceTime(),
        timestamps == TimestampsToReturn.Source ? null : whole.sourceTime());
  }
}
