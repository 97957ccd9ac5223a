package flnet.gateway.opcua.milo.monitoring;

import java.util.List;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.events.EventContentFilter;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.jspecify.annotations.Nullable;

/**
 * One field that a filter names. An event that is not of the named type, or lacks the field, gives
 * null; that is no error, since other events may have it (Part 4, 7.17.3).
 *
 * @param path null if no event of the gateway can have the field
 * @param status Bad if the operand is wrong for every possible event
 */
record EventField(
    NodeId type,
    @Nullable List<QualifiedName> path,
    @Nullable NumericRange range,
    StatusCode status) {
  static EventField of(OpcUaServer server, SimpleAttributeOperand operand) {
    NodeId type =
        operand.getTypeDefinitionId().isNull()
            ? NodeIds.BaseEventType
            : operand.getTypeDefinitionId();
    List<QualifiedName> path = Lists.ofNullable(operand.getBrowsePath());
    String range = operand.getIndexRange();
    try {
      if (!type.equals(NodeIds.BaseEventType)
          && !EventContentFilter.subtypeOf(type, NodeIds.BaseEventType, server)) {
        throw new UaException(StatusCodes.Bad_TypeDefinitionInvalid);
      }
      if (path.stream().anyMatch(name -> name.name() == null || name.name().isEmpty())) {
        throw new UaException(StatusCodes.Bad_BrowseNameInvalid);
      }
      if (!AttributeId.isValid(operand.getAttributeId())) {
        throw new UaException(StatusCodes.Bad_AttributeIdInvalid);
      }
      // Part 9 names the ConditionId as the NodeId attribute of the condition itself.
      boolean served =
          (path.isEmpty() ? AttributeId.NodeId : AttributeId.Value)
              .isEqual(operand.getAttributeId());
      return new EventField(
          type,
          served ? List.copyOf(path) : null,
          range == null || range.isEmpty() ? null : NumericRange.parse(range),
          StatusCode.GOOD);
    } catch (UaException e) {
      return new EventField(type, null, null, e.getStatusCode());
    }
  }

  Variant in(Event event) {
    Variant value =
        path != null && event.types().contains(type) ? event.fields().apply(path) : null;
    if (value == null) {
      return Variant.NULL_VALUE;
    }
    try {
      return range == null ? value : new Variant(NumericRange.readFromValueAtRange(value, range));
    } catch (UaException outsideTheValue) {
      return Variant.NULL_VALUE;
    }
  }
}
