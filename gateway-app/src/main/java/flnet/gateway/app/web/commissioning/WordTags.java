package flnet.gateway.app.web.commissioning;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.wire.Area;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Finds the tags that lie on a word or a bit of common memory. Any thread may call it. */
final class WordTags {
  /** The most tags that are named for one word or bit. */
  private static final int MAX_NAMED = 3;

  /** The most tags that are noted for one word, which bounds the index whatever the tags are. */
  private static final int MAX_OF_A_WORD = 32;

  /** An array is noted on this many of its first words. */
  private static final int MAX_WORDS_OF_A_TAG = 256;

  /** The index of each map that is still in use. */
  private static final LoadingCache<TagMap, WordTags> INDEXES =
      CacheBuilder.newBuilder()
          .weakKeys()
          .maximumSize(16)
          .expireAfterAccess(Duration.ofMinutes(1))
          .build(CacheLoader.from(WordTags::new));

  private final Map<Area, List<List<Tag>>> byWord = new EnumMap<>(Area.class);

  private WordTags(TagMap map) {
    for (Area area : Area.values()) {
      byWord.put(area, Stream.<List<Tag>>generate(ArrayList::new).limit(area.sizeWords()).toList());
    }
    for (Tag tag : map.tags()) {
      if (tag.address() instanceof Address.Cyclic at) {
        for (int i = 0; i < Math.min(tag.size(), MAX_WORDS_OF_A_TAG); i++) {
          List<Tag> tags = noted(at.area(), at.word() + i);
          if (tags.size() < MAX_OF_A_WORD) {
            tags.add(tag);
          }
        }
      }
    }
  }

  static WordTags of(TagMap map) {
    return INDEXES.getUnchecked(map);
  }

  /** Returns the paths of the first tags that have any of these bits of a word. */
  List<String> on(Area area, int word, int bits) {
    return noted(area, word).stream()
        .filter(tag -> (bitsOf(tag, word) & bits) != 0)
        .limit(MAX_NAMED)
        .map(tag -> TagRow.cut(tag.pathText()))
        .toList();
  }

  private List<Tag> noted(Area area, int word) {
    return Objects.requireNonNull(byWord.get(area)).get(word);
  }

  private static int bitsOf(Tag tag, int word) {
    if (tag.format().type() != TagType.BOOL) {
      return 0xFFFF;
    }
    Address.Cyclic at = (Address.Cyclic) tag.address();
    int first = 16 * (at.word() - word) + at.bit();
    int end = Math.min(16, first + tag.format().elements());
    return (1 << end) - (1 << Math.max(0, first));
  }
}
