package flnet.gateway.app.control;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Tag;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Tells of retained tags that have no stored value, in the same words for the log and for {@code
 * status}.
 */
@Internal
public final class UnstoredTags {
  private static final int MAX_NAMED = 10;

  private UnstoredTags() {}

  /** Returns a sentence about these tags, of which there is at least one. */
  public static String describe(List<Tag> tags) {
    String names =
        tags.stream()
            .limit(MAX_NAMED)
            .map(tag -> tag.pathText() + " = " + start(tag))
            .collect(Collectors.joining(", ", "", tags.size() > MAX_NAMED ? " and more." : "."));
    return (tags.size() == 1
            ? "1 retained tag has no stored value, and holds its initial one: "
            : tags.size() + " retained tags have no stored value, and hold their initial ones: ")
        + names;
  }

  private static String start(Tag tag) {
    Object initial = tag.initial();
    if (initial instanceof BigDecimal number) {
      return number.toPlainString();
    }
    return initial == null
        ? "0"
        : initial instanceof Boolean ? initial.toString() : "(see the configuration)";
  }
}
