package flnet.gateway.opcua.space.history;

import flnet.gateway.core.history.Archive;
import flnet.gateway.core.history.Series;
import flnet.gateway.opcua.milo.encoding.Codecs;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryData;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryEvent;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryEventFieldList;

/**
 * The values or the events of one node in one answer, as many as its share of the answer has room
 * for.
 */
final class Page {
  /** The most that a number or a bool takes on the wire, with its status and both times. */
  private static final int SCALAR_BYTES = 30;

  private final EncodingContext encoding;
  private final Effort effort;
  private final UnaryOperator<DataValue> shaping;
  private final long shareBytes;
  private final long firstBytes;
  private final List<DataValue> values = new ArrayList<>();
  private final List<HistoryEventFieldList> events = new ArrayList<>();
  private long maxCount = Long.MAX_VALUE;
  private long usedBytes;

  /**
   * Makes an empty page.
   *
   * @param shaping gives a value its index range and the times that the client asks for
   * @param firstBytes the room for the first value, which may be more than the share, so that large
   *     values come too
   */
  Page(
      EncodingContext encoding,
      Effort effort,
      UnaryOperator<DataValue> shaping,
      long shareBytes,
      long firstBytes) {
    this.encoding = encoding;
    this.effort = effort;
    this.shaping = shaping;
    this.shareBytes = shareBytes;
    this.firstBytes = firstBytes;
  }

  Effort effort() {
    return effort;
  }

  /** Opens a tag's history, whose reading counts against the request's effort. */
  Series open(Archive archive, String path) {
    return effort.metered(() -> archive.series(path));
  }

  void limit(long count) {
    maxCount = count;
  }

  /** Adds a value, or returns false if there is no room. */
  boolean add(DataValue whole) {
    DataValue value = shaping.apply(whole);
    Object content = value.value().value();
    boolean small = !(content instanceof String || content instanceof Object[]);
    return take(
            small ? SCALAR_BYTES : Codecs.size(encoding, encoder -> encoder.encodeDataValue(value)))
        && values.add(value);
  }

  boolean add(HistoryEventFieldList event) {
    return take(Codecs.size(encoding, event)) && events.add(event);
  }

  boolean isEmpty() {
    return values.isEmpty() && events.isEmpty();
  }

  long usedBytes() {
    return usedBytes;
  }

  HistoryData data() {
    return new HistoryData(values.toArray(DataValue[]::new));
  }

  HistoryEvent events() {
    return new HistoryEvent(events.toArray(HistoryEventFieldList[]::new));
  }

  private boolean take(int bytes) {
    boolean fits =
        values.size() + events.size() < maxCount
            && usedBytes + bytes <= (isEmpty() ? firstBytes : shareBytes);
    usedBytes += fits ? bytes : 0;
    return fits;
  }
}
