package flnet.gateway.app.taglist;

import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.sheet.Cell;

/**
 * A cell of a tag list that is not empty.
 *
 * @param text the cell's text, trimmed
 * @param source the cell as the sheet has it. For a ditto mark, this is the cell that it repeats.
 */
record ListCell(String text, Cell source, Place place) {
  /** Returns whether the text is to be taken as it is, even if it reads like a spare's name. */
  boolean isExact() {
    return CellText.isGuarded(source.text());
  }

  /** Returns the start of a message about the cell, such as {@code scale "1,500" }. */
  String named(String key) {
    return key + " " + Problems.quote(text) + " ";
  }
}
