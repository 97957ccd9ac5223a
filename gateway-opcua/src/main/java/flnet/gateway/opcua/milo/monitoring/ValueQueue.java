package flnet.gateway.opcua.milo.monitoring;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.milo.MiloInternals;
import flnet.gateway.opcua.milo.encoding.Codecs;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.items.BaseMonitoredItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredDataItem;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DataChangeTrigger;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeFilter;
import org.jspecify.annotations.Nullable;

/**
 * A monitored item for values. Unlike Milo's, it puts the Overflow bit where Part 4, 5.12.1.5 says,
 * sets the SemanticsChanged bit, reports a change to NaN despite a deadband, and leaves for the
 * next message what does not fit this one.
 */
@Internal
public final class ValueQueue extends MonitoredDataItem implements Triggerable {
  private static final VarHandle FILTER =
      MiloInternals.field(MonitoredDataItem.class, "filter", DataChangeFilter.class);
  private static final long SEMANTICS_CHANGED = 0x4000;

  /** The encoded size of a notification without its value: handle, mask, status and two times. */
  private static final int NOTIFICATION_BYTES = 29;

  private final MessageRoom room;
  private boolean newMeaning;

  ValueQueue(OpcUaServer server, MonitoredDataItem milos, MessageRoom room) {
    super(
        server,
        milos.getSession(),
        milos.getId(),
        milos.getSubscriptionId(),
        milos.getReadValueId(),
        milos.getMonitoringMode(),
        milos.getTimestampsToReturn(),
        uint(milos.getClientHandle()),
        milos.getSamplingInterval(),
        uint(milos.getQueueSize()),
        milos.isDiscardOldest());
    this.room = room;
    setFilter((DataChangeFilter) FILTER.getVolatile(milos));
    setEuRange(milos.getEuRange());
  }

  /** Has the next value reported whatever the filter says, with the SemanticsChanged bit. */
  public synchronized void meaningChanged() {
    newMeaning = true;
  }

  /** Whether a value that differs only in its SourceTimestamp is reported. */
  public boolean reportsTime() {
    return getFilter().getTrigger() == DataChangeTrigger.StatusValueTimestamp;
  }

  @Override
  public synchronized void setValue(DataValue sampled) {
    DataValue value =
        sampled.serverTime() == null ? sampled.withServerTime(DateTime.now()) : sampled;
    DataValue last = getLastValue();
    if (newMeaning) {
      newMeaning = false;
      setLastValue(null);
      super.setValue(withNewMeaning(value));
      setLastValue(value);
      return;
    }
    // Milo takes a change to NaN to be within any deadband, so the last number would stay Good.
    if (last != null
        && getFilter().getTrigger() != DataChangeTrigger.Status
        && becameNaN(last.value().value(), value.value().value())) {
      setLastValue(null);
    }
    super.setValue(value);
  }

  @Override
  protected synchronized void enqueue(DataValue value) {
    int size = queue.maxSize();
    if (queue.size() < size) {
      queue.add(value);
    } else if (discardOldest && size > 1) {
      DataValue lost = queue.remove();
      queue.set(0, inPlaceOf(lost, queue.get(0)));
      queue.add(value);
    } else {
      queue.set(size - 1, inPlaceOf(queue.get(size - 1), value));
    }
  }

  /**
   * Marks the value that follows a discarded one. It gets the Overflow bit unless the queue's size
   * is 1, and inherits the discarded value's SemanticsChanged bit.
   */
  private DataValue inPlaceOf(DataValue lost, DataValue next) {
    DataValue marked =
        queue.maxSize() > 1 ? next.withStatus(next.statusCode().withOverflow()) : next;
    return (lost.statusCode().value() & SEMANTICS_CHANGED) == 0 ? marked : withNewMeaning(marked);
  }

  @Override
  public synchronized boolean getNotifications(List<UaStructuredType> message, int max) {
    for (int taken = 0; taken < max && !queue.isEmpty(); taken++) {
      DataValue value = queue.get(0);
      if (!room.take(message, NOTIFICATION_BYTES + sizeOf(value.value()))) {
        if (!message.isEmpty()) {
          return false;
        }
        value =
            new DataValue(
                Variant.NULL_VALUE,
                new StatusCode(StatusCodes.Bad_EncodingLimitsExceeded),
                value.sourceTime(),
                value.serverTime());
      }
      queue.remove();
      message.add(wrapQueueValue(value));
    }
    if (queue.isEmpty()) {
      triggered = false;
    }
    return queue.isEmpty();
  }

  /**
   * Keeps the triggering links in a concurrent map, because Milo changes them under the
   * subscription's lock and walks them under the item's.
   */
  @Override
  public synchronized Map<UInteger, BaseMonitoredItem<?>> getTriggeredItems() {
    if (triggeredItems == null) {
      triggeredItems = new ConcurrentHashMap<>();
    }
    return triggeredItems;
  }

  @Override
  public void trigger() {
    triggered = true;
  }

  /**
   * Returns the most bytes that a value takes on the wire. Only unusual types are encoded for it.
   */
  private int sizeOf(Variant variant) {
    Object value = variant.value();
    if (value == null || value instanceof Number || value instanceof Boolean) {
      return 1 + Long.BYTES;
    }
    return value instanceof UShort[] words
        ? 1 + Integer.BYTES + Short.BYTES * words.length
        : Codecs.size(server.getStaticEncodingContext(), encoder -> encoder.encodeVariant(variant));
  }

  private static DataValue withNewMeaning(DataValue value) {
    return value.withStatus(new StatusCode(value.statusCode().value() | SEMANTICS_CHANGED));
  }

  private static boolean becameNaN(@Nullable Object before, @Nullable Object now) {
    if (before instanceof Number[] old && now instanceof Number[] fresh) {
      return (fresh instanceof Float[] || fresh instanceof Double[])
          && IntStream.range(0, Math.min(old.length, fresh.length))
              .anyMatch(i -> becameNaN(old[i], fresh[i]));
    }
    return isNaN(now) && !isNaN(before);
  }

  private static boolean isNaN(@Nullable Object value) {
    return value instanceof Number number && Double.isNaN(number.doubleValue());
  }
}
