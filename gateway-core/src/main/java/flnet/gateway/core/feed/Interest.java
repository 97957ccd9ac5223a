package flnet.gateway.core.feed;

import flnet.gateway.core.tag.Tag;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a consumer of {@link LatestValues} follows: a tag, some words, or anything else
 * that a snapshot shows. A consumer can implement it on the object that keeps its own state, such
 * as a monitored item. Its tag and its span must never change.
 */
public interface Interest {
  /** An interest in one tag. */
  static Interest in(Tag tag) {
    return new Interest() {
      @Override
      public Tag tag() {
        return tag;
      }
    };
  }

  /** The tag that is followed, if it is one. */
  default @Nullable Tag tag() {
    return null;
  }

  /** The words that alone decide the value and its quality, if there are such words. */
  default @Nullable Span span() {
    Tag tag = tag();
    return tag == null ? null : Span.of(tag);
  }

  /** Gives false only if the value and its quality are as before. It must be cheap. */
  default boolean mayDiffer(Delta delta) {
    Span span = span();
    return span == null || delta.touches(span);
  }
}
