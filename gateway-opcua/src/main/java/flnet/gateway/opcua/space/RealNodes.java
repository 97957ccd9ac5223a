package flnet.gateway.opcua.space;

import flnet.gateway.opcua.space.event.Notice;
import flnet.gateway.opcua.space.model.Entry;
import flnet.gateway.opcua.space.model.Field;
import flnet.gateway.opcua.space.model.Method;
import flnet.gateway.opcua.space.model.Names;
import flnet.gateway.opcua.space.model.Property;
import flnet.gateway.opcua.space.model.Shape;
import flnet.gateway.opcua.space.model.UaType;
import flnet.gateway.opcua.space.model.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.sdk.server.NodeManager;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.UaNodeManager;
import org.eclipse.milo.opcua.sdk.server.nodes.UaMethodNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNodeContext;
import org.eclipse.milo.opcua.sdk.server.nodes.UaObjectNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaObjectTypeNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;

/** Makes the few nodes that Milo needs as objects: the types, and the namespace's metadata. */
final class RealNodes implements UaNodeContext {
  private final OpcUaServer server;
  private final UaNodeManager nodes;

  RealNodes(OpcUaServer server, UaNodeManager nodes) {
    this.server = server;
    this.nodes = nodes;
  }

  @Override
  public OpcUaServer getServer() {
    return server;
  }

  @Override
  public NodeManager<UaNode> getNodeManager() {
    return nodes;
  }

  UaNode objectType(String name, String description, NodeId supertype, boolean isAbstract) {
    UaNode type =
        add(
            new UaObjectTypeNode(
                this,
                Names.type(name),
                Names.qualified(name),
                text(name),
                text(description),
                UInteger.MIN,
                UInteger.MIN,
                isAbstract));
    type.addReference(
        new Reference(type.getNodeId(), NodeIds.HasSubtype, supertype.expanded(), false));
    return type;
  }

  /** An object with a standard type, as a component of one of the server's own. */
  UaNode component(NodeId parent, NodeId id, String name, NodeId type) {
    UaNode object =
        add(
            new UaObjectNode(
                this, id, Names.qualified(name), text(name), text(""), UInteger.MIN, UInteger.MIN));
    object.addReference(new Reference(id, NodeIds.HasComponent, parent.expanded(), false));
    link(object, NodeIds.HasTypeDefinition, type);
    return object;
  }

  /** Adds a standard property with a value that never changes. */
  void property(UaNode parent, String name, NodeId dataType, Object value) {
    UaVariableNode property =
        variable(parent, new QualifiedName(0, name), "", Shape.scalar(UaType.STRING));
    property.setDataType(dataType);
    property.setValueRank(value instanceof Object[] ? ValueRanks.OneDimension : ValueRanks.Scalar);
    property.setValue(new DataValue(new Variant(value)));
    link(parent, NodeIds.HasProperty, property.getNodeId());
    link(property, NodeIds.HasTypeDefinition, NodeIds.PropertyType);
  }

  /** Adds BaseEventType's properties and the type's own to an event type, and returns them all. */
  List<UaVariableNode> eventFields(UaNode parent, List<? extends Field<?>> own) {
    List<UaVariableNode> properties = new ArrayList<>();
    for (Field<?> field : Stream.<Field<?>>concat(Notice.FIELDS.stream(), own.stream()).toList()) {
      QualifiedName name =
          own.contains(field) ? Names.qualified(field.name()) : new QualifiedName(0, field.name());
      UaVariableNode property = variable(parent, name, field.description(), field.shape());
      link(parent, NodeIds.HasProperty, property.getNodeId());
      link(property, NodeIds.HasTypeDefinition, NodeIds.PropertyType);
      properties.add(property);
    }
    return properties;
  }

  /** A node with the attributes of an entry, without its children, and not yet linked. */
  UaNode like(Entry entry, UaNode parent) {
    if (entry instanceof Variable variable) {
      UaVariableNode node =
          variable(parent, entry.browseName(), entry.description(), variable.shape());
      if (entry instanceof Property property) {
        node.setValue(new DataValue(property.shape().variant(property.value())));
      }
      return node;
    }
    NodeId id = Names.child(parent.getNodeId(), entry.name());
    LocalizedText name = text(entry.name());
    LocalizedText about = text(entry.description());
    return add(
        entry instanceof Method
            ? new UaMethodNode(
                this, id, entry.browseName(), name, about, UInteger.MIN, UInteger.MIN, true, true)
            : new UaObjectNode(
                this, id, entry.browseName(), name, about, UInteger.MIN, UInteger.MIN));
  }

  static void link(UaNode from, NodeId referenceType, NodeId to) {
    from.addReference(new Reference(from.getNodeId(), referenceType, to.expanded(), true));
  }

  private UaVariableNode variable(
      UaNode parent, QualifiedName browseName, String description, Shape shape) {
    String name = String.valueOf(browseName.name());
    NodeId id = Names.child(parent.getNodeId(), name);
    UaVariableNode node =
        add(
            new UaVariableNode(
                this, id, browseName, text(name), text(description), UInteger.MIN, UInteger.MIN));
    node.setDataType(shape.type().id());
    node.setValueRank(shape.valueRank());
    node.setArrayDimensions(shape.dimensions());
    node.setValue(new DataValue(Variant.NULL_VALUE));
    return node;
  }

  private <T extends UaNode> T add(T node) {
    nodes.addNode(node);
    return node;
  }

  private static LocalizedText text(String text) {
    return new LocalizedText(null, text);
  }
}
