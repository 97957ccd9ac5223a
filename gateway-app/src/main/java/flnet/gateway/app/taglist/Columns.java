package flnet.gateway.app.taglist;

import flnet.gateway.app.config.TagReader;
import flnet.gateway.app.config.text.Spelling;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The columns of a tag list. */
final class Columns {
  static final String NAME = "name";
  static final String WRITE_VIA = "write-via";

  /** What an export has: the name, then the keys, with a column for each key of write-via. */
  static final List<String> EXPORTED =
      Stream.concat(
              Stream.of(NAME),
              TagReader.KEYS.stream()
                  .flatMap(
                      key ->
                          key.equals(WRITE_VIA)
                              ? TagReader.BLOCK_KEYS.stream().map(inner -> key + "." + inner)
                              : Stream.of(key)))
          .toList();

  /** The columns that an import takes: those exported, and all of write-via in one cell. */
  static final List<String> KNOWN = Stream.concat(EXPORTED.stream(), Stream.of(WRITE_VIA)).toList();

  private static final Map<String, String> BY_SPELLING =
      KNOWN.stream().collect(Collectors.toMap(Spelling::squeezed, key -> key));

  private Columns() {}

  /** The column that a heading names, in any letter case and with any mark between its words. */
  static Optional<String> named(String heading) {
    return Optional.ofNullable(BY_SPELLING.get(Spelling.squeezed(heading)));
  }

  /** What a spreadsheet calls the column at this index: A to Z, then AA. */
  static String letters(int index) {
    return (index < 26 ? "" : letters(index / 26 - 1)) + (char) ('A' + index % 26);
  }
}
