package flnet.gateway.dist.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Generated tag lists: folders of 1,000 uint16 tags, laid over the same 5,000 words in turn. */
final class Tags {
  static final int MANY = 100_000;
  static final int WORDS = 5000;

  /** Changing this many words changes 1% of the tags. */
  static final int HUNDREDTH_WORDS = WORDS / 100;

  static final Duration PERIOD = Duration.ofMillis(100);

  private static final int FOLDER = 1000;

  private Tags() {}

  /** Five nodes that send the tags' words, and change 1% of them in each period. */
  static Ring ring() throws IOException {
    Ring ring = new Ring(5, 4, WORDS / 5);
    ring.pause(2000);
    ring.change(HUNDREDTH_WORDS, PERIOD);
    return ring;
  }

  static List<String> paths(int count) {
    return IntStream.range(0, count).mapToObj(tag -> "Tags/" + path(tag)).toList();
  }

  static String hocon(int count) {
    StringBuilder text = new StringBuilder();
    for (int tag = 0; tag < count; tag++) {
      text.append(tag % FOLDER == 0 ? "Machine" + tag / FOLDER + " {\n" : "")
          .append("Signal" + tag + " { area = 2, word = " + tag % WORDS)
          .append(", description = \"Signal " + tag + "\" }\n")
          .append((tag + 1) % FOLDER == 0 || tag + 1 == count ? "}\n" : "");
    }
    return text.toString();
  }

  /**
   * A tag on each of the first words of area 2, named W0 and so on. {@code keys} is empty, or
   * starts with a comma.
   */
  static String onEachWord(int words, String keys) {
    return IntStream.range(0, words)
        .mapToObj(word -> "W" + word + " { area = 2, word = " + word + keys + " }\n")
        .collect(Collectors.joining());
  }

  static String csv(int count) {
    return IntStream.range(0, count)
        .mapToObj(tag -> path(tag) + ",2," + tag % WORDS + ",Signal " + tag + "\n")
        .collect(Collectors.joining("", "name,area,word,description\n", ""));
  }

  private static String path(int tag) {
    return "Machine" + tag / FOLDER + "/Signal" + tag;
  }
}
