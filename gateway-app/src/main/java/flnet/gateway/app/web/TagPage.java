package flnet.gateway.app.web;

import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One page of the tags that a search found.
 *
 * @param size the most rows that a page has
 */
record TagPage(int total, int found, int offset, int size, List<Row> rows) {
  static final int SIZE = 50;

  private static final int MAX_ELEMENTS = 16;
  private static final int MAX_CHARACTERS = 300;

  /**
   * One tag.
   *
   * @param at the address in the PLC's own form; empty if the tag has none
   * @param value as text, since JSON's numbers hold neither 64 bits nor NaN
   * @param quality a {@link Quality}, or NOT_POLLED for a message tag that no client asks for
   */
  record Row(
      String path,
      String description,
      String address,
      String at,
      String type,
      boolean writable,
      @Nullable String value,
      String unit,
      String quality,
      @Nullable String failure) {}

  /** An offset past the end gives the last page, since a reload can shorten the list. */
  static TagPage of(NetworkView network, Snapshot snapshot, String search, int offset) {
    TagMap map = network.tags().tags();
    List<Tag> found = network.search().find(map, search);
    int from = offset < found.size() ? offset : Math.max(0, found.size() - 1) / SIZE * SIZE;
    List<Tag> shown = found.subList(from, Math.min(found.size(), from + SIZE));
    List<Reading> readings = network.tags().feed().read(shown);
    List<Row> rows =
        IntStream.range(0, shown.size())
            .mapToObj(i -> row(shown.get(i), readings.get(i), snapshot))
            .toList();
    return new TagPage(map.tags().size(), found.size(), from, SIZE, rows);
  }

  static String text(Object value) {
    if (!(value instanceof List<?> elements)) {
      return cut(value.toString());
    }
    boolean bits = elements.get(0) instanceof Boolean;
    String separator = bits ? " " : ", ";
    String end = elements.size() > MAX_ELEMENTS ? separator + "…]" : "]";
    return cut(
        elements.stream()
            .limit(MAX_ELEMENTS)
            .map(element -> element instanceof Boolean on ? (on ? "1" : "0") : element.toString())
            .collect(Collectors.joining(separator, "[", end)));
  }

  /** Text from a user or a client, at a bounded length. */
  static String cut(String text) {
    return text.codePointCount(0, text.length()) <= MAX_CHARACTERS
        ? text
        : text.substring(0, text.offsetByCodePoints(0, MAX_CHARACTERS)) + "…";
  }

  private static Row row(Tag tag, Reading reading, Snapshot snapshot) {
    boolean notPolled =
        reading.quality() == Quality.WAITING_FOR_DATA
            && tag.address() instanceof Address.Block block
            && snapshot.quality(block.node()) != Quality.WAITING_FOR_DATA;
    Format format = tag.format();
    return new Row(
        cut(tag.pathText()),
        cut(tag.description()),
        TagSearch.address(tag),
        cut(tag.at()),
        format.type().key() + (format.isArray() ? "[" + format.count() + "]" : ""),
        tag.writable(),
        reading.value() == null ? null : text(reading.value()),
        cut(tag.unit()),
        notPolled ? "NOT_POLLED" : reading.quality().name(),
        reading.failure() == null ? null : reading.failure().getMessage());
  }
}
