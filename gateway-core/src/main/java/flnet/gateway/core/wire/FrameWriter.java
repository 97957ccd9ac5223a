package flnet.gateway.core.wire;

import flnet.gateway.core.Internal;
import java.nio.ByteBuffer;

/** Builds one node's frames. All are built in one buffer, so a frame lasts only until the next. */
@Internal
public final class FrameWriter {
  /** The size of the largest frame, which is a full fragment with a full ACK block. */
  public static final int MAX_FRAME_BYTES =
      Frame.HEADER_BYTES + CyclicSet.FRAGMENT_BYTES + AckBlock.MAX_BYTES;

  private static final int VERSION_2_TOKEN_MODE_1 = 0x8200;
  private static final int ANNOUNCEMENT_BYTES = 32;

  /** The fields that all of this node's frames share. */
  private final ByteBuffer shared = ByteBuffer.allocate(Frame.HEADER_BYTES);

  private final ByteBuffer out = ByteBuffer.allocate(MAX_FRAME_BYTES);

  public FrameWriter(int node, int tokenWatchdogMillis, int minFrameIntervalMicros) {
    shared
        .putInt(Header.H_TYPE, Header.MAGIC)
        .putInt(Header.SA, Header.ADDRESS_PREFIX | node)
        .put(Header.MFT, (byte) (minFrameIntervalMicros / 100))
        .putShort(Header.MODE, (short) VERSION_2_TOKEN_MODE_1)
        .put(Header.P_TYPE, (byte) Frame.PROTOCOL_TYPE)
        .put(Header.CBN, (byte) 1)
        .put(Header.TBN, (byte) 1)
        .put(Header.TW, (byte) tokenWatchdogMillis);
  }

  /** Sets what later frames say about this node. */
  public void describe(
      int sequenceVersion,
      WordRange area1,
      WordRange area2,
      UpperLayerStatus status,
      LinkStatus link) {
    shared
        .putInt(Header.V_SEQ, sequenceVersion)
        .putShort(Header.ULS, (short) status.bits())
        .putShort(Header.C_AD1, (short) area1.start())
        .putShort(Header.C_SZ1, (short) area1.size())
        .putShort(Header.C_AD2, (short) area2.start())
        .putShort(Header.C_SZ2, (short) area2.size())
        .put(Header.LKS, (byte) link.bits());
  }

  public void setAllowableRefreshCycleMillis(int millis) {
    shared.putShort(Header.RCT, (short) Math.min(millis, 0xFFFF));
  }

  /** Builds a trigger or a participation request, as the code says. Both have 96 bytes. */
  public ByteBuffer announcement(int code, NodeIdentity identity) {
    begin(code, Frame.EVERYONE, Header.TO_EVERYONE, ANNOUNCEMENT_BYTES);
    identity.write(out);
    return out.putShort((short) 0).flip();
  }

  /**
   * Builds a solicitation. It is assumed to go to every node, and to stand alone as fragment 1 of
   * 1.
   */
  public ByteBuffer solicitation(byte[] entries) {
    return begin(TransactionCode.SOLICITATION, Frame.EVERYONE, Header.TO_EVERYONE, entries.length)
        .put(entries)
        .flip();
  }

  public ByteBuffer token(int destination) {
    return begin(TransactionCode.TOKEN, destination, Header.TO_EVERYONE, 0).flip();
  }

  public ByteBuffer message(int destination, int sequence, Message message) {
    int control = destination == Frame.EVERYONE ? Header.TO_EVERYONE : Header.TO_ONE;
    return begin(message.code(), destination, control, message.payload().length)
        .putInt(Header.SEQ, sequence)
        .putShort(Header.M_SZ, (short) message.blockSize())
        .putInt(Header.M_ADD, (int) message.address())
        .put(Header.M_RLT, (byte) message.result())
        .put(message.payload())
        .flip();
  }

  /**
   * Builds one fragment of a turn's cyclic data.
   *
   * @param turn the turn's number. It goes in SEQ, which cyclic frames may use freely, so that a
   *     receiver can tell two turns' fragments apart.
   * @param data all of this node's area 1, then all of its area 2
   * @param number the fragment's number, from 1
   * @param acks the turn's ACK block, which the last fragment carries; may be empty
   */
  public ByteBuffer cyclic(
      int destination, int turn, byte[] data, int number, byte[] acks, AckLayout layout) {
    int count = CyclicSet.fragmentCount(data.length);
    int from = (number - 1) * CyclicSet.FRAGMENT_BYTES;
    int dataBytes = Math.min(CyclicSet.FRAGMENT_BYTES, data.length - from);
    int ackBytes = number == count ? acks.length : 0;
    int control = Header.TO_EVERYONE | (ackBytes > 0 ? layout.flag() : 0);
    int totalBytes = Frame.HEADER_BYTES + data.length + (layout.countedInTotal() ? acks.length : 0);
    begin(TransactionCode.CYCLIC, destination, control, dataBytes + ackBytes)
        .putInt(Header.TFL, totalBytes)
        .putInt(Header.SEQ, turn)
        .put(Header.CBN, (byte) number)
        .put(Header.TBN, (byte) count);
    return layout.beforeData()
        ? out.put(acks, 0, ackBytes).put(data, from, dataBytes).flip()
        : out.put(data, from, dataBytes).put(acks, 0, ackBytes).flip();
  }

  private ByteBuffer begin(int code, int destination, int control, int payloadBytes) {
    return out.clear()
        .put(shared.array())
        .putInt(Header.TFL, Frame.HEADER_BYTES + payloadBytes)
        .putInt(Header.DA, Header.ADDRESS_PREFIX | destination)
        .putInt(Header.M_CTL, control)
        .putShort(Header.TCD, (short) code)
        .putShort(Header.BSIZE, (short) (Frame.HEADER_BYTES + payloadBytes));
  }
}
