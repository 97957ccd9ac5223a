package flnet.gateway.core.tag;

import flnet.gateway.core.Internal;

/**
 * Tells why a tag's value could not be written or read. A write that fails with it was not sent. It
 * has no stack trace.
 */
public final class TagException extends RuntimeException {
  /** The cause of a failure. */
  public enum Reason {
    /** The value is of the wrong class, or an array where there is none, or the reverse. */
    TYPE_MISMATCH,
    /** The value does not fit the type or the array's length, or is outside the tag's range. */
    OUT_OF_RANGE,
    /** The indexes are outside the array, or the tag is no array. */
    BAD_INDEX,
    /** The tag has not been made writable. */
    NOT_WRITABLE,
    /** A reload has removed or changed the tag. */
    UNKNOWN_TAG,
    /** The value of a retained tag could not be put on disk. */
    NOT_STORED,
    /** On a read: the memory holds no value of the type, such as a BCD digit above 9. */
    INVALID_DATA
  }

  private final Reason reason;

  @Internal
  public TagException(Reason reason, String message) {
    super(message, null, false, false);
    this.reason = reason;
  }

  /** Returns the cause of the failure. */
  public Reason reason() {
    return reason;
  }
}
