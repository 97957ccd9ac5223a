package flnet.gateway.core.wire;

/**
 * How a ring carries ACKs in its cyclic frames. No public document that we know gives the layout,
 * so a node learns these four things from the ring unless its settings name them.
 *
 * @param flag the one bit of the header's M_CTL field that announces an ACK block; not 0x01000000
 *     or 0x02000000, which say whom a frame is for
 * @param beforeData whether the block comes before the last fragment's cyclic data, or after it
 * @param countedInTotal whether the header's total length (TFL) counts the block
 * @param order the order of the fields at the start of each entry
 */
public record AckLayout(int flag, boolean beforeData, boolean countedInTotal, Order order) {
  /** The layout that we think most likely, and that simulated PLCs use. */
  public static final AckLayout ASSUMED =
      new AckLayout(0x0800_0000, true, true, Order.CODE_SPARE_STATUS);

  /**
   * The order of the first four bytes of an entry: the transaction code (2 bytes), a spare byte and
   * the status (1 byte).
   */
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
