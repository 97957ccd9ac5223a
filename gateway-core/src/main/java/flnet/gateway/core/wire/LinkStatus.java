package flnet.gateway.core.wire;

/**
 * The flags with which a node describes its part in the ring (LKS).
 *
 * @param bits the header's 8-bit field. Vendors fill the low four bits differently, so they are
 *     cleared.
 */
public record LinkStatus(int bits) {
  public static final int UPPER_LAYER_ERROR = 0x10;
  public static final int DATA_VALID = 0x20;
  public static final int AREAS_SET = 0x40;
  public static final int OVERLAP = 0x80;

  public LinkStatus {
    bits &= 0xF0;
  }

  /** Returns whether the program behind the node has stopped responding. */
  public boolean upperLayerError() {
    return (bits & UPPER_LAYER_ERROR) != 0;
  }

  /** Returns whether the node declares its cyclic data valid. */
  public boolean dataValid() {
    return (bits & DATA_VALID) != 0;
  }

  /** Returns whether the node's areas of common memory have been set. */
  public boolean areasSet() {
    return (bits & AREAS_SET) != 0;
  }

  /** Returns whether the node found that its areas overlap another node's, and gave them up. */
  public boolean overlap() {
    return (bits & OVERLAP) != 0;
  }
}
