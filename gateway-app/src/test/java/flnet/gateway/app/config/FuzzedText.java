package flnet.gateway.app.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.Pattern;

/** What the fuzz targets for configurations and tag lists have in common. */
public final class FuzzedText {
  /**
   * An include that might lead out of its folder, or to a URL: its line has a slash, a backslash, a
   * colon or two dots, or the name might be on a later line.
   */
  private static final Pattern MAY_LEAVE =
      Pattern.compile("include(?:[^\\n]*?(?:[/\\\\:]|\\.\\.|\"\")|[^\"\\n\\r]*+[\\n\\r])");

  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

  private FuzzedText() {}

  /** Whether every include in the text names a file in the text's own folder, or nothing at all. */
  public static boolean staysInItsFolder(String text) {
    return !MAY_LEAVE.matcher(text).find();
  }

  /** Each message is one line that starts with its place, and shows nothing of Java's. */
  public static void assertForTheUser(List<String> messages, String placeStart, String input) {
    for (String message : messages) {
      assertThat(message.startsWith(placeStart) || message.matches("and \\d+ more \\w+"))
          .as(message)
          .isTrue();
      assertThat(CONTROL.matcher(message).find()).as(message).isFalse();
      for (String word : List.of("Exception", "java.", "For input string")) {
        assertThat(message.contains(word) && !input.contains(word)).as(message).isFalse();
      }
    }
  }
}
