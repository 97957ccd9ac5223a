package flnet.gateway.core.slave;

import flnet.gateway.core.Internal;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.Frame;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * One entry of a solicitation frame, which gives a flexible slave its addresses (JEM 1480, V3-072).
 * It has eight words: the node, the address and size of the inputs and of the outputs, the
 * addresses of the input and the output status, and the lock ID. They are assumed to be
 * little-endian.
 *
 * @param master the lock ID, which is the master's node number
 * @param allocation the addresses. The frame gives no size for the status, so that follows from the
 *     data's.
 * @param atMillis when the frame was sent or heard, since the epoch
 */
@Internal
public record Solicitation(int master, Allocation allocation, long atMillis) {
  public static final int MAX_PER_FRAME = 64;

  /**
   * A master that has not repeated a solicitation for this long has given it up. The longest list
   * takes four frames, and so about 29 s.
   */
  public static final int LASTS_MILLIS = 60_000;

  private static final int ENTRY_BYTES = 16;
  private static final int FLEXIBLE = 0x8000;

  /** Returns a frame's entries that name a node. There are none if its sizes do not add up. */
  public static List<Solicitation> decode(Frame frame, long atMillis) {
    int sizeBytes = frame.sizeBytes() - Frame.HEADER_BYTES;
    if (frame.declaredBytes() != frame.sizeBytes()
        || sizeBytes % ENTRY_BYTES != 0
        || sizeBytes > MAX_PER_FRAME * ENTRY_BYTES) {
      return List.of();
    }
    List<Solicitation> entries = new ArrayList<>();
    for (ByteBuffer in = ByteBuffer.wrap(frame.payload()).order(ByteOrder.LITTLE_ENDIAN);
        in.hasRemaining(); ) {
      int first = in.getChar();
      Region inputs = Region.at(in.getChar(), in.getChar());
      Region outputs = Region.at(in.getChar(), in.getChar());
      int statusWords =
          Allocation.statusWordsFor(
              Math.min(Math.max(inputs.sizeWords(), outputs.sizeWords()), Area.TWO.sizeWords()));
      Region inputStatus = Region.at(in.getChar(), statusWords);
      Region outputStatus = Region.at(in.getChar(), statusWords);
      int master = in.getChar();
      int node = first & ~FLEXIBLE;
      if (node >= 1 && node < Frame.EVERYONE) {
        entries.add(
            new Solicitation(
                master,
                new Allocation(node, first >= FLEXIBLE, inputs, inputStatus, outputs, outputStatus),
                atMillis));
      }
    }
    return entries;
  }

  /** Returns the data of a frame with these entries, of which there are at most 64. */
  public static byte[] encode(List<Solicitation> entries) {
    ByteBuffer out =
        ByteBuffer.allocate(ENTRY_BYTES * entries.size()).order(ByteOrder.LITTLE_ENDIAN);
    for (Solicitation entry : entries) {
      Allocation at = entry.allocation;
      out.putShort((short) (FLEXIBLE | at.node()))
          .putShort((short) at.inputs().address())
          .putShort((short) at.inputs().sizeWords())
          .putShort((short) at.outputs().address())
          .putShort((short) at.outputs().sizeWords())
          .putShort((short) at.inputStatus().address())
          .putShort((short) at.outputStatus().address())
          .putShort((short) entry.master);
    }
    return out.array();
  }
}
