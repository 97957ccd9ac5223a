package flnet.gateway.app.taglist;

import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The table that an export writes, in either format.
 *
 * @param columns the headings. They have {@code at}, after the name, and those of history, alarms
 *     and reverts only if some tag does.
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
    Set<String> used =
        tags.stream()
            .filter(
                tag -> tag.history() != null || tag.alarm() != null || tag.revertAfter() != null)
            .flatMap(tag -> cells(tag).keySet().stream())
            .collect(Collectors.toSet());
    Columns.WATCH.stream().filter(used::contains).forEach(columns::add);
    return new ExportTable(columns, tags);
  }

  /** Returns a tag's cells. Each is a value as {@link TagKeys#of} gives it, or an empty String. */
  List<Object> row(Tag tag) {
    Map<String, Object> cells = cells(tag);
    return columns.stream().map(column -> cells.getOrDefault(column, "")).toList();
  }

  private static Map<String, Object> cells(Tag tag) {
    Map<String, Object> keys = TagKeys.of(tag);
    keys.put(Columns.NAME, tag.pathText());
    for (String block : List.of(Columns.WRITE_VIA, Columns.ALARM)) {
      if (keys.remove(block) instanceof Map<?, ?> inner) {
        inner.forEach((key, value) -> keys.put(block + "." + key, value));
      }
    }
    return keys;
  }
}
