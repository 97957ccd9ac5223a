package flnet.gateway.app.taglist;

import flnet.gateway.app.cli.Plural;
import flnet.gateway.core.tag.Tag;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Counts what an import does besides making tags, and puts it in words. */
final class Tally {
  private static final int MAX_LISTED_ROWS = 10;

  private final Map<Skip, Integer> counts = new EnumMap<>(Skip.class);
  private final Map<Skip, List<String>> firstRows = new EnumMap<>(Skip.class);
  private boolean hasAccess;
  private int madeWritable;

  void skipped(Skip why, ListRow row) {
    if (counts.merge(why, 1, Integer::sum) <= MAX_LISTED_ROWS) {
      firstRows.computeIfAbsent(why, kind -> new ArrayList<>()).add(String.valueOf(row.number()));
    }
  }

  void read(ListRow row) {
    hasAccess |= row.layout().has(Columns.ACCESS);
  }

  void madeWritable() {
    madeWritable++;
  }

  /**
   * Returns the sentences for the user. {@code configured} says whether the import had a
   * configuration.
   */
  List<String> notes(Layout layout, boolean configured, List<Tag> tags) {
    List<String> notes = new ArrayList<>();
    firstRows.forEach(
        (kind, rows) -> {
          int count = counts.getOrDefault(kind, 0);
          notes.add(
              "Skipped "
                  + kind.counted(count)
                  + (count == 1 ? ": row " : ": rows ")
                  + String.join(", ", rows)
                  + (count > rows.size() ? " and more." : "."));
        });
    if (layout.isKeyed() && layout.has(Columns.FOLDER)) {
      notes.add(
          "Column "
              + layout.place(0, Columns.FOLDER).column()
              + " puts the tags in folders, and so is part of their NodeIds.");
    }
    if (hasAccess) {
      notes.add(
          configured
              ? Plural.counted(madeWritable, "tag") + " became writable."
              : "0 tags became writable: without --config, the column of access sets nothing.");
    }
    if (!configured && tags.stream().anyMatch(tag -> !tag.at().isEmpty())) {
      notes.add(
          "Without --config, the PLCs' addresses are not checked. Include the tags in the configuration, and run flnet-gateway check.");
    }
    return notes;
  }
}
