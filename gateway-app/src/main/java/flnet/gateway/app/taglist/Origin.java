package flnet.gateway.app.taglist;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The program that exported a tag list, which is known by the list's headings. */
enum Origin {
  /** A person keeps the list, or {@code tags export} wrote it. */
  OWN,
  KEPWARE,
  GX_COMMENTS,
  GX_LABELS,
  CX_PROGRAMMER;

  /** The column of a GX Works label export that tells constants from variables. */
  static final String CLASS = "class";

  /** The column of a GX Works label export that has a constant's value. */
  static final String CONSTANT = "constant";

  /**
   * Matches the squeezed heading of any of GX Works's columns of comments, one for each language.
   */
  private static final Pattern GX_COMMENT =
      Pattern.compile(
          "((comment|コメント)\\d*|japanese/日本語|english|chinese[a-z]*/.*|korean/.*)(\\(.*\\))?");

  private static final Set<String> KEPWARE_HEADINGS =
      Stream.concat(
              KepwareScaling.HEADINGS.keySet().stream(),
              Stream.of(
                  "",
                  "tagname",
                  "address",
                  "datatype",
                  "clientaccess",
                  "scanrate",
                  "scaleddatatype",
                  "clamplow",
                  "clamphigh",
                  "engunits",
                  "description"))
          .collect(Collectors.toUnmodifiableSet());

  /** Tells the origin from a header's squeezed headings. */
  static Origin of(List<String> headings) {
    // Without its oddest column, a list is Kepware's only if it has nothing of its own.
    boolean trimmed =
        (headings.contains("scanrate") || headings.contains("scaling"))
            && KEPWARE_HEADINGS.containsAll(headings);
    if (headings.containsAll(List.of("tagname", "address"))
        && (headings.contains("respectdatatype") || trimmed)) {
      return KEPWARE;
    }
    if (headings.containsAll(List.of("class", "labelname", "datatype"))
        || headings.containsAll(List.of("クラス", "ラベル名", "データ型"))) {
      return GX_LABELS;
    }
    List<String> others =
        headings.stream()
            .filter(heading -> !heading.isEmpty() && !GX_COMMENT.matcher(heading).matches())
            .toList();
    return others.equals(List.of("devicename")) || others.equals(List.of("デバイス名"))
        ? GX_COMMENTS
        : OWN;
  }

  /** Returns the column that a squeezed heading names in such a list; empty if it names none. */
  String column(String heading) {
    if (this == KEPWARE && KepwareScaling.HEADINGS.containsKey(heading)) {
      return KepwareScaling.HEADINGS.get(heading);
    }
    if (coversProgram() && GX_COMMENT.matcher(heading).matches()) {
      return Columns.DESCRIPTION;
    }
    String column = Columns.named(heading).orElse("");
    if (this != GX_LABELS) {
      return column;
    }
    return switch (heading) {
      case "class", "クラス" -> CLASS;
      case "constant", "定数値" -> CONSTANT;
      // Beside the device, a label's address is only the same one in IEC notation.
      default -> column.equals(Columns.ADDRESS) ? "" : column;
    };
  }

  /** Returns whether the list has every symbol of a program, of which only some are on the ring. */
  boolean coversProgram() {
    return this != OWN && this != KEPWARE;
  }
}
