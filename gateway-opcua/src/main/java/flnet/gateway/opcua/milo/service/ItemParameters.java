package flnet.gateway.opcua.milo.service;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import flnet.gateway.opcua.milo.Limits;
import flnet.gateway.opcua.milo.NodeAccess;
import flnet.gateway.opcua.milo.monitoring.EventSelection;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DeadbandType;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.jspecify.annotations.Nullable;

/**
 * The parameters that a client gives for one monitored item, once they have been checked. Milo
 * takes some wrong ones, and then fails while it samples, for other clients too.
 *
 * @param events the filter of an item for events; null for an item for values
 * @param status Bad if the item is refused
 */
record ItemParameters(
    MonitoringParameters asked, @Nullable EventSelection events, StatusCode status) {
  /**
   * The step to which the sampling interval of a node of Milo's is rounded up. Milo runs a task for
   * each distinct interval, so there must be few of them.
   */
  private static final double MILO_STEP_MILLIS = 100;

  private static final double MILO_LONG_STEP_MILLIS = 10_000;

  static ItemParameters check(OpcUaServer server, ReadValueId target, MonitoringParameters asked) {
    Object filter = Operations.decode(server, asked.getFilter());
    try {
      if (AttributeId.EventNotifier.isEqual(target.getAttributeId())
          && filter instanceof EventFilter eventFilter) {
        EventSelection events = new EventSelection(server, eventFilter);
        return new ItemParameters(
            asked,
            events,
            events.isValid()
                ? StatusCode.GOOD
                : new StatusCode(StatusCodes.Bad_EventFilterInvalid));
      }
      if (filter instanceof DataChangeFilter change) {
        check(change);
      }
      return new ItemParameters(asked, null, StatusCode.GOOD);
    } catch (UaException e) {
      return refused(asked, e.getStatusCode().value());
    }
  }

  static ItemParameters refused(MonitoringParameters asked, long status) {
    return new ItemParameters(asked, null, new StatusCode(status));
  }

  private static void check(DataChangeFilter filter) throws UaException {
    if (filter.getTrigger() == null) {
      throw new UaException(StatusCodes.Bad_MonitoredItemFilterInvalid);
    }
    double deadband = filter.getDeadbandValue();
    if (filter.getDeadbandType().longValue() != DeadbandType.None.getValue()
        && (deadband < 0 || Double.isNaN(deadband))) {
      throw new UaException(StatusCodes.Bad_DeadbandFilterInvalid);
    }
  }

  /** The size in array elements that a queued event counts as. */
  static int elements(EventSelection events) {
    return events.eventBytes() * QueueBudget.ELEMENTS_PER_SLOT / Limits.SLOT_BYTES;
  }

  /**
   * Returns what the item asks of the queue budget. An event item that asks for a queue size of 0
   * gets the largest.
   *
   * @param elements the array elements of the target's value; 0 for a scalar
   * @param held the queue size that the item has; 0 for a new one
   */
  QueueBudget.Wish wish(int elements, int held) {
    long size = asked.getQueueSize().longValue();
    return events == null
        ? new QueueBudget.Wish(elements, size, held, 0)
        : new QueueBudget.Wish(
            elements(events),
            size == 0 ? Limits.QUEUE_SIZE : Math.max(size, Limits.LEAST_EVENT_QUEUE),
            held,
            events.heapBytes() + (long) Limits.LEAST_EVENT_QUEUE * events.eventBytes());
  }

  @Nullable ExtensionObject filterResult() {
    return events == null ? null : events.result();
  }

  /** The parameters to give Milo, with the queue that was granted. */
  MonitoringParameters revised(ReadValueId target, int queueSize) {
    // A negative interval asks for the publishing interval.
    double millis = asked.getSamplingInterval().isNaN() ? -1 : asked.getSamplingInterval();
    if (millis > 0 && !NodeAccess.isGateways(target.getNodeId())) {
      double step = millis > MILO_LONG_STEP_MILLIS ? MILO_LONG_STEP_MILLIS : MILO_STEP_MILLIS;
      millis = Math.ceil(millis / step) * step;
    }
    return new MonitoringParameters(
        asked.getClientHandle(),
        millis,
        asked.getFilter(),
        uint(events == null ? queueSize : Math.max(queueSize, Limits.LEAST_EVENT_QUEUE)),
        asked.getDiscardOldest());
  }
}
