package flnet.gateway.opcua.space.tree;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;

import flnet.gateway.core.Internal;
import flnet.gateway.core.access.Permission;
import flnet.gateway.core.access.Role;
import flnet.gateway.opcua.security.Caller;
import flnet.gateway.opcua.space.model.Entry;
import flnet.gateway.opcua.space.model.Method;
import flnet.gateway.opcua.space.model.Values;
import flnet.gateway.opcua.space.model.Variable;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.core.ValueRank;
import org.eclipse.milo.opcua.sdk.core.WriteMask;
import org.eclipse.milo.opcua.sdk.core.typetree.DataType;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UByte;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.jspecify.annotations.Nullable;

/** Every attribute of an entry except its Value. */
@Internal
public final class Attributes {
  private static final int READ = 1;
  private static final int READ_WRITE = 3;
  private static final int SUBSCRIBE_TO_EVENTS = 1;

  /** This bit is the same in an access level and in an event notifier. */
  private static final int HISTORY_READ = 4;

  private Attributes() {}

  public static DataValue read(Tree.Found found, ReadValueId what, Caller caller) {
    Entry entry = found.entry();
    AttributeId attribute = AttributeId.from(what.getAttributeId()).orElse(AttributeId.Value);
    Object value =
        switch (attribute) {
          case NodeId -> what.getNodeId();
          case NodeClass -> entry.nodeClass();
          case BrowseName -> entry.browseName();
          case DisplayName -> new LocalizedText(null, entry.name());
          case Description -> new LocalizedText(null, entry.description());
          case WriteMask, UserWriteMask -> UInteger.MIN;
          default -> ofClass(found, attribute, caller);
        };
    if (value == null) {
      return Values.bad(new StatusCode(StatusCodes.Bad_AttributeIdInvalid));
    }
    Variant variant = value instanceof Variant wrapped ? wrapped : new Variant(value);
    return Values.slice(
        new DataValue(variant, StatusCode.GOOD, null, null), Values.range(what.getIndexRange()));
  }

  /** Returns the EventNotifier of an object that has events. */
  public static UByte eventNotifier(boolean withHistory) {
    return ubyte(SUBSCRIBE_TO_EVENTS | (withHistory ? HISTORY_READ : 0));
  }

  private static @Nullable Object ofClass(Tree.Found found, AttributeId attribute, Caller caller) {
    if (found.entry() instanceof Variable variable) {
      return switch (attribute) {
        case DataType -> variable.shape().type().id();
        case ValueRank -> variable.shape().valueRank();
        case ArrayDimensions -> new Variant(variable.shape().dimensions());
        case AccessLevel -> access(found, variable, Role.ENGINEER);
        case UserAccessLevel -> access(found, variable, caller.actor().role());
        case MinimumSamplingInterval -> variable.minSamplingMillis();
        case Historizing -> variable.hasHistory();
        default -> null;
      };
    }
    if (found.entry() instanceof Method method) {
      boolean executable = !(method.sends() && found.monitorMode());
      return switch (attribute) {
        case Executable -> executable;
        case UserExecutable -> executable && caller.actor().role().includes(method.role());
        default -> null;
      };
    }
    return attribute == AttributeId.EventNotifier
        ? (found.parent() == null ? eventNotifier(found.history().isOn()) : UByte.MIN)
        : null;
  }

  private static UByte access(Tree.Found found, Variable variable, Role role) {
    Permission permission =
        variable.permission(found.rules(), found.service().network().snapshot());
    return ubyte(
        (permission.allows(role) ? READ_WRITE : READ) | (variable.hasHistory() ? HISTORY_READ : 0));
  }
}
