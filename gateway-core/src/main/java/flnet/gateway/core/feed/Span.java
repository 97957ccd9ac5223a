package flnet.gateway.core.feed;

import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.wire.Area;
import org.jspecify.annotations.Nullable;

/** Consecutive words of common memory. */
public record Span(Area area, int word, int sizeWords) {
  /** Returns the words that a cyclic tag lies on, or null for a message tag. */
  public static @Nullable Span of(Tag tag) {
    return tag.address() instanceof Address.Cyclic at
        ? new Span(at.area(), at.word(), tag.size())
        : null;
  }
}
