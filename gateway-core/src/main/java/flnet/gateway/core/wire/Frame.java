package flnet.gateway.core.wire;

import flnet.gateway.core.Internal;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * A view of one datagram as an FL-net frame. It reads the header's fields in place, and can be
 * pointed at the next datagram. No field may be read unless {@link #hasHeader} is true.
 */
@Internal
public final class Frame {
  public static final int HEADER_BYTES = 64;

  /**
   * The offset of the 16 bits that give a frame's size (BSIZE), for whoever must cut a stream into
   * frames.
   */
  public static final int SIZE_AT = Header.BSIZE;

  /** The destination (DA) of a frame that is for all nodes. */
  public static final int EVERYONE = 255;

  /** The value of the header's P_TYPE field in every FL-net frame. */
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

  /** Returns the number of bytes received, whatever the header says. */
  public int sizeBytes() {
    return sizeBytes;
  }

  /** Returns the total length (TFL, 32 bits): one header and the data of all fragments. */
  public int totalBytes() {
    return int32(Header.TFL);
  }

  /** Returns the size that this frame claims to have, with its header (BSIZE, 16 bits). */
  public int declaredBytes() {
    return uint16(Header.BSIZE);
  }

  /** Returns the sender's node number, the last byte of SA. Devices differ in the other three. */
  public int sender() {
    return uint8(Header.SA + 3);
  }

  /** Returns the destination's node number, the last byte of DA, or {@link #EVERYONE}. */
  public int destination() {
    return uint8(Header.DA + 3);
  }

  /** Returns the sequence version (V_SEQ, 32 bits), which a node chooses anew at each start. */
  public int sequenceVersion() {
    return int32(Header.V_SEQ);
  }

  /** Returns the sequence number (SEQ, 32 bits), which counts a sender's messages from 1. */
  public int sequence() {
    return int32(Header.SEQ);
  }

  /** Returns the control flags (M_CTL, 32 bits): broadcast, one-to-one and the ACK flag. */
  public int control() {
    return int32(Header.M_CTL);
  }

  /** Returns the 16 bits of the sender's {@link UpperLayerStatus} (ULS). */
  public int statusBits() {
    return uint16(Header.ULS);
  }

  /** Returns the sender's {@link LinkStatus} (LKS), without the vendors' low four bits. */
  public int linkBits() {
    return uint8(Header.LKS) & 0xF0;
  }

  /** Returns the frame interval that the sender asks for (MFT), cut to the standard's 5 ms. */
  public int minFrameIntervalMicros() {
    return Math.min(uint8(Header.MFT), 50) * 100;
  }

  /** Returns the {@link TransactionCode} (TCD, 16 bits). */
  public int code() {
    return uint16(Header.TCD);
  }

  /** Returns the first word that the sender owns in an area (C_AD1 or C_AD2, 16 bits). */
  public int startWord(Area area) {
    return uint16(area == Area.ONE ? Header.C_AD1 : Header.C_AD2);
  }

  /** Returns how many words the sender owns in an area (C_SZ1 or C_SZ2, 16 bits). */
  public int sizeWords(Area area) {
    return uint16(area == Area.ONE ? Header.C_SZ1 : Header.C_SZ2);
  }

  public WordRange range(Area area) {
    return new WordRange(startWord(area), sizeWords(area));
  }

  /** Returns the token mode, the top bit of MODE: 1 from FL-net Ver.2 on, and 0 in Ver.1. */
  public int tokenMode() {
    return uint16(Header.MODE) >> 15;
  }

  /** Returns this fragment's number within its turn, counted from 1 (CBN, 8 bits). */
  public int fragmentNumber() {
    return uint8(Header.CBN);
  }

  /** Returns the number of fragments in the turn (TBN, 8 bits). */
  public int fragmentCount() {
    return uint8(Header.TBN);
  }

  /** Returns the sender's token watchdog time (TW, 8 bits). */
  public int tokenWatchdogMillis() {
    return uint8(Header.TW);
  }

  /** Returns the sender's allowable refresh cycle (RCT, 16 bits). */
  public int allowableRefreshCycleMillis() {
    return uint16(Header.RCT);
  }

  /**
   * Returns the names in a trigger or participation request, or {@link NodeIdentity#UNKNOWN} if the
   * frame is too short to hold them.
   */
  public NodeIdentity identity() {
    return sizeBytes < HEADER_BYTES + NodeIdentity.SIZE_BYTES
        ? NodeIdentity.UNKNOWN
        : NodeIdentity.read(bytes.slice(start + HEADER_BYTES, NodeIdentity.SIZE_BYTES));
  }

  /** Returns a copy of everything after the header. */
  public byte[] payload() {
    byte[] payload = new byte[sizeBytes - HEADER_BYTES];
    copy(HEADER_BYTES, payload, 0, payload.length);
    return payload;
  }

  /** Returns the frame's message, or nothing if its sizes do not add up. */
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
