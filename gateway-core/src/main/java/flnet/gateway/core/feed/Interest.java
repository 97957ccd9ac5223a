package flnet.gateway.core.feed;

import flnet.gateway.core.tag.Tag;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a consumer of {@link LatestValues} follows: a tag, some words, or anything else
 * that a snapshot shows. A consumer can implement it on the object that keeps its own state, such
 * as a monitored item. Its tag and its span must never change.
 */
public interface Interest {
  /** Returns an interest in one tag. */
  static Interest in(Tag tag) {
    return new Interest() {
      @Override
      public Tag tag() {
        return tag;
      }
    };
  }

  /** Returns the tag that is followed, or null if this interest is in something else. */
  default @Nullable Tag tag() {
    return null;
  }

  /**
   * Returns the words on which alone the value and its quality depend, or null if they depend on
   * anything else.
   */
  default @Nullable Span span() {
    Tag tag = tag();
    return tag == null ? null : Span.of(tag);
  }

  /**
   * Returns whether the value or its quality may have changed. A needless true is harmless, but
   * false must be certain. It can be called for every change, so it must be cheap.
   */
  default boolean mayDiffer(Delta delta) {
    Span span = span();
    return span == null || delta.touches(span);
  }
}
