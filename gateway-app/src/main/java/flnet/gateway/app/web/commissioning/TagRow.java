package flnet.gateway.app.web.commissioning;

import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.tag.TagType;
import java.util.HexFormat;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A tag and its present value, as the page shows them.
 *
 * @param at the address in the PLC's own form; empty if the tag has none
 * @param value as text, since JSON's numbers hold neither 64 bits nor NaN
 * @param quality a {@link Quality}, or NOT_POLLED for a message tag that no client asks for
 */
@Internal
public record TagRow(
    String path,
    String description,
    String address,
    String at,
    String type,
    boolean writable,
    @Nullable String value,
    String unit,
    String quality,
    @Nullable String failure) {
  private static final int MAX_ELEMENTS = 16;
  private static final int MAX_CHARACTERS = 300;

  /**
   * Shows a tag, which need not be running yet, and sends nothing. {@code say} translates a
   * message.
   */
  public static TagRow of(
      Tag tag, TagService service, Snapshot snapshot, UnaryOperator<String> say) {
    return of(tag, service.read(tag, snapshot), snapshot, say);
  }

  static TagRow of(Tag tag, Reading reading, Snapshot snapshot, UnaryOperator<String> say) {
    boolean notPolled =
        reading.quality() == Quality.WAITING_FOR_DATA
            && tag.address() instanceof Address.Block block
            && snapshot.quality(block.node()) != Quality.WAITING_FOR_DATA;
    Format format = tag.format();
    return new TagRow(
        tag.pathText(),
        cut(tag.description()),
        address(tag),
        cut(tag.at()),
        format.type().key() + (format.isArray() ? "[" + format.count() + "]" : ""),
        tag.writable(),
        reading.value() == null ? null : text(reading.value()),
        cut(tag.unit()),
        notPolled ? "NOT_POLLED" : reading.quality().name(),
        reading.failure() == null
            ? null
            : say.apply(String.valueOf(reading.failure().getMessage())));
  }

  /**
   * Returns a tag's address in a form that needs no translation, such as {@code 2:16}, {@code
   * 1:0.3} or {@code #1 W 0x04000063}.
   */
  public static String address(Tag tag) {
    String bit = tag.format().type() == TagType.BOOL ? "." + tag.address().bit() : "";
    if (tag.address() instanceof Address.Cyclic at) {
      return at.area().number() + ":" + at.word() + bit;
    }
    Address.Block at = (Address.Block) tag.address();
    String space = at.space() == Address.Space.WORD_BLOCK ? " W 0x" : " B 0x";
    return "#"
        + at.node()
        + space
        + HexFormat.of().withUpperCase().toHexDigits((int) at.address())
        + bit;
  }

  /** Returns a value as text. Of an array it gives the first 16 elements. */
  public static String text(Object value) {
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

  /** Returns text from a user or a client at a bounded length. */
  public static String cut(String text) {
    return text.codePointCount(0, text.length()) <= MAX_CHARACTERS
        ? text
        : text.substring(0, text.offsetByCodePoints(0, MAX_CHARACTERS)) + "…";
  }
}
