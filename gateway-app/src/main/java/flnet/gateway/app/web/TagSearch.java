package flnet.gateway.app.web;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.web.commissioning.TagRow;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds tags by words of their path, description or address. Any thread may call it. */
final class TagSearch {
  private static final int MAX_WORDS = 8;
  private static final int MAX_REMEMBERED = 32;

  /** Matches the zeros that lead the number of a PLC's address, so that W1A0 finds W01A0. */
  private static final Pattern LEADING_ZEROS =
      Pattern.compile("(?:^|(?<=[:\\p{Alpha}]))0++(?=\\p{XDigit})");

  private TagMap searched = TagMap.EMPTY;

  /** The searchable text of each tag in {@link #searched}, made at the first search of that map. */
  private List<String> texts = List.of();

  /** The latest searches' results, since each open page repeats its search every second. */
  private final Cache<List<String>, List<Tag>> results =
      CacheBuilder.newBuilder().concurrencyLevel(1).maximumSize(MAX_REMEMBERED).build();

  /** The tags that have every word, whatever its case or width, in the order of the file. */
  synchronized List<Tag> find(TagMap map, String query) {
    if (!map.equals(searched)) {
      searched = map;
      texts = List.of();
      results.invalidateAll();
    }
    List<String> words =
        Arrays.stream(Spelling.plain(query).split("\\s+"))
            .filter(word -> !word.isEmpty())
            .limit(MAX_WORDS)
            .toList();
    if (words.isEmpty()) {
      return map.tags();
    }
    return results.asMap().computeIfAbsent(words, this::scan);
  }

  private List<Tag> scan(List<String> words) {
    List<Tag> tags = searched.tags();
    if (texts.isEmpty()) {
      texts = tags.stream().map(TagSearch::text).toList();
    }
    List<Predicate<String>> tests = words.stream().map(TagSearch::finder).toList();
    return IntStream.range(0, tags.size())
        .filter(i -> tests.stream().allMatch(test -> test.test(texts.get(i))))
        .mapToObj(tags::get)
        .toList();
  }

  /**
   * Returns a tag's searchable text. A line break sets apart its PLC's address with no leading
   * zeros.
   */
  private static String text(Tag tag) {
    String own =
        Spelling.plain(tag.pathText() + " " + tag.description() + " " + TagRow.address(tag));
    String at = Spelling.plain(tag.at());
    return at.isEmpty() ? own : own + " " + at + "\n" + withoutLeadingZeros(at);
  }

  private static Predicate<String> finder(String word) {
    String bare = withoutLeadingZeros(word);
    return bare.equals(word)
        ? text -> text.contains(word)
        : text -> text.contains(word) || (text.endsWith(bare) && text.contains("\n"));
  }

  private static String withoutLeadingZeros(String address) {
    return LEADING_ZEROS.matcher(address).replaceFirst("");
  }
}
