package flnet.gateway.opcua.space.event;

import static flnet.gateway.opcua.space.model.UaType.BOOLEAN;
import static flnet.gateway.opcua.space.model.UaType.BYTE_STRING;
import static flnet.gateway.opcua.space.model.UaType.STRING;
import static flnet.gateway.opcua.space.model.UaType.UINT16;

import flnet.gateway.core.Internal;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.NetworkEvent.MessageReceived;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.wire.VendorKey;
import flnet.gateway.opcua.space.model.Field;
import flnet.gateway.opcua.space.model.Names;
import flnet.gateway.opcua.space.tree.Fields;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;

/**
 * One of the gateway's event types.
 *
 * @param source the class of what the core reports
 * @param severity 1 to 1000
 * @param fields those that it adds to BaseEventType
 */
@Internal
public record EventKind<T>(
    String typeName, String description, Class<T> source, int severity, List<Field<T>> fields) {
  public static final String BASE_TYPE = "NetworkEventType";

  public static final List<EventKind<?>> ALL =
      List.of(
          new EventKind<>(
              "RingJoinedEventType",
              "The gateway joined the ring or, in monitor mode, began to hear it",
              NetworkEvent.Joined.class,
              200,
              List.of()),
          new EventKind<>(
              "RingLeftEventType",
              "The gateway left the ring or stopped hearing it",
              NetworkEvent.Left.class,
              800,
              List.of()),
          new EventKind<>(
              "NodeJoinedEventType",
              "Another node joined the ring",
              NetworkEvent.NodeJoined.class,
              200,
              List.of(node(NetworkEvent.NodeJoined::node))),
          new EventKind<>(
              "NodeLeftEventType",
              "Another node left the ring",
              NetworkEvent.NodeLeft.class,
              700,
              List.of(node(NetworkEvent.NodeLeft::node))),
          new EventKind<>(
              "NodeStateChangedEventType",
              "A node's run state, errors or data validity changed",
              NetworkEvent.NodeChanged.class,
              500,
              Fields.of(
                  Fields.join(
                      List.of(
                          List.of(node(NodeEntry::node)),
                          Fields.of(Fields.STATUS, NodeEntry::status),
                          Fields.of(Fields.LINK, NodeEntry::link))),
                  NetworkEvent.NodeChanged::entry)),
          new EventKind<>(
              "FaultEventType",
              "The gateway's own node has a fault; the message gives the fix",
              NetworkEvent.Fault.class,
              900,
              List.of(new Field<>("Kind", STRING, "Which fault", fault -> Names.of(fault.kind())))),
          new EventKind<>(
              "MessageReceivedEventType",
              "A transparent or vendor message arrived",
              MessageReceived.class,
              100,
              messageFields()),
          new EventKind<>(
              "TagsReloadedEventType",
              "A reload added, changed or removed tags",
              TagMap.Change.class,
              100,
              List.of()));

  static EventKind<?> of(Object event) {
    return ALL.stream().filter(kind -> kind.source.isInstance(event)).findFirst().orElseThrow();
  }

  NodeId typeId() {
    return Names.type(typeName);
  }

  /** The values of {@link #fields}, by name. */
  Map<QualifiedName, Variant> values(Object event) {
    return Field.values(fields, source.cast(event));
  }

  private static <T> Field<T> node(Function<T, Object> get) {
    return new Field<>("NodeNumber", UINT16, "The node that it is about", get);
  }

  private static List<Field<MessageReceived>> messageFields() {
    VendorKey none = new VendorKey("", new byte[0]);
    Function<MessageReceived, VendorKey> key =
        message -> Objects.requireNonNullElse(message.vendor(), none);
    return List.of(
        new Field<>("Sender", UINT16, "The node that sent it", MessageReceived::sender),
        new Field<>("Tcd", UINT16, "The transaction code", MessageReceived::code),
        new Field<>("Broadcast", BOOLEAN, "It went to every node", MessageReceived::broadcast),
        new Field<>(
            "Vendor", STRING, "Empty in a transparent message", key.andThen(VendorKey::vendor)),
        new Field<>(
            "Subcode",
            BYTE_STRING,
            "Zeros in a transparent message",
            key.andThen(VendorKey::subcode)),
        new Field<>("Data", BYTE_STRING, "Up to 1024 bytes", MessageReceived::data));
  }
}
