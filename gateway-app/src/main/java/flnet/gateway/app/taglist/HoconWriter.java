package flnet.gateway.app.taglist;

import flnet.gateway.app.config.hocon.Hocon;
import flnet.gateway.app.taglist.TagKeys.Literal;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Writes tags as the body of a {@code tags} block, a tag to a line. */
final class HoconWriter {
  private HoconWriter() {}

  /** Writes the tags. Those whose paths are in {@code untyped} get no {@code type}. */
  static void write(TagMap tags, Set<List<String>> untyped, Writer out) throws IOException {
    folder(tags.root(), untyped, "", out);
  }

  /** Writes one value of the map from {@link TagKeys#of} as HOCON. */
  static String value(Object value) {
    if (value instanceof Literal literal) {
      return literal.text();
    }
    if (value instanceof List<?> items) {
      return items.stream().map(HoconWriter::value).collect(Collectors.joining(", ", "[", "]"));
    }
    if (value instanceof Map<?, ?> keys) {
      StringJoiner block = new StringJoiner(", ", "{ ", " }");
      keys.forEach(
          (key, inner) -> block.add(key + (inner instanceof Map ? " " : " = ") + value(inner)));
      return block.toString();
    }
    return Hocon.quoted(value.toString());
  }

  private static void folder(
      TagMap.Folder folder, Set<List<String>> untyped, String indent, Writer out)
      throws IOException {
    for (Object child : folder.children()) {
      if (child instanceof Tag tag) {
        Map<String, Object> keys = TagKeys.of(tag);
        if (untyped.contains(tag.path())) {
          keys.remove("type");
        }
        out.write(indent + Hocon.key(tag.name()) + " " + value(keys) + "\n");
      } else if (child instanceof TagMap.Folder inner) {
        out.write(indent + Hocon.key(inner.path().get(inner.path().size() - 1)) + " {\n");
        folder(inner, untyped, indent + "  ", out);
        out.write(indent + "}\n");
      }
    }
  }
}
