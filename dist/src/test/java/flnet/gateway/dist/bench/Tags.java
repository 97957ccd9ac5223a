package flnet.gateway.dist.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Generated tag lists: folders of 1,000 uint16 tags, laid over the same 5,000 words in turn. */
final class Tags {
  static final int MANY = 100_000;
  static final int WORDS = 5000;

  /** Changing this many words changes 1% of the tags. */
  static final int HUNDREDTH_WORDS = WORDS / 100;

  static final Duration PERIOD = Duration.ofMillis(100);

  private Tags() {}

  /** Five nodes that send the tags' words, and change 1% of them in each period. */
  static Ring ring() throws IOException {
    Ring ring = new Ring(5, 4, WORDS / 5);
    ring.pause(2000);
    ring.change(HUNDREDTH_WORDS, PERIOD);
    return ring;
  }

  static List<String> paths(int count) {
    return IntStream.range(0, count).mapToObj(tag -> "Tags/" + name(tag, '/')).toList();
  }

  static String hocon(int count) {
    return lines(count, "%s { area = 2, word = %d, description = \"Signal %d\" }\n", '.');
  }

  static String csv(int count) {
    return "name,area,word,description\n" + lines(count, "%s,2,%d,Signal %d\n", '/');
  }

  private static String lines(int count, String format, char separator) {
    return IntStream.range(0, count)
        .mapToObj(tag -> String.format(Locale.ROOT, format, name(tag, separator), tag % WORDS, tag))
        .collect(Collectors.joining());
  }

  private static String name(int tag, char separator) {
    return "Machine" + tag / 1000 + separator + "Signal" + tag;
  }
}
