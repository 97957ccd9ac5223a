package flnet.gateway.core.wire;

import flnet.gateway.core.Internal;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * A view of one datagram. It copies and allocates nothing, and can be pointed at the next one. Ask
 * {@link #hasHeader} before anything else.
 */
@Internal
public final class Frame {
  public static final int HEADER_BYTES = 64;

  /** The DA that means everyone. */
  public static final int EVERYONE = 255;

  /** P_TYPE. */
  public static final int PROTOCOL_TYPE = 0x80;

  private ByteBuffer bytes = ByteBuffer.allocate(0);
  private int start;
  private int sizeBytes;

  /** Views a big-endian buffer from its position to its limit, and moves neither. */
  public Frame wrap(ByteBuffer datagram) {
    bytes = datagram;
    start = datagram.position();
    sizeBytes = datagram.remaining();
    return this;
  }

  /** Whether the datagram starts with a whole FL-net header. */
  public boolean hasHeader() {
    return sizeBytes >= HEADER_BYTES && int32(Header.H_TYPE) == Header.MAGIC;
  }

  /** The datagram's real size. */
  public int sizeBytes() {
    return sizeBytes;
  }

  /** TFL: the header and the data of all fragments. */
  public int totalBytes() {
    return int32(Header.TFL);
  }

  /** BSIZE: the size that this frame says it has. */
  public int declaredBytes() {
    return uint16(Header.BSIZE);
  }

  /** SA's last byte; real frames differ in the others. */
  public int sender() {
    return uint8(Header.SA + 3);
  }

  /** DA's last byte. */
  public int destination() {
    return uint8(Header.DA + 3);
  }

  /** V_SEQ. */
  public int sequenceVersion() {
    return int32(Header.V_SEQ);
  }

  /** SEQ. */
  public int sequence() {
    return int32(Header.SEQ);
  }

  /** M_CTL. */
  public int control() {
    return int32(Header.M_CTL);
  }

  /** ULS, for {@link UpperLayerStatus}. */
  public int statusBits() {
    return uint16(Header.ULS);
  }

  /** LKS without the vendors' low four bits, for {@link LinkStatus}. */
  public int linkBits() {
    return uint8(Header.LKS) & 0xF0;
  }

  /** MFT, held to the standard's 5 ms. */
  public int minFrameIntervalMicros() {
    return Math.min(uint8(Header.MFT), 50) * 100;
  }

  /** TCD; see {@link TransactionCode}. */
  public int code() {
    return uint16(Header.TCD);
  }

  /** C_AD1 or C_AD2. */
  public int startWord(Area area) {
    return uint16(area == Area.ONE ? Header.C_AD1 : Header.C_AD2);
  }

  /** C_SZ1 or C_SZ2. */
  public int sizeWords(Area area) {
    return uint16(area == Area.ONE ? Header.C_SZ1 : Header.C_SZ2);
  }

  public WordRange range(Area area) {
    return new WordRange(startWord(area), sizeWords(area));
  }

  /** The top bit of MODE: 1 from Ver.2 on, 0 in Ver.1. */
  public int tokenMode() {
    return uint16(Header.MODE) >> 15;
  }

  /** CBN, from 1. */
  public int fragmentNumber() {
    return uint8(Header.CBN);
  }

  /** TBN. */
  public int fragmentCount() {
    return uint8(Header.TBN);
  }

  /** TW. */
  public int tokenWatchdogMillis() {
    return uint8(Header.TW);
  }

  /** RCT. */
  public int allowableRefreshCycleMillis() {
    return uint16(Header.RCT);
  }

  /** The names in a trigger or participation request; unknown if the frame is too short. */
  public NodeIdentity identity() {
    return sizeBytes < HEADER_BYTES + NodeIdentity.SIZE_BYTES
        ? NodeIdentity.UNKNOWN
        : NodeIdentity.read(bytes.slice(start + HEADER_BYTES, NodeIdentity.SIZE_BYTES));
  }

  /** A copy of everything after the header. */
  public byte[] payload() {
    byte[] payload = new byte[sizeBytes - HEADER_BYTES];
    copy(HEADER_BYTES, payload, 0, payload.length);
    return payload;
  }

  /** The frame as a message; empty if its sizes do not add up. */
  public Optional<Message> message() {
    int payloadBytes = sizeBytes - HEADER_BYTES;
    if (declaredBytes() != sizeBytes
        || payloadBytes > Message.maxPayloadBytes(code())
        || (code() == TransactionCode.VENDOR && payloadBytes < VendorKey.SIZE_BYTES)) {
      return Optional.empty();
    }
    long address = Integer.toUnsignedLong(int32(Header.M_ADD));
    return Optional.of(
        new Message(code(), uint8(Header.M_RLT), address, uint16(Header.M_SZ), payload()));
  }

  void copy(int from, byte[] to, int at, int count) {
    bytes.get(start + from, to, at, count);
  }

  private int uint8(int at) {
    return Byte.toUnsignedInt(bytes.get(start + at));
  }

  private int uint16(int at) {
    return bytes.getChar(start + at);
  }

  private int int32(int at) {
    return bytes.getInt(start + at);
  }
}
