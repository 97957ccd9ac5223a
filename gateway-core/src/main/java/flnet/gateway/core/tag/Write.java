package flnet.gateway.core.tag;

import flnet.gateway.core.memory.CyclicWrite;

/** One item of a write request. */
public sealed interface Write {
  /** The index that means the whole tag. */
  int WHOLE = -1;

  /**
   * A new value for a tag.
   *
   * @param firstIndex {@link #WHOLE}, or where in an array the List {@code value} goes
   */
  record Value(Tag tag, int firstIndex, Object value) implements Write {
    public Value(Tag tag, Object value) {
      this(tag, WHOLE, value);
    }
  }

  /** New words or bits of this node's areas, whatever tags lie there. */
  record Memory(CyclicWrite words) implements Write {}
}
