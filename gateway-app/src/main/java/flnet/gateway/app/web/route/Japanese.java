package flnet.gateway.app.web.route;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Puts the gateway's English messages into Japanese. They are made in many places, some in the
 * ring's own process, and the log needs them in English. So they are recognised here by their
 * wording, from the phrases in {@code phrases.ja.txt}, which a test holds against the sources.
 */
final class Japanese {
  /** A longer message stays in English, which bounds the time for matching. */
  private static final int MAX_CHARACTERS = 4000;

  /** A message stays in English after this many phrases have been tried on it and its parts. */
  private static final int MAX_TRIES = 2000;

  private static final List<Phrase> PHRASES = Phrase.load("phrases.ja.txt");

  /** An open page asks for the same events every second. */
  private static final LoadingCache<String, String> KNOWN =
      CacheBuilder.newBuilder().maximumSize(1000).build(CacheLoader.from(Japanese::translated));

  /** The parts of the message that no phrase fits. */
  private final Set<String> failed = new HashSet<>();

  private int tries;

  private Japanese() {}

  /**
   * Returns a message in Japanese, or unchanged if no phrase fits all of it. Users' text in it is
   * kept.
   */
  static String of(String english) {
    return english.length() > MAX_CHARACTERS ? english : KNOWN.getUnchecked(english);
  }

  static List<Phrase> phrases() {
    return PHRASES;
  }

  private static String translated(String english) {
    return Objects.requireNonNullElse(new Japanese().translate(english), english);
  }

  private @Nullable String translate(String english) {
    if (english.isEmpty()) {
      return english;
    }
    if (failed.contains(english)) {
      return null;
    }
    for (Phrase phrase : PHRASES) {
      if (phrase.mayFit(english)) {
        String japanese = phrase.apply(english, this::translate, () -> ++tries <= MAX_TRIES);
        if (japanese != null) {
          return japanese;
        }
      }
    }
    failed.add(english);
    return null;
  }
}
