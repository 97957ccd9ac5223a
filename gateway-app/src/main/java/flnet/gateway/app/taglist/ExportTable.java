package flnet.gateway.app.taglist;

import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The table that an export writes, in either format.
 *
 * @param columns the headings. They have {@code at}, after the name, only if some tag does.
 */
record ExportTable(List<String> columns, List<Tag> tags) {
  /**
   * Makes the table. If {@code absolute} is set, each tag has its address on the ring in place of
   * {@code at}.
   */
  static ExportTable of(TagMap map, boolean absolute) {
    List<Tag> tags =
        absolute ? map.tags().stream().map(tag -> tag.withAt("")).toList() : map.tags();
    List<String> columns = new ArrayList<>(Columns.EXPORTED);
    if (tags.stream().anyMatch(tag -> !tag.at().isEmpty())) {
      columns.add(1, Columns.AT);
    }
    return new ExportTable(columns, tags);
  }

  /** Returns a tag's cells. Each is a value as {@link TagKeys#of} gives it, or an empty String. */
  List<Object> row(Tag tag) {
    Map<String, Object> keys = TagKeys.of(tag);
    keys.put(Columns.NAME, tag.pathText());
    if (keys.remove(Columns.WRITE_VIA) instanceof Map<?, ?> via) {
      via.forEach((key, value) -> keys.put(Columns.WRITE_VIA + "." + key, value));
    }
    return columns.stream().map(column -> keys.getOrDefault(column, "")).toList();
  }
}
