package flnet.gateway.opcua.space.event;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.opcua.space.model.Entry;
import flnet.gateway.opcua.space.model.Names;
import flnet.gateway.opcua.space.tree.TagVariable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.ModelChangeStructureDataType;

/** What a reload did to a network's nodes, in OPC UA's terms. */
@Internal
public record ModelChange(TagService service, TagMap.Change change) {
  /**
   * The most changes that one event lists. A longer list would not fit a small client's message.
   */
  private static final int MAX_LISTED = 100;

  // The bits of a ModelChangeStructureDataType's verb (Part 5, 12.16).
  private static final int NODE_ADDED = 1;
  private static final int NODE_DELETED = 2;
  private static final int REFERENCE_ADDED = 4;
  private static final int REFERENCE_DELETED = 8;
  private static final int DATA_TYPE_CHANGED = 16;

  private record Affected(NodeId node, NodeId type) {}

  /**
   * The tags whose values mean something else now, since their unit or range has changed. An added
   * tag that has either counts too: an item on it is left from an earlier tag of that name.
   */
  public Set<NodeId> withNewMeaning() {
    return Stream.concat(
            change.added().stream().filter(tag -> !tag.unit().isEmpty() || tag.range() != null),
            change.changed().stream()
                .filter(
                    tag ->
                        !tag.unit().equals(before(tag).unit())
                            || !Objects.equals(tag.range(), before(tag).range())))
        .map(tag -> id(tag.path()))
        .collect(Collectors.toSet());
  }

  /**
   * The nodes that came, went, or have other references or another data type. If there are more
   * than {@link #MAX_LISTED}, only the folder {@code Tags} is listed, so that a client browses all
   * of it again.
   */
  List<ModelChangeStructureDataType> changes() {
    Map<Affected, Integer> verbs = new LinkedHashMap<>();
    change.added().stream()
        .limit(MAX_LISTED + 1)
        .forEach(tag -> onlyInOne(verbs, tag, change.before(), NODE_ADDED, REFERENCE_ADDED));
    change.removed().stream()
        .limit(MAX_LISTED + 1)
        .forEach(tag -> onlyInOne(verbs, tag, change.after(), NODE_DELETED, REFERENCE_DELETED));
    change.changed().stream()
        .takeWhile(tag -> verbs.size() <= MAX_LISTED)
        .forEach(tag -> inBoth(verbs, tag));
    Map<Affected, Integer> listed =
        verbs.size() <= MAX_LISTED
            ? verbs
            : Map.of(folder(List.of()), REFERENCE_ADDED | REFERENCE_DELETED);
    return listed.entrySet().stream()
        .map(
            each ->
                new ModelChangeStructureDataType(
                    each.getKey().node(), each.getKey().type(), ubyte(each.getValue())))
        .toList();
  }

  /**
   * Notes a tag that the other map lacks, and each folder above it that the other map lacks too,
   * with the verb {@code ofNode}. The first folder that both maps have gets {@code ofParent}.
   */
  private void onlyInOne(
      Map<Affected, Integer> verbs, Tag tag, TagMap other, int ofNode, int ofParent) {
    note(verbs, new Affected(id(tag.path()), variable(tag).typeDefinition()), ofNode);
    List<String> path = tag.path().subList(0, tag.path().size() - 1);
    while (!path.isEmpty() && other.folder(String.join("/", path)) == null) {
      note(verbs, folder(path), ofNode);
      path = path.subList(0, path.size() - 1);
    }
    note(verbs, folder(path), ofParent);
  }

  private void inBoth(Map<Affected, Integer> verbs, Tag tag) {
    TagVariable old = variable(before(tag));
    TagVariable now = variable(tag);
    int verb =
        (old.shape().equals(now.shape()) ? 0 : DATA_TYPE_CHANGED)
            | (properties(old).containsAll(properties(now)) ? 0 : REFERENCE_ADDED)
            | (properties(now).containsAll(properties(old)) ? 0 : REFERENCE_DELETED);
    if (verb != 0) {
      note(verbs, new Affected(id(tag.path()), now.typeDefinition()), verb);
    }
  }

  private static void note(Map<Affected, Integer> verbs, Affected node, int verb) {
    verbs.merge(node, verb, (earlier, more) -> earlier | more);
  }

  private static List<String> properties(TagVariable tag) {
    return tag.children().stream().map(Entry::name).toList();
  }

  private Tag before(Tag tag) {
    return Objects.requireNonNull(change.before().tag(tag.path()));
  }

  private TagVariable variable(Tag tag) {
    return new TagVariable(service, tag);
  }

  private Affected folder(List<String> path) {
    return new Affected(id(path), NodeIds.FolderType);
  }

  private NodeId id(List<String> path) {
    NodeId tags = Names.id(service.network().settings().name() + "/Tags");
    return path.isEmpty() ? tags : Names.child(tags, String.join("/", path));
  }
}
