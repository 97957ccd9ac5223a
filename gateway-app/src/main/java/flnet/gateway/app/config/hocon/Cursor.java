package flnet.gateway.app.config.hocon;

import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.config.text.TextFile;

/** A position in one file's text. */
final class Cursor {
  /** What {@link #peek} gives after the last character. No file has a NUL. */
  static final char END = 0;

  private final String text;
  private int at;
  private int lineStart;
  private Place place;

  Cursor(String text, String file) {
    this.text = TextFile.withUnixLineEnds(text);
    this.place = new Place(file, 1);
  }

  Place place() {
    return place;
  }

  int position() {
    return at;
  }

  char peek() {
    return peek(0);
  }

  char peek(int ahead) {
    int index = at + ahead;
    return index >= 0 && index < text.length() ? text.charAt(index) : END;
  }

  boolean sees(String expected) {
    return text.startsWith(expected, at);
  }

  boolean seesComment() {
    return peek() == '#' || sees("//");
  }

  void advance() {
    if (peek() == '\n') {
      lineStart = at + 1;
      place = new Place(place.file(), place.line() + 1);
    }
    at++;
  }

  /** Passes {@code expected}, which is on one line, if it comes next. */
  boolean take(String expected) {
    boolean seen = sees(expected);
    at += seen ? expected.length() : 0;
    return seen;
  }

  /** The text from {@code start} up to here, trimmed. */
  String since(int start) {
    return Spelling.trim(text.substring(start, Math.min(at, text.length())));
  }

  void skipSpaces() {
    while (peek() != '\n' && Spelling.isSpace(peek())) {
      at++;
    }
  }

  void skipLine() {
    while (peek() != '\n' && peek() != END) {
      at++;
    }
  }

  /** Passes spaces, comments and line ends. */
  void skipBlank() {
    while (Spelling.isSpace(peek()) || seesComment()) {
      if (seesComment()) {
        skipLine();
      } else {
        advance();
      }
    }
  }

  /** Counts the spaces that start this line, up to 200 so that a long line stays cheap. */
  int indent() {
    int indent = 0;
    while (indent < 200
        && lineStart + indent < at
        && Spelling.isSpace(text.charAt(lineStart + indent))) {
      indent++;
    }
    return indent;
  }
}
