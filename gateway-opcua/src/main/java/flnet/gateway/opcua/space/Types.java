package flnet.gateway.opcua.space;

import flnet.gateway.opcua.space.event.EventKind;
import flnet.gateway.opcua.space.event.Notice;
import flnet.gateway.opcua.space.model.Entry;
import flnet.gateway.opcua.space.model.Method;
import flnet.gateway.opcua.space.model.Names;
import flnet.gateway.opcua.space.model.ObjectEntry;
import flnet.gateway.opcua.space.tree.NodesFolder;
import flnet.gateway.opcua.space.tree.RemoteIoFolder;
import java.util.List;
import java.util.Objects;
import org.eclipse.milo.opcua.sdk.server.AddressSpace.ReadContext;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceFilter;
import org.eclipse.milo.opcua.sdk.server.ManagedAddressSpaceFragment;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.SimpleAddressSpaceFilter;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.BuildInfo;

/**
 * The ObjectTypes, the event types and the namespace's metadata. The types are made from the
 * entries, so the two cannot disagree.
 */
final class Types extends ManagedAddressSpaceFragment {
  private final AddressSpaceFilter filter = SimpleAddressSpaceFilter.create(Names::isType);
  private final RealNodes real;

  /**
   * Takes the ObjectTypes from the first of the networks; all have the same, apart from their
   * slaves.
   */
  Types(OpcUaServer server, List<Entry> networks) {
    super(server);
    real = new RealNodes(server, getNodeManager());
    declareEvents();
    describeNamespace();
    if (!networks.isEmpty()) {
      UaNode network = declare((ObjectEntry) networks.get(0));
      RealNodes.link(network, NodeIds.GeneratesEvent, Names.type(EventKind.BASE_TYPE));
      declare(((NodesFolder) Objects.requireNonNull(networks.get(0).child("Nodes"))).object(1));
      networks.stream()
          .flatMap(each -> each.children().stream())
          .filter(RemoteIoFolder.class::isInstance)
          .findFirst()
          .ifPresent(folder -> declareRemoteIo(folder, network));
    }
  }

  /** Declares the folder that only some networks have, and the type of its slaves. */
  private void declareRemoteIo(Entry folder, UaNode networkType) {
    UaNode node = real.like(folder, networkType);
    RealNodes.link(networkType, NodeIds.HasComponent, node.getNodeId());
    RealNodes.link(node, NodeIds.HasModellingRule, NodeIds.ModellingRule_Optional);
    RealNodes.link(node, NodeIds.HasTypeDefinition, folder.typeDefinition());
    declare((ObjectEntry) folder.children().get(0));
  }

  private void declareEvents() {
    UaNode base =
        real.objectType(
            EventKind.BASE_TYPE, "Something happened on a network", NodeIds.BaseEventType, true);
    // Each type repeats the fields that it inherits, for clients that browse only the type itself.
    real.eventFields(base, List.of()).forEach(Types::mandatory);
    for (EventKind<?> kind : EventKind.ALL) {
      UaNode type = real.objectType(kind.typeName(), kind.description(), base.getNodeId(), false);
      real.eventFields(type, kind.fields()).forEach(Types::mandatory);
    }
    UaNode expiry =
        real.objectType(
            Notice.CERTIFICATE_TYPE,
            "A certificate in use expires within 30 days, or has expired",
            NodeIds.BaseEventType,
            false);
    real.eventFields(expiry, Notice.CERTIFICATE_FIELDS).forEach(Types::mandatory);
  }

  /**
   * Adds the namespace's metadata. It declares no NodeId static, since the same NodeId can be
   * another tag in another gateway.
   */
  private void describeNamespace() {
    UaNode metadata =
        real.component(
            NodeIds.Server_Namespaces,
            Names.type("Namespace"),
            Names.URI,
            NodeIds.NamespaceMetadataType);
    BuildInfo build = getServer().getConfig().getBuildInfo();
    real.property(metadata, "NamespaceUri", NodeIds.String, Names.URI);
    real.property(metadata, "NamespaceVersion", NodeIds.String, build.getSoftwareVersion());
    real.property(metadata, "NamespacePublicationDate", NodeIds.DateTime, DateTime.NULL_VALUE);
    real.property(metadata, "IsNamespaceSubset", NodeIds.Boolean, false);
    real.property(metadata, "StaticNodeIdTypes", NodeIds.IdType, new Integer[0]);
    real.property(metadata, "StaticNumericNodeIdRange", NodeIds.NumericRange, new String[0]);
    real.property(metadata, "StaticStringNodeIdPattern", NodeIds.String, "");
  }

  private UaNode declare(ObjectEntry object) {
    UaNode type =
        real.objectType(object.typeName(), object.description(), NodeIds.BaseObjectType, false);
    declareChildren(object, type);
    return type;
  }

  private void declareChildren(Entry parent, UaNode parentNode) {
    for (Entry child : parent.children()) {
      if (child instanceof RemoteIoFolder) {
        continue;
      }
      UaNode node = real.like(child, parentNode);
      RealNodes.link(parentNode, child.referenceFrom(parent), node.getNodeId());
      mandatory(node);
      if (child.typeDefinition().isNotNull()) {
        RealNodes.link(node, NodeIds.HasTypeDefinition, child.typeDefinition());
      }
      if (child instanceof ObjectEntry object
          && !getNodeManager().containsNode(object.typeDefinition())) {
        declare(object);
      }
      if (child instanceof ObjectEntry || child instanceof Method) {
        declareChildren(child, node);
      }
    }
  }

  private static void mandatory(UaNode node) {
    RealNodes.link(node, NodeIds.HasModellingRule, NodeIds.ModellingRule_Mandatory);
  }

  @Override
  public AddressSpaceFilter getFilter() {
    return filter;
  }

  /** Gives each new item its one value, since the nodes of types never change. */
  @Override
  public void onDataItemsCreated(List<DataItem> items) {
    for (DataItem item : items) {
      if (item.isSamplingEnabled()) {
        ReadContext context = new ReadContext(getServer(), item.getSession());
        item.setValue(
            read(context, 0.0, TimestampsToReturn.Both, List.of(item.getReadValueId())).get(0));
      }
    }
  }

  @Override
  public void onDataItemsModified(List<DataItem> items) {}

  @Override
  public void onDataItemsDeleted(List<DataItem> items) {}

  @Override
  public void onMonitoringModeChanged(List<MonitoredItem> items) {
    onDataItemsCreated(Instances.dataItems(items));
  }
}
