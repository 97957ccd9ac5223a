package flnet.gateway.opcua.space.tree;

import flnet.gateway.core.Internal;
import flnet.gateway.core.access.WriteRules;
import flnet.gateway.core.history.History;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.opcua.space.BrowseMemory;
import flnet.gateway.opcua.space.model.Entry;
import flnet.gateway.opcua.space.model.Method;
import flnet.gateway.opcua.space.model.Names;
import flnet.gateway.opcua.space.model.ObjectEntry;
import flnet.gateway.opcua.space.model.Refusal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.jspecify.annotations.Nullable;

/** Finds the entry that a NodeId names, and its references. */
@Internal
public final class Tree {
  /**
   * An entry and where it is.
   *
   * @param parent null for a network's object
   */
  public record Found(TagService service, History history, @Nullable Entry parent, Entry entry) {
    public WriteRules rules() {
      return new WriteRules(service.network().settings().node());
    }

    public boolean monitorMode() {
      return service.network().settings().node().monitor();
    }
  }

  private final Map<String, Found> networks = new LinkedHashMap<>();

  public Tree(List<TagService> services, History history, Method reloadTags, BrowseMemory listed) {
    for (TagService service : services) {
      ObjectEntry object = NetworkObject.of(service, reloadTags, listed);
      networks.put(object.name(), new Found(service, history, null, object));
    }
  }

  public List<Entry> networks() {
    return networks.values().stream().map(Found::entry).toList();
  }

  public @Nullable Found find(NodeId id) {
    String path = Names.path(id);
    if (path == null) {
      return null;
    }
    int end = nameEnd(path, 0);
    Found network = networks.get(path.substring(0, end));
    if (network == null) {
      return null;
    }
    Entry parent = null;
    Entry entry = network.entry();
    while (entry != null && end < path.length()) {
      int start = end + 1;
      end = nameEnd(path, start);
      parent = entry;
      entry = parent.child(path.substring(start, end));
    }
    return entry == null ? null : new Found(network.service(), network.history(), parent, entry);
  }

  /** Returns the network that a NodeId's path starts with, even if a reload removed the node. */
  public TagService networkOf(NodeId id) {
    String path = id.getIdentifier().toString();
    return require(Names.id(path.substring(0, nameEnd(path, 0)))).service();
  }

  public Found require(NodeId id) {
    Found found = find(id);
    if (found == null) {
      throw Refusal.unknownNode();
    }
    return found;
  }

  /**
   * The references of a node to its parent, to its type and, if asked for, to its children. Those
   * to the children are made as the stream is read, from the tags as they are now.
   */
  public static Stream<Reference> references(NodeId id, Found found, boolean withChildren) {
    Entry entry = found.entry();
    Entry parent = found.parent();
    List<Reference> references = new ArrayList<>();
    if (parent == null) {
      references.add(new Reference(id, NodeIds.Organizes, NodeIds.ObjectsFolder.expanded(), false));
      references.add(new Reference(id, NodeIds.HasNotifier, NodeIds.Server.expanded(), false));
    } else {
      String path = id.getIdentifier().toString();
      NodeId parentId = Names.id(path.substring(0, path.lastIndexOf('/')));
      links(parent, entry)
          .forEach(type -> references.add(new Reference(id, type, parentId.expanded(), false)));
    }
    if (entry.typeDefinition().isNotNull()) {
      references.add(
          new Reference(id, NodeIds.HasTypeDefinition, entry.typeDefinition().expanded(), true));
    }
    Stream<Entry> children = withChildren ? entry.listed() : Stream.empty();
    return Stream.concat(
        references.stream(),
        children.flatMap(
            child ->
                links(entry, child)
                    .map(
                        type ->
                            new Reference(
                                id, type, Names.child(id, child.name()).expanded(), true))));
  }

  /** Returns the types of the references from an entry to its child. */
  private static Stream<NodeId> links(Entry parent, Entry child) {
    NodeId down = child.referenceFrom(parent);
    return child.isCondition() ? Stream.of(down, NodeIds.HasCondition) : Stream.of(down);
  }

  /** The references from one of the server's own nodes to the networks. */
  public List<Reference> referencesFrom(NodeId id) {
    if (!id.equals(NodeIds.ObjectsFolder) && !id.equals(NodeIds.Server)) {
      return List.of();
    }
    NodeId type = id.equals(NodeIds.Server) ? NodeIds.HasNotifier : NodeIds.Organizes;
    return networks.keySet().stream()
        .map(name -> new Reference(id, type, Names.id(name).expanded(), true))
        .toList();
  }

  private static int nameEnd(String path, int start) {
    int slash = path.indexOf('/', start);
    return slash < 0 ? path.length() : slash;
  }
}
