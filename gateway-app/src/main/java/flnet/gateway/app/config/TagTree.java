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
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Walks a {@code tags} block, and tells its folders from its tags. */
final class TagTree {
  /**
   * A folder with more entries gets a warning. One Browse answer has at most this many references
   * of a node, so a client that ignores continuation points would miss the rest.
   */
  private static final int MAX_BROWSABLE = 10_000;

  /** A block that gives a value to one of these keys is a tag. */
  private static final Set<String> ADDRESS_KEYS = Set.of("at", "area", "node");

  private final Problems problems;
  private final TagScope scope;
  private final List<Tag> tags = new ArrayList<>();
  private int seen;

  private TagTree(TagScope scope, Problems problems) {
    this.scope = scope;
    this.problems = problems;
  }

  static TagMap read(Block block, Place place, TagScope scope, Problems problems) {
    TagTree tree = new TagTree(scope, problems);
    tree.folder(List.of(), block, place);
    scope.finish(problems);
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
    Field at = block.get("at");
    return (at != null && at.value() instanceof Value.Text)
        || block.get("area") != null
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
    if (field.followsDot() && !parent.isEmpty()) {
      warnOfSplitName(parent.get(parent.size() - 1), name, field.place());
    }
    if (isTag(block)) {
      tag(path, field, block);
    } else if (block.size() == 0) {
      problems.warning(
          field.place(), label(path) + " is empty, and is left out; add its tags or keys");
    } else {
      folder(path, block, field.place());
    }
  }

  /** Warns of a key such as No.1 or Ver.2, whose dot was most likely meant as text. */
  private void warnOfSplitName(String folder, String name, Place place) {
    if (Character.isDigit(name.charAt(0)) || folder.matches("(?i)(.*[ _-])?no")) {
      problems.warning(
          place,
          "the dot in "
              + Problems.quote(folder + "." + name)
              + " makes the folder "
              + Problems.quote(folder)
              + "; put the whole name in double quotes, or if the folder is meant, only the part after the dot");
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
    scope.read(path, keys, false).ifPresent(tags::add);
  }

  /**
   * Returns the field that shows a tag to be defined twice, or null. A file may override keys of a
   * tag that it includes, but may not give its at, area or node again.
   */
  private static @Nullable Field repeat(Field tag, Block block) {
    if (tag.repeatedInFile()) {
      return tag;
    }
    for (String key : TagReader.KEYS) {
      Field field = block.get(key);
      if (field != null
          && field.earlier() != null
          && (field.repeatedInFile() || ADDRESS_KEYS.contains(key))) {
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
    // A folder may hold a tag or a folder that is called alarm.
    if (isAlarm(block.get("alarm"))) {
      blocks.remove("alarm");
    }
    // A folder may have a key called at for its substitutions, so one that they use does not count.
    return plain.stream().anyMatch(ADDRESS_KEYS::contains)
        || (blocks.isEmpty() && block.get("at") != null)
        || (blocks.isEmpty()
            && plain.stream().anyMatch(key -> Spelling.nearest(key, TagReader.KEYS).isPresent()));
  }

  private static boolean isAlarm(@Nullable Field field) {
    return field != null
        && field.value() instanceof Block inner
        && !hasAddress(inner)
        && !holdsTag(inner);
  }

  private static String label(List<String> path) {
    return path.isEmpty() ? "tags" : "folder " + String.join("/", path);
  }
}
