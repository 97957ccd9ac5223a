package flnet.gateway.core.memory;

import flnet.gateway.core.Internal;

/**
 * The time at which a snapshot was taken. It can be put in order with the changes to that network's
 * words even if the clock is set back.
 */
@Internal
public final class Moment {
  /**
   * The most by which a change's stamp can precede a snapshot that did not show the change yet. A
   * larger difference means that the clock was set back.
   */
  private static final long MAX_LAG_MILLIS = 1000;

  private final long millis;
  private final long sequence;
  private final long newestStamp;

  /**
   * Makes the moment of one snapshot.
   *
   * @param millis the time of day, in milliseconds since the epoch
   * @param sequence the snapshot's number among those of one reader
   * @param newestStamp the {@link Stamps stamp} of the last change to any word so far
   */
  Moment(long millis, long sequence, long newestStamp) {
    this.millis = millis;
    this.sequence = sequence;
    this.newestStamp = newestStamp;
  }

  long millis() {
    return millis;
  }

  Moment later(Moment other) {
    return other.sequence > sequence ? other : this;
  }

  /** The time of day of this moment or of a word's change, whichever came later. */
  long laterMillis(long wordStamp) {
    long wordMillis = Stamps.millis(wordStamp);
    boolean lagged =
        Stamps.onSameClock(wordStamp, newestStamp)
            && wordMillis < millis
            && millis - wordMillis < MAX_LAG_MILLIS;
    return wordStamp > newestStamp && !lagged ? wordMillis : millis;
  }
}
