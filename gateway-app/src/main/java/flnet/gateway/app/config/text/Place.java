package flnet.gateway.app.config.text;

import flnet.gateway.core.Internal;

/**
 * Where something is written.
 *
 * @param line the line, or a table's row, counted from 1; 0 for the file as a whole
 * @param column a table's column, such as {@code C (word)}; empty in any other file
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
