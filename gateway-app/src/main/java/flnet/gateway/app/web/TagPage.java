package flnet.gateway.app.web;

import flnet.gateway.app.web.commissioning.TagRow;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import java.util.List;

/**
 * One page of the tags that a search found.
 *
 * @param size the most rows that a page has
 */
record TagPage(int total, int found, int offset, int size, List<TagRow> rows) {
  static final int SIZE = 50;

  /** An offset past the end gives the last page, since a reload can shorten the list. */
  static TagPage of(NetworkView network, Snapshot snapshot, Status.View view) {
    TagMap map = network.tags().tags();
    List<Tag> found = network.search().find(map, view.search());
    int from =
        view.offset() < found.size() ? view.offset() : Math.max(0, found.size() - 1) / SIZE * SIZE;
    List<TagRow> rows =
        found.subList(from, Math.min(found.size(), from + SIZE)).stream()
            .map(tag -> TagRow.of(tag, network.tags(), snapshot, view.say()))
            .toList();
    return new TagPage(map.tags().size(), found.size(), from, SIZE, rows);
  }
}
