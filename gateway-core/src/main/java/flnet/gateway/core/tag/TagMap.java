package flnet.gateway.core.tag;

import flnet.gateway.core.Internal;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The tags of one network, in the order of the file. Immutable. */
public final class TagMap {
  public static final TagMap EMPTY = new TagMap(List.of());

  /** What a folder holds. */
  public static final class Folder {
    private final List<String> path;
    private final Map<String, Object> children = new LinkedHashMap<>();

    private Folder(List<String> path) {
      this.path = List.copyOf(path);
    }

    /** Empty for the root. */
    public List<String> path() {
      return path;
    }

    /** Each a {@link Tag} or a {@link Folder}, in the order of the file. */
    public Collection<Object> children() {
      return Collections.unmodifiableCollection(children.values());
    }
  }

  /**
   * How one map differs from the one before it.
   *
   * @param changed the new form of each tag that kept its path and changed any key
   */
  public record Change(
      TagMap before, TagMap after, List<Tag> added, List<Tag> removed, List<Tag> changed) {}

  private final List<Tag> tags;
  private final Folder root = new Folder(List.of());

  /**
   * Makes the folders that the paths name.
   *
   * @throws IllegalArgumentException if a path is used twice, or for both a tag and a folder
   */
  public TagMap(List<Tag> tags) {
    this.tags = List.copyOf(tags);
    this.tags.forEach(this::add);
  }

  public List<Tag> tags() {
    return tags;
  }

  public Folder root() {
    return root;
  }

  /** The tag at a path such as {@code Press/Force}, or null. */
  public @Nullable Tag tag(String path) {
    return tag(Arrays.asList(path.split("/", -1)));
  }

  public @Nullable Tag tag(List<String> path) {
    return find(path) instanceof Tag tag ? tag : null;
  }

  /** The folder at a path such as {@code Press}, or null. */
  public @Nullable Folder folder(String path) {
    return find(Arrays.asList(path.split("/", -1))) instanceof Folder folder ? folder : null;
  }

  @Internal
  public boolean contains(Tag tag) {
    return tag.equals(tag(tag.path()));
  }

  Change changeTo(TagMap after) {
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
