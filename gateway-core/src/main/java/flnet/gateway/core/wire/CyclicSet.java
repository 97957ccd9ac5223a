package flnet.gateway.core.wire;

import flnet.gateway.core.Internal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Puts the cyclic fragments of one node's turn together. Whatever they hold beyond the sender's two
 * areas is its ACK block. It is used again for every turn, and allocates only to read ACKs.
 */
@Internal
public final class CyclicSet {
  /** Cyclic data is cut every so many bytes. */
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

  /** How many fragments carry this much data: no data still takes one. */
  public static int fragmentCount(int dataBytes) {
    return Math.max(1, (dataBytes + FRAGMENT_BYTES - 1) / FRAGMENT_BYTES);
  }

  public void clear() {
    fragments = 0;
    sizeBytes = 0;
    fault = null;
  }

  /** Whose fragments these are; 0 if there are none. */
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

  /** Why the set is void if it ends here, as the counter to raise; null if it is whole. */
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

  /** The last fragment's header, which speaks for the set (JEM 1480, V2-029). */
  public Frame header() {
    return header;
  }

  /** Whether all fragments have the same SEQ, apart from first ones that leave it at 0. */
  public boolean hasOneSequence() {
    return oneSequence;
  }

  /** Area 1, then area 2, once any ACK block is removed. The array is the set's own. */
  public byte[] data() {
    return bytes;
  }

  public int dataBytes() {
    return 2 * (header.sizeWords(Area.ONE) + header.sizeWords(Area.TWO));
  }

  /** The size of the ACK block. */
  public int extraBytes() {
    return sizeBytes - dataBytes();
  }

  /** The ACKs of a whole set; none unless it fits the layout in every respect. */
  public List<Ack> acks(AckLayout layout) {
    boolean fits =
        isCutAsUsual()
            && (header.control() & layout.flag()) != 0
            && totalIs(layout.countedInTotal() ? sizeBytes : dataBytes());
    return fits ? AckBlock.decode(bytes, blockAt(layout), extraBytes(), layout.order()) : List.of();
  }

  /** Every layout under which a whole set holds a well-formed ACK block. */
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

  /** Leaves the cyclic data alone in {@link #data}. The set must fit the layout. */
  public void removeAcks(AckLayout layout) {
    int at = blockAt(layout);
    System.arraycopy(bytes, at + extraBytes(), bytes, at, dataBytes() - at);
    sizeBytes = dataBytes();
  }

  /** The last fragment in hexadecimal. */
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
