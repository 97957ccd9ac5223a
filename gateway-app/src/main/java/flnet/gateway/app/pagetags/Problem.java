package flnet.gateway.app.pagetags;

import flnet.gateway.app.config.text.Problems;
import flnet.gateway.core.Internal;

/**
 * An error or a warning about a change.
 *
 * @param row the row of an uploaded list, counted from 1; 0 if it concerns no row
 * @param column that list's column, such as {@code C (word)}, or the key of a single tag; may be
 *     empty
 */
@Internal
public record Problem(int row, String column, String message) {
  static Problem of(String message) {
    return new Problem(0, "", message);
  }

  static Problem of(Problems.Entry entry) {
    return new Problem(entry.place().line(), entry.place().column(), entry.message());
  }
}
