package flnet.gateway.enip.wire;

import flnet.gateway.core.Internal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The 24 bytes that start each encapsulation packet.
 *
 * @param command 2 bytes
 * @param sizeBytes how many bytes follow the header; 2 bytes
 * @param handle the session's handle; 4 bytes
 * @param status 4 bytes, which are 0 in a request
 * @param context 8 bytes that the reply echoes
 * @param options 4 bytes, which must be 0
 */
@Internal
public record Header(
    int command, int sizeBytes, int handle, int status, long context, int options) {
  public static final int BYTES = 24;

  public static final int NOP = 0x00;
  public static final int LIST_SERVICES = 0x04;
  public static final int LIST_IDENTITY = 0x63;
  public static final int LIST_INTERFACES = 0x64;
  public static final int REGISTER_SESSION = 0x65;
  public static final int UNREGISTER_SESSION = 0x66;
  public static final int SEND_RR_DATA = 0x6F;
  public static final int SEND_UNIT_DATA = 0x70;

  public static final int BAD_COMMAND = 0x01;
  public static final int NO_ROOM = 0x02;
  public static final int BAD_DATA = 0x03;
  public static final int BAD_HANDLE = 0x64;
  public static final int BAD_LENGTH = 0x65;
  public static final int BAD_VERSION = 0x69;

  /** The version of the encapsulation protocol. */
  public static final int VERSION = 1;

  /** Reads the next 24 bytes, which must be there. */
  public static Header read(ByteBuffer bytes) {
    ByteBuffer in = bytes.order(ByteOrder.LITTLE_ENDIAN);
    return new Header(
        in.getChar(), in.getChar(), in.getInt(), in.getInt(), in.getLong(), in.getInt());
  }

  /** Returns whether the packet is a request to act on. Any other is dropped with no reply. */
  public boolean isRequest() {
    return status == 0 && options == 0;
  }

  public Header withHandle(int newHandle) {
    return new Header(command, sizeBytes, newHandle, status, context, options);
  }

  /** Returns the whole packet that answers this request. */
  public byte[] reply(int replyStatus, byte[] data) {
    return ByteBuffer.allocate(BYTES + data.length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putChar((char) command)
        .putChar((char) data.length)
        .putInt(handle)
        .putInt(replyStatus)
        .putLong(context)
        .putInt(0)
        .put(data)
        .array();
  }
}
