package flnet.gateway.core.tag;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.tag.codec.Decoder;
import flnet.gateway.core.wire.Words;
import org.jspecify.annotations.Nullable;

/**
 * A tag's value, and how far it can be trusted.
 *
 * @param value null unless the quality is GOOD or STOPPED
 * @param timestampMillis since the epoch, when the value or the quality last changed
 * @param failure a {@link FlnetException} if a block read failed, or a {@link TagException}. It
 *     says more exactly than the quality why there is no value.
 */
public record Reading(
    @Nullable Object value,
    Quality quality,
    long timestampMillis,
    @Nullable RuntimeException failure) {

  @Internal
  public static Reading bad(Quality quality, long timestampMillis) {
    return new Reading(null, quality, timestampMillis, null);
  }

  @Internal
  public static Reading failed(FlnetException failure, long timestampMillis) {
    Quality quality =
        switch (failure.reason()) {
          case DEVICE_ERROR, NOT_IMPLEMENTED, BAD_RESPONSE -> Quality.DEVICE_FAILURE;
          default -> Quality.NO_COMMUNICATION;
        };
    return new Reading(null, quality, timestampMillis, failure);
  }

  /** This reading, from a node that is now GOOD or STOPPED. */
  @Internal
  public Reading ofNodeIn(Quality state) {
    return value == null || quality == state
        ? this
        : new Reading(value, state, timestampMillis, null);
  }

  /** This reading, with its last change at another time. */
  @Internal
  public Reading at(long changedAtMillis) {
    return new Reading(value, quality, changedAtMillis, failure);
  }

  @Internal
  public static Reading decode(Tag tag, byte[] bytes, Quality quality, long timestampMillis) {
    try {
      return new Reading(Decoder.decode(tag, bytes), quality, timestampMillis, null);
    } catch (TagException e) {
      return new Reading(null, Quality.CONFIGURATION_ERROR, timestampMillis, e);
    }
  }

  /** A cyclic tag's value and quality in a snapshot, with the given time. */
  @Internal
  public static Reading ofCyclic(Tag tag, Snapshot snapshot, long timestampMillis) {
    Address.Cyclic at = (Address.Cyclic) tag.address();
    int size = tag.size();
    Quality quality = snapshot.quality(at.area(), at.word(), size);
    return quality.hasValue()
        ? decode(
            tag,
            Words.toBytes(snapshot.words(at.area(), at.word(), size)),
            quality,
            timestampMillis)
        : bad(quality, timestampMillis);
  }
}
