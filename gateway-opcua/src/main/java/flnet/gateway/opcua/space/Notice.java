package flnet.gateway.opcua.space;

import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/**
 * An event on its way to the clients.
 *
 * @param event what the core reported
 */
record Notice(String network, Object event, String text, DateTime time) {
  /** The fields of BaseEventType. */
  static final List<Field<Notice>> FIELDS =
      List.of(
          new Field<>("EventId", UaType.BYTE_STRING, "Unique to the event", notice -> newId()),
          new Field<>(
              "EventType", UaType.NODE_ID, "The event's type", notice -> notice.kind().typeId()),
          new Field<>("SourceNode", UaType.NODE_ID, "The network's object", Notice::source),
          new Field<>("SourceName", UaType.STRING, "The network's name", Notice::network),
          new Field<>("Time", UaType.UTC_TIME, "When it happened", Notice::time),
          new Field<>("ReceiveTime", UaType.UTC_TIME, "When the server learnt of it", Notice::time),
          new Field<>(
              "Message",
              UaType.LOCALIZED_TEXT,
              "What happened",
              notice -> LocalizedText.english(notice.text())),
          new Field<>("Severity", UaType.UINT16, "1 to 1000", notice -> notice.kind().severity()));

  EventKind<?> kind() {
    return EventKind.of(event);
  }

  NodeId source() {
    return Names.id(network);
  }

  private static byte[] newId() {
    byte[] id = new byte[16];
    ThreadLocalRandom.current().nextBytes(id);
    return id;
  }
}
