package flnet.gateway.app.taglist;

import flnet.gateway.app.config.TypeNames;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.core.tag.TagType;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A cell of the column {@code type}, which may give a size too: {@code String(8)}, {@code INT[4]},
 * {@code Word [Signed](0..3)} or {@code ARRAY[0..3] OF INT}.
 *
 * @param length a string's bytes; 0 if the cell gives none
 * @param count an array's elements; 0 if the cell gives none
 */
record TypeCell(TagType type, long length, long count) {
  private static final String SIZE = "[(\\[](?:(-?\\d{1,9})\\.\\.)?(-?\\d{1,9})[)\\]]";
  private static final Pattern SIZED = Pattern.compile("(.*)" + SIZE);
  private static final Pattern ARRAY = Pattern.compile("array(" + SIZE + ")of(.*)");
  private static final int MAX_CHARS = 100;

  /** Reads a cell; empty if it is no type that a tag can have. */
  static Optional<TypeCell> parse(String text) {
    if (text.length() > MAX_CHARS) {
      return Optional.empty();
    }
    Optional<TypeCell> plain = TypeNames.find(text).map(type -> new TypeCell(type, 0, 0));
    if (plain.isPresent()) {
      return plain;
    }
    String cell = Spelling.withoutSpaces(Spelling.plain(text));
    Matcher array = ARRAY.matcher(cell);
    Matcher sized = SIZED.matcher(array.matches() ? array.group(4) + array.group(1) : cell);
    if (!sized.matches()) {
      return Optional.empty();
    }
    boolean bounds = sized.group(2) != null;
    long size = Long.parseLong(sized.group(3)) + (bounds ? 1 - Long.parseLong(sized.group(2)) : 0);
    return parse(sized.group(1))
        .filter(inner -> size > 0 && inner.count() == 0)
        .map(
            inner ->
                inner.type() == TagType.STRING && inner.length() == 0 && !bounds
                    ? new TypeCell(TagType.STRING, size, 0)
                    : new TypeCell(inner.type(), inner.length(), size));
  }

  static boolean isType(String text) {
    return parse(text).isPresent();
  }
}
