package flnet.gateway.core.wire;

/**
 * How a ring carries ACKs in its cyclic frames. No source that we have says, so these four things
 * are learned from the ring.
 *
 * @param flag the bit of M_CTL that announces a block
 * @param beforeData whether the block comes before the last fragment's cyclic data, or after it
 * @param countedInTotal whether TFL counts the block
 */
public record AckLayout(int flag, boolean beforeData, boolean countedInTotal, Order order) {
  /** Our best guess. */
  public static final AckLayout ASSUMED =
      new AckLayout(0x0800_0000, true, true, Order.CODE_SPARE_STATUS);

  /** The first four bytes of an entry. */
  public enum Order {
    CODE_SPARE_STATUS(0, 3),
    SPARE_STATUS_CODE(2, 1),
    STATUS_SPARE_CODE(2, 0);

    final int codeAt;
    final int statusAt;

    Order(int codeAt, int statusAt) {
      this.codeAt = codeAt;
      this.statusAt = statusAt;
    }
  }

  public AckLayout {
    if (Integer.bitCount(flag) != 1 || (flag & (Header.TO_EVERYONE | Header.TO_ONE)) != 0) {
      throw new IllegalArgumentException("The ACK flag is one unused bit of M_CTL");
    }
  }

  @Override
  public String toString() {
    return String.format(
        "flag 0x%08X, %s the data, %s in TFL, %s first",
        flag,
        beforeData ? "before" : "after",
        countedInTotal ? "counted" : "not counted",
        order.codeAt == 0 ? "TCD" : "status");
  }
}
