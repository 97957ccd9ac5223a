package flnet.gateway.app.config;

import flnet.gateway.app.config.hocon.Block;
import flnet.gateway.app.config.hocon.Field;
import flnet.gateway.app.config.hocon.Value;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Walks a {@code tags} block, and tells its folders from its tags. */
final class TagTree {
  /**
   * A folder with more entries gets a warning. One Browse answer has at most this many references
   * of a node, so a client that ignores continuation points would miss the rest.
   */
  private static final int MAX_BROWSABLE = 10_000;

  private final Problems problems;
  private final TagPlacement placement;
  private final List<Tag> tags = new ArrayList<>();
  private int seen;

  private TagTree(TagPlacement placement, Problems problems) {
    this.placement = placement;
    this.problems = problems;
  }

  static TagMap read(Block block, Place place, TagPlacement placement, Problems problems) {
    TagTree tree = new TagTree(placement, problems);
    tree.folder(List.of(), block, place);
    return new TagMap(tree.tags);
  }

  /** Whether a tag with an address lies anywhere below the block. */
  static boolean holdsTag(Block block) {
    List<Block> inner = new ArrayList<>();
    block.forEach(
        (key, field) -> {
          if (field.value() instanceof Block child) {
            inner.add(child);
          }
        });
    return inner.stream().anyMatch(child -> hasAddress(child) || holdsTag(child));
  }

  private static boolean hasAddress(Block block) {
    return block.get("area") != null
        || block.get("word-block") != null
        || block.get("byte-block") != null;
  }

  private void folder(List<String> path, Block folder, Place place) {
    if (folder.size() > MAX_BROWSABLE) {
      problems.warning(
          place,
          label(path)
              + " has "
              + folder.size()
              + " entries, and many clients cannot browse more than "
              + MAX_BROWSABLE
              + "; split it into folders");
    }
    folder.forEach(
        (name, field) -> {
          if (field.value() instanceof Block block) {
            child(path, name, field, block);
          } else if (field.value() != Value.Missing.BROKEN && !field.referenced()) {
            problems.error(
                field.place(),
                label(path)
                    + ": "
                    + Problems.quote(name)
                    + " is neither a tag nor a folder; write a tag like Name { area = 2, word = 16 }");
          }
        });
  }

  private void child(List<String> parent, String name, Field field, Block block) {
    Optional<String> fault = NodeIdNames.fault(name, parent.size() + 1);
    if (fault.isPresent()) {
      problems.error(field.place(), fault.get());
      return;
    }
    List<String> path = new ArrayList<>(parent);
    path.add(name);
    if (isTag(block)) {
      tag(path, field, block);
    } else if (block.size() == 0) {
      problems.warning(
          field.place(), label(path) + " is empty, and is left out; add its tags or keys");
    } else {
      folder(path, block, field.place());
    }
  }

  private void tag(List<String> path, Field field, Block block) {
    TagReader.checkCount(++seen, field.place());
    Section keys = TagReader.section(path, block, field.place(), problems);
    Field repeat = repeat(field, block);
    if (repeat != null) {
      problems.error(
          repeat.place(),
          "tag "
              + String.join("/", path)
              + " is defined twice, here and at "
              + repeat.earlier()
              + "; rename one, or give each of its keys once");
      return;
    }
    TagReader.read(path, keys)
        .ifPresent(
            tag -> {
              placement.check(tag, keys);
              tags.add(tag);
            });
  }

  /**
   * Returns the field that shows a tag to be defined twice, or null. A file may override keys of a
   * tag that it includes, but may not give its area or node again.
   */
  private static @Nullable Field repeat(Field tag, Block block) {
    if (tag.repeatedInFile()) {
      return tag;
    }
    for (String key : TagReader.KEYS) {
      Field field = block.get(key);
      if (field != null
          && field.earlier() != null
          && (field.repeatedInFile() || key.equals("area") || key.equals("node"))) {
        return field;
      }
    }
    return null;
  }

  /**
   * Returns whether a block is a tag and not a folder. A block with tag keys counts even if its
   * area is missing or misspelt, so that the error names that mistake.
   */
  private static boolean isTag(Block block) {
    List<String> plain = new ArrayList<>();
    List<String> blocks = new ArrayList<>();
    block.forEach(
        (key, field) -> {
          if (field.value() instanceof Block) {
            blocks.add(key);
          } else if (!field.referenced() || key.equals("area") || key.equals("node")) {
            plain.add(key);
          }
        });
    blocks.remove("write-via");
    return plain.contains("area")
        || plain.contains("node")
        || (blocks.isEmpty()
            && plain.stream().anyMatch(key -> Spelling.nearest(key, TagReader.KEYS).isPresent()));
  }

  private static String label(List<String> path) {
    return path.isEmpty() ? "tags" : "folder " + String.join("/", path);
  }
}
