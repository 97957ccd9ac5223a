package flnet.gateway.opcua.milo.monitoring;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.milo.MiloInternals;
import flnet.gateway.opcua.milo.encoding.Codecs;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.items.BaseMonitoredItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredEventItem;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFieldList;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringFilter;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.jspecify.annotations.Nullable;

/**
 * A monitored item for events. It has the gateway's filter in place of Milo's, reports each
 * overflow with an event, and leaves for the next message what does not fit this one. Alarms do not
 * pass through its queue: it takes them from an {@link EventSource} once that is empty.
 */
@Internal
public final class EventQueue extends MonitoredEventItem implements Triggerable {
  private static final VarHandle FILTER =
      MiloInternals.field(MonitoredEventItem.class, "filter", EventFilter.class);
  private static final Variant TOO_LARGE =
      new Variant(new StatusCode(StatusCodes.Bad_EncodingLimitsExceeded));

  /**
   * When an event is too large for any message, its fields up to this size are kept and the others
   * become Bad_EncodingLimitsExceeded.
   */
  private static final int SMALL_FIELD_BYTES = 64;

  private final MessageRoom room;
  private volatile @Nullable EventSelection selection;
  private @Nullable Supplier<Event> overflows;

  /** The overflow event, which stands outside the queue, since it may never be discarded. */
  private Variant @Nullable [] overflow;

  /** How many of the queued events came before the overflow. */
  private int aheadOfOverflow;

  private @Nullable EventSource alarms;

  /** The fields of an event that has been taken from {@link #alarms}, and not sent yet. */
  private Variant @Nullable [] nextAlarm;

  EventQueue(OpcUaServer server, MonitoredEventItem milos, MessageRoom room) {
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
    try {
      installFilter((EventFilter) FILTER.getVolatile(milos));
    } catch (UaException e) {
      // Only a server that the gateway did not set up lets such a filter come this far.
      selection = null;
    }
  }

  /** Returns the item's filter, or null if that is invalid, in which case it gets no events. */
  public @Nullable EventSelection selection() {
    return selection;
  }

  /**
   * Queues an event if the filter lets it through. One thread at a time may call it.
   *
   * @param overflowEvent makes the event that says that others were discarded
   */
  public void offer(Event event, Supplier<Event> overflowEvent) {
    EventSelection filter = selection;
    if (filter != null && isSamplingEnabled() && filter.matches(event)) {
      synchronized (this) {
        overflows = overflowEvent;
        enqueue(filter.select(event));
      }
      triggerLinked();
    }
  }

  public synchronized void follow(EventSource source) {
    alarms = source;
  }

  /** Has the item repeat the alarms that need attention, unless it is disabled. */
  public synchronized void refresh() {
    if (alarms != null && isSamplingEnabled()) {
      alarms.refresh();
    }
  }

  @Override
  public synchronized boolean hasNotifications() {
    return (nextAlarm() != null || !queue.isEmpty()) && monitoringMode == MonitoringMode.Reporting;
  }

  @Override
  public void installFilter(MonitoringFilter filter) throws UaException {
    EventSelection checked = new EventSelection(server, (EventFilter) filter);
    if (!checked.isValid()) {
      throw new UaException(StatusCodes.Bad_EventFilterInvalid);
    }
    selection = checked;
  }

  @Override
  public @Nullable ExtensionObject getFilterResult() {
    EventSelection filter = selection;
    return filter == null ? null : filter.result();
  }

  /**
   * Queues an event's fields. If the queue is full, an overflow event is reported where the
   * discarded events would have been (Part 4, 5.12.1.5).
   */
  @Override
  protected synchronized void enqueue(Variant[] fields) {
    boolean full = queue.size() == queue.maxSize();
    EventSelection filter = selection;
    if (full && overflow == null && filter != null && overflows != null) {
      overflow = filter.select(overflows.get());
      aheadOfOverflow = discardOldest ? 0 : queue.size() - 1;
    }
    if (full && !discardOldest) {
      queue.set(queue.size() - 1, fields);
    } else {
      queue.add(fields);
    }
  }

  @Override
  public synchronized void setMonitoringMode(MonitoringMode mode) {
    if (alarms != null && (mode == MonitoringMode.Disabled || !isSamplingEnabled())) {
      alarms.skip();
      nextAlarm = null;
    }
    super.setMonitoringMode(mode);
    overflow = mode == MonitoringMode.Disabled ? null : overflow;
  }

  @Override
  public synchronized boolean getNotifications(List<UaStructuredType> message, int max) {
    for (int taken = 0; taken < max && !isDrained(); taken++) {
      Variant[] notice = aheadOfOverflow <= 0 || queue.size() == 1 ? overflow : null;
      EventFieldList event =
          wrapQueueValue(notice != null ? notice : queue.isEmpty() ? nextAlarm : queue.get(0));
      if (!room.take(message, Codecs.size(server.getStaticEncodingContext(), event))) {
        if (!message.isEmpty()) {
          return false;
        }
        event =
            wrapQueueValue(
                Lists.ofNullable(event.getEventFields()).stream()
                    .map(this::cut)
                    .toArray(Variant[]::new));
      }
      if (notice != null) {
        overflow = null;
      } else if (queue.isEmpty()) {
        nextAlarm = null;
      } else {
        queue.remove();
        aheadOfOverflow = Math.max(0, aheadOfOverflow - 1);
      }
      message.add(event);
    }
    boolean drained = isDrained();
    if (drained) {
      triggered = false;
    }
    return drained;
  }

  /**
   * Keeps the triggering links in a concurrent map, because Milo changes them under the
   * subscription's lock while {@link #offer} walks them without it.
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

  private boolean isDrained() {
    return queue.isEmpty() && nextAlarm() == null;
  }

  private Variant @Nullable [] nextAlarm() {
    EventSelection filter = selection;
    if (nextAlarm == null && alarms != null && filter != null && isSamplingEnabled()) {
      Event event = alarms.next(filter::matches);
      if (event != null) {
        nextAlarm = filter.select(event);
        triggerLinked();
      }
    }
    return nextAlarm;
  }

  private void triggerLinked() {
    if (triggeredItems != null) {
      triggeredItems.values().forEach(item -> ((Triggerable) item).trigger());
    }
  }

  private Variant cut(Variant field) {
    return Codecs.size(server.getStaticEncodingContext(), encoder -> encoder.encodeVariant(field))
            <= SMALL_FIELD_BYTES
        ? field
        : TOO_LARGE;
  }
}
