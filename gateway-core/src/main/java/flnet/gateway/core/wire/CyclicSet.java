package flnet.gateway.core.wire;

import flnet.gateway.core.Internal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Puts the cyclic fragments of one node's turn together. Whatever they hold beyond the sender's two
 * areas is the sender's ACK block. One instance serves turn after turn, and allocates only to read
 * ACKs.
 */
@Internal
public final class CyclicSet {
  /** The most cyclic data that one fragment carries. */
  public static final int FRAGMENT_BYTES = 1024;

  private static final int MAX_FRAGMENTS = 17;

  private final byte[] bytes = new byte[(MAX_FRAGMENTS + 1) * FRAGMENT_BYTES];
  private final byte[] headerBytes = new byte[Frame.HEADER_BYTES];
  private final Frame header = new Frame().wrap(ByteBuffer.wrap(headerBytes));
  private int fragments;
  private int sizeBytes;
  private int lastFragmentAt;
  private boolean oneSequence;
  private @Nullable LogCounter fault;

  /** Returns how many fragments carry this much data. A turn with no data still has one. */
  public static int fragmentCount(int dataBytes) {
    return Math.max(1, (dataBytes + FRAGMENT_BYTES - 1) / FRAGMENT_BYTES);
  }

  public void clear() {
    fragments = 0;
    sizeBytes = 0;
    fault = null;
  }

  /** Returns the number of the node that sent the fragments, or 0 if the set is empty. */
  public int sender() {
    return fragments == 0 ? 0 : header.sender();
  }

  /** Adds the sender's next fragment. One that does not fit voids the whole set. */
  public void add(Frame fragment) {
    if (fault != null) {
      return;
    }
    fault = faultOf(fragment);
    oneSequence =
        fragments == 0
            || (oneSequence
                && (header.sequence() == 0 || fragment.sequence() == header.sequence()));
    fragment.copy(0, headerBytes, 0, Frame.HEADER_BYTES);
    fragments++;
    if (fault == null) {
      lastFragmentAt = sizeBytes;
      sizeBytes += fragment.sizeBytes() - Frame.HEADER_BYTES;
      fragment.copy(Frame.HEADER_BYTES, bytes, lastFragmentAt, sizeBytes - lastFragmentAt);
    }
  }

  /**
   * Returns the error counter to raise if the turn ends with the fragments added so far, or null if
   * they make a whole set.
   */
  public @Nullable LogCounter fault() {
    if (fault != null) {
      return fault;
    }
    if (fragments != header.fragmentCount()) {
      return LogCounter.CYCLIC_FRAGMENT_NUMBER_ERRORS;
    }
    if (extraBytes() < 0) {
      return LogCounter.CYCLIC_ADDRESS_SIZE_ERRORS;
    }
    if (extraBytes() == 0 && !isCutAsUsual()) {
      return LogCounter.CYCLIC_FRAGMENT_COUNT_ERRORS;
    }
    return extraBytes() == 0 && !totalIs(sizeBytes) ? LogCounter.CYCLIC_FRAGMENT_SIZE_ERRORS : null;
  }

  /** Returns the last fragment's header, whose status counts for the set (JEM 1480, V2-029). */
  public Frame header() {
    return header;
  }

  /** Whether all fragments have the same SEQ, apart from first ones that leave it at 0. */
  public boolean hasOneSequence() {
    return oneSequence;
  }

  /**
   * Returns the set's own buffer, not a copy. After {@link #removeAcks}, or if there is no ACK
   * block, it starts with the sender's area 1 and then its area 2.
   */
  public byte[] data() {
    return bytes;
  }

  public int dataBytes() {
    return 2 * (header.sizeWords(Area.ONE) + header.sizeWords(Area.TWO));
  }

  /**
   * Returns the number of bytes beyond the sender's areas, which is the size of the ACK block. It
   * is negative if data is missing.
   */
  public int extraBytes() {
    return sizeBytes - dataBytes();
  }

  /** Returns the ACKs of a whole set, or none unless the set fits the layout in every respect. */
  public List<Ack> acks(AckLayout layout) {
    boolean fits =
        isCutAsUsual()
            && (header.control() & layout.flag()) != 0
            && totalIs(layout.countedInTotal() ? sizeBytes : dataBytes());
    return fits ? AckBlock.decode(bytes, blockAt(layout), extraBytes(), layout.order()) : List.of();
  }

  /** Returns every layout under which a whole set holds a well-formed ACK block. */
  public List<AckLayout> fittingLayouts() {
    List<AckLayout> layouts = new ArrayList<>();
    int flags = header.control() & ~(Header.TO_EVERYONE | Header.TO_ONE);
    for (; flags != 0; flags &= flags - 1) {
      for (AckLayout.Order order : AckLayout.Order.values()) {
        layouts.add(new AckLayout(Integer.lowestOneBit(flags), true, totalIs(sizeBytes), order));
        layouts.add(new AckLayout(Integer.lowestOneBit(flags), false, totalIs(sizeBytes), order));
      }
    }
    layouts.removeIf(layout -> acks(layout).isEmpty());
    return layouts;
  }

  /**
   * Cuts the ACK block out, so that {@link #data} holds only cyclic data. The set must fit the
   * layout.
   */
  public void removeAcks(AckLayout layout) {
    int at = blockAt(layout);
    System.arraycopy(bytes, at + extraBytes(), bytes, at, dataBytes() - at);
    sizeBytes = dataBytes();
  }

  /** Returns the last fragment in hexadecimal, for the log. */
  public String lastFragmentText() {
    return HexFormat.of().formatHex(headerBytes)
        + " "
        + HexFormat.of().formatHex(bytes, lastFragmentAt, sizeBytes);
  }

  private @Nullable LogCounter faultOf(Frame fragment) {
    int count = fragment.fragmentCount();
    if (count < 1
        || count > MAX_FRAGMENTS + 1
        || (fragments > 0 && count != header.fragmentCount())) {
      return LogCounter.CYCLIC_FRAGMENT_COUNT_ERRORS;
    }
    if (fragment.fragmentNumber() != fragments + 1 || fragments == count) {
      return LogCounter.CYCLIC_FRAGMENT_NUMBER_ERRORS;
    }
    if (fragment.declaredBytes() != fragment.sizeBytes()
        || sizeBytes + fragment.sizeBytes() - Frame.HEADER_BYTES > bytes.length) {
      return LogCounter.CYCLIC_FRAGMENT_SIZE_ERRORS;
    }
    return fragments == 0 || (sameRange(fragment, Area.ONE) && sameRange(fragment, Area.TWO))
        ? null
        : LogCounter.CYCLIC_ADDRESS_SIZE_ERRORS;
  }

  private boolean sameRange(Frame fragment, Area area) {
    return fragment.startWord(area) == header.startWord(area)
        && fragment.sizeWords(area) == header.sizeWords(area);
  }

  private boolean isCutAsUsual() {
    return fragments == fragmentCount(dataBytes())
        && lastFragmentAt == (fragments - 1) * FRAGMENT_BYTES;
  }

  private boolean totalIs(int payloadBytes) {
    return header.totalBytes() == Frame.HEADER_BYTES + payloadBytes;
  }

  private int blockAt(AckLayout layout) {
    return layout.beforeData() ? lastFragmentAt : dataBytes();
  }
}
