package flnet.gateway.opcua.milo.monitoring;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.milo.encoding.BoundedDecoder;
import flnet.gateway.opcua.milo.encoding.Codecs;
import java.util.List;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilterResult;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.eclipse.milo.opcua.stack.core.util.Lists;

/**
 * An event filter that has been checked: which events a client wants, and which of their fields.
 */
@Internal
public final class EventSelection {
  public static final int MAX_FIELDS = 1_000;
  public static final int MAX_WHERE_OPERANDS = WhereClause.MAX_OPERANDS;

  /** The most heap that a field cut by an index range takes: about one FL-net message's data. */
  private static final int PART_BYTES = 1100;

  private final OpcUaServer server;
  private final List<EventField> fields;
  private final WhereClause where;
  private final EventFilter filter;

  /** Checks each part, and throws only if the filter as a whole is empty or too large. */
  public EventSelection(OpcUaServer server, EventFilter filter) throws UaException {
    List<SimpleAttributeOperand> selected = Lists.ofNullable(filter.getSelectClauses());
    if (selected.isEmpty() || selected.size() > MAX_FIELDS) {
      throw new UaException(StatusCodes.Bad_EventFilterInvalid);
    }
    this.server = server;
    where = new WhereClause(server, filter.getWhereClause());
    fields = selected.stream().map(operand -> EventField.of(server, operand)).toList();
    this.filter = filter;
  }

  /**
   * Returns false if the where clause is wrong or every selected field is. One wrong field among
   * right ones is merely null in each event.
   */
  public boolean isValid() {
    return where.isValid() && fields.stream().anyMatch(field -> field.status().isGood());
  }

  /** The EventFilterResult, with a status for each part. */
  public ExtensionObject result() {
    StatusCode[] ofFields = fields.stream().map(EventField::status).toArray(StatusCode[]::new);
    return ExtensionObject.encode(
        server.getStaticEncodingContext(),
        new EventFilterResult(ofFields, new DiagnosticInfo[0], where.result()));
  }

  /**
   * Returns the most bytes of heap that one queued event takes. Items share the event's values,
   * except for the copies that an index range makes.
   */
  public int eventBytes() {
    return Integer.BYTES * fields.size()
        + PART_BYTES * (int) fields.stream().filter(field -> field.range() != null).count();
  }

  /** Returns the most bytes of heap that this filter takes, if it is valid. */
  public long heapBytes() {
    return (long) Codecs.size(server.getStaticEncodingContext(), filter)
        * BoundedDecoder.HEAP_PER_BYTE;
  }

  public boolean matches(Event event) {
    return where.matches(event);
  }

  public Variant[] select(Event event) {
    return fields.stream().map(field -> field.in(event)).toArray(Variant[]::new);
  }
}
