package flnet.gateway.opcua.space.event;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.milo.monitoring.Event;
import flnet.gateway.opcua.security.CertificateExpiry;
import flnet.gateway.opcua.space.model.Field;
import flnet.gateway.opcua.space.model.Names;
import flnet.gateway.opcua.space.model.UaType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.ModelChangeStructureDataType;
import org.eclipse.milo.opcua.stack.core.util.NonceUtil;

/**
 * Something that happened, before it is made an {@link Event}.
 *
 * @param types its event type, and every supertype up to BaseEventType
 * @param severity 1 to 1000
 * @param own the fields that its type adds to BaseEventType
 */
@Internal
public record Notice(
    List<NodeId> types,
    NodeId source,
    String sourceName,
    int severity,
    String text,
    Map<QualifiedName, Variant> own) {
  public static final String CERTIFICATE_TYPE = "CertificateExpiryEventType";

  /** The fields of BaseEventType. Each getter is called once, when the event is made. */
  public static final List<Field<Notice>> FIELDS =
      List.of(
          new Field<>(
              "EventId",
              UaType.BYTE_STRING,
              "Unique to the event",
              notice -> NonceUtil.generateNonce(16).bytesOrEmpty()),
          new Field<>(
              "EventType", UaType.NODE_ID, "The event's type", notice -> notice.types().get(0)),
          new Field<>(
              "SourceNode", UaType.NODE_ID, "The network's object, or Server", Notice::source),
          new Field<>(
              "SourceName", UaType.STRING, "The network's name, or Server", Notice::sourceName),
          new Field<>("Time", UaType.UTC_TIME, "When it happened", notice -> DateTime.now()),
          new Field<>(
              "ReceiveTime",
              UaType.UTC_TIME,
              "When the server learnt of it",
              notice -> DateTime.now()),
          new Field<>(
              "Message",
              UaType.LOCALIZED_TEXT,
              "What happened",
              notice -> LocalizedText.english(notice.text())),
          new Field<>("Severity", UaType.UINT16, "1 to 1000", Notice::severity));

  public static final List<Field<CertificateExpiry>> CERTIFICATE_FIELDS =
      List.of(
          new Field<>(
              "Subject", UaType.STRING, "Whose certificate it is", CertificateExpiry::subject),
          new Field<>(
              "Thumbprint", UaType.STRING, "As cert list shows it", CertificateExpiry::thumbprint),
          new Field<>(
              "ExpiresAt",
              UaType.UTC_TIME,
              "The end of its validity",
              expiry -> new DateTime(expiry.expiresAt())));

  /** Makes the notice for a network's event or for a change of its tags. */
  static Notice of(String network, Object report, String text) {
    EventKind<?> kind = EventKind.of(report);
    return new Notice(
        List.of(kind.typeId(), Names.type(EventKind.BASE_TYPE), NodeIds.BaseEventType),
        Names.id(network),
        network,
        kind.severity(),
        text,
        kind.values(report));
  }

  static Notice of(CertificateExpiry expiry, String text) {
    return ofServer(
        List.of(Names.type(CERTIFICATE_TYPE), NodeIds.BaseEventType),
        600,
        text,
        Field.values(CERTIFICATE_FIELDS, expiry));
  }

  static Notice modelChange(String network, List<ModelChangeStructureDataType> changes) {
    return ofServer(
        List.of(
            NodeIds.GeneralModelChangeEventType,
            NodeIds.BaseModelChangeEventType,
            NodeIds.BaseEventType),
        100,
        "A reload changed the nodes under " + network + "/Tags",
        Map.of(
            new QualifiedName(0, "Changes"),
            new Variant(changes.toArray(ModelChangeStructureDataType[]::new))));
  }

  static Notice overflow() {
    return new Notice(
        List.of(NodeIds.EventQueueOverflowEventType, NodeIds.BaseEventType),
        NodeIds.Server,
        "Internal/EventQueueOverflow",
        500,
        "Events were discarded, because this item's queue was full. Ask for a larger queue",
        Map.of());
  }

  /**
   * Makes one of the events that tell a viewer of alarms how far a refresh has come, or that it
   * needs one.
   */
  static Notice ofRefresh(NodeId type, String text) {
    return ofServer(
        List.of(type, NodeIds.SystemEventType, NodeIds.BaseEventType), 100, text, Map.of());
  }

  private static Notice ofServer(
      List<NodeId> types, int severity, String text, Map<QualifiedName, Variant> own) {
    return new Notice(types, NodeIds.Server, "Server", severity, text, own);
  }

  /** Makes the event, with a new id and the present time. */
  Event happen() {
    return Event.of(types, fields());
  }

  /** Returns all fields of an event that happens now. */
  Map<QualifiedName, Variant> fields() {
    Map<QualifiedName, Variant> fields = new HashMap<>(own);
    FIELDS.forEach(field -> fields.put(new QualifiedName(0, field.name()), field.in(this)));
    return fields;
  }
}
