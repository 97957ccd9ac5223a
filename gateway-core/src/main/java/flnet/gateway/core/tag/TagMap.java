package flnet.gateway.core.tag;

import flnet.gateway.core.Internal;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The tags of one network, in the order in which they were given, and the folders that their paths
 * form. A map is immutable.
 */
public final class TagMap {
  public static final TagMap EMPTY = new TagMap(List.of());

  /** A folder of tags and further folders. It exists because some tag's path names it. */
  public static final class Folder {
    private final List<String> path;
    private final Map<String, Object> children = new LinkedHashMap<>();

    private Folder(List<String> path) {
      this.path = List.copyOf(path);
    }

    /**
     * Returns the names of the folders from the root down to this one. The root's path is empty.
     */
    public List<String> path() {
      return path;
    }

    /**
     * Returns what the folder holds, each a {@link Tag} or a {@link Folder}, in the order given.
     */
    public Collection<Object> children() {
      return Collections.unmodifiableCollection(children.values());
    }
  }

  /**
   * How one map differs from the one before it. Tags are matched by their paths.
   *
   * @param before the earlier map
   * @param after the map that replaced it
   * @param added the tags whose paths are only in {@code after}
   * @param removed the tags whose paths are only in {@code before}
   * @param changed the new form of each tag that kept its path and changed in any other way
   */
  public record Change(
      TagMap before, TagMap after, List<Tag> added, List<Tag> removed, List<Tag> changed) {}

  private final List<Tag> tags;
  private final Folder root = new Folder(List.of());

  /**
   * Makes a map of these tags, with the folders that their paths name.
   *
   * @throws IllegalArgumentException if a path is used twice, or for both a tag and a folder
   */
  public TagMap(List<Tag> tags) {
    this.tags = List.copyOf(tags);
    this.tags.forEach(this::add);
  }

  /** Returns all tags in the order in which they were given, as an unmodifiable list. */
  public List<Tag> tags() {
    return tags;
  }

  /** Returns the top folder, which has no name. */
  public Folder root() {
    return root;
  }

  /** Returns the tag at a path such as {@code Press/Force}, or null if there is none. */
  public @Nullable Tag tag(String path) {
    return tag(Arrays.asList(path.split("/", -1)));
  }

  /**
   * Returns the tag at a path given as its folders' names and its own, or null if there is none.
   */
  public @Nullable Tag tag(List<String> path) {
    return find(path) instanceof Tag tag ? tag : null;
  }

  /** Returns the folder at a path such as {@code Press}, or null if there is none. */
  public @Nullable Folder folder(String path) {
    return find(Arrays.asList(path.split("/", -1))) instanceof Folder folder ? folder : null;
  }

  @Internal
  public boolean contains(Tag tag) {
    return tag.equals(tag(tag.path()));
  }

  /**
   * Returns whether a further tag could not have this path, because it is taken or lies below a
   * tag.
   */
  @Internal
  public boolean clashesWith(List<String> path) {
    Object found = root;
    for (int i = 0; i < path.size() && found instanceof Folder folder; i++) {
      found = folder.children.get(path.get(i));
    }
    return found != null;
  }

  /** Returns how another map differs from this one. */
  @Internal
  public Change changeTo(TagMap after) {
    return new Change(
        this,
        after,
        after.tags.stream().filter(tag -> tag(tag.path()) == null).toList(),
        tags.stream().filter(tag -> after.tag(tag.path()) == null).toList(),
        after.tags.stream().filter(tag -> tag(tag.path()) != null && !contains(tag)).toList());
  }

  private @Nullable Object find(List<String> path) {
    Object found = root;
    for (String name : path) {
      found = found instanceof Folder folder ? folder.children.get(name) : null;
    }
    return found;
  }

  private void add(Tag tag) {
    Folder folder = root;
    for (int depth = 1; depth < tag.path().size(); depth++) {
      List<String> path = tag.path().subList(0, depth);
      Object child = folder.children.computeIfAbsent(path.get(depth - 1), name -> new Folder(path));
      if (!(child instanceof Folder inner)) {
        throw new IllegalArgumentException(String.join("/", path) + " is both a tag and a folder");
      }
      folder = inner;
    }
    if (folder.children.putIfAbsent(tag.name(), tag) != null) {
      throw new IllegalArgumentException("The name " + tag.pathText() + " is used twice");
    }
  }
}
