package flnet.gateway.core.wire;

/**
 * How a ring carries ACKs in its cyclic frames. No source that we have says, so these four things
 * are learned from the ring.
 *
 * @param flag the bit of M_CTL that announces a block
 * @param beforeData whether the block comes before the last fragment's cyclic data, or after it
 * @param countedInTotal whether TFL counts the block
 * @param codeFirst whether an entry starts with TCD, or with the status
 */
public record AckLayout(int flag, boolean beforeData, boolean countedInTotal, boolean codeFirst) {
  /** Our best guess. */
  public static final AckLayout ASSUMED = new AckLayout(0x0800_0000, true, true, true);

  public AckLayout {
    if (Integer.bitCount(flag) != 1) {
      throw new IllegalArgumentException("The ACK flag is one bit of M_CTL");
    }
  }
}
