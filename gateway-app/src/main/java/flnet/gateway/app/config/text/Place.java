package flnet.gateway.app.config.text;

import flnet.gateway.core.Internal;

/**
 * Where something is written.
 *
 * @param line from 1, or 0 for the file as a whole; in a table, the row
 * @param column in a table, such as {@code C (word)}; else empty
 */
@Internal
public record Place(String file, int line, String column) {
  public Place(String file, int line) {
    this(file, line, "");
  }

  @Override
  public String toString() {
    if (!column.isEmpty()) {
      return file + ": row " + line + ", column " + column;
    }
    return line == 0 ? file : file + ":" + line;
  }
}
