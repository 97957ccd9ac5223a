package flnet.gateway.core.tag;

import flnet.gateway.core.memory.CyclicWrite;

/** One item of a request to {@link TagService#write}. */
public sealed interface Write {
  /** The index that means the whole tag. */
  int WHOLE = -1;

  /**
   * A new value for a tag.
   *
   * @param tag the tag to write, which must be writable and in the service's present map
   * @param firstIndex {@link #WHOLE}, or the index in an array at which the List {@code value}
   *     starts
   * @param value a Boolean, Number or String as the tag's type requires, or for an array a List of
   *     those
   */
  record Value(Tag tag, int firstIndex, Object value) implements Write {
    /** Makes a write of the whole tag. */
    public Value(Tag tag, Object value) {
      this(tag, WHOLE, value);
    }
  }

  /**
   * New words or bits of this node's areas, whatever tags lie there.
   *
   * @param words the place and the new values
   */
  record Memory(CyclicWrite words) implements Write {}
}
