package flnet.gateway.app.config;

import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import java.util.Optional;

/** What the name of a network, a folder or a tag must be to serve as a part of a NodeId. */
final class NodeIdNames {
  /**
   * The longest name. With {@link #MAX_DEPTH}, it keeps a NodeId under OPC UA's limit of 4,096
   * characters.
   */
  private static final int MAX_CHARS = 200;

  private static final int MAX_DEPTH = 16;

  private NodeIdNames() {}

  /** What is wrong with the name at this depth, counted from 1, and the fix. */
  static Optional<String> fault(String name, int depth) {
    if (depth > MAX_DEPTH) {
      return Optional.of("a tag's path has at most " + MAX_DEPTH + " names; use fewer folders");
    }
    return reason(name).map(why -> "the name " + Problems.quote(name) + " " + why);
  }

  private static Optional<String> reason(String name) {
    if (name.isEmpty()) {
      return Optional.of("is empty; give every folder and tag a name");
    }
    if (name.indexOf('/') >= 0) {
      return Optional.of("has a /, which separates the parts of a NodeId; use a folder, or _");
    }
    if (Spelling.has(name, Character::isISOControl)) {
      return Optional.of("has a tab, a line break or another control character; remove it");
    }
    if (Spelling.has(name, c -> Character.getType(c) == Character.SURROGATE)) {
      return Optional.of("has half a character, which a NodeId cannot hold; remove the escape");
    }
    if (!Spelling.trim(name).equals(name)) {
      return Optional.of("starts or ends with a space; remove it");
    }
    if (!Spelling.composed(name).equals(name)) {
      return Optional.of(
          "has a letter and its mark stored apart, so a client that types it would not find it; type it again");
    }
    return name.length() > MAX_CHARS
        ? Optional.of("is longer than " + MAX_CHARS + " characters; shorten it")
        : Optional.empty();
  }
}
