package flnet.gateway.enip.wire;

import flnet.gateway.core.Internal;

/**
 * A CIP request: the service (1 byte), the path's words (1), the path, and data.
 *
 * @param instance 0 for the class itself
 * @param attribute -1 if the path names none
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // Requests are never compared.
public record Request(int service, int classCode, int instance, int attribute, byte[] data) {
  public static final int GET_ATTRIBUTES_ALL = 0x01;
  public static final int RESET = 0x05;
  public static final int GET_ATTRIBUTE_SINGLE = 0x0E;
  public static final int SET_ATTRIBUTE_SINGLE = 0x10;
  public static final int FORWARD_CLOSE = 0x4E;
  public static final int FORWARD_OPEN = 0x54;
  public static final int LARGE_FORWARD_OPEN = 0x5B;

  /** Throws a {@link RefusalException} if the message is malformed. */
  public static Request read(byte[] message) {
    Cursor in = new Cursor(message, Status.BAD_SEGMENT);
    int service = in.u8();
    Cursor path = new Cursor(in.take(2 * in.u8()), Status.BAD_SEGMENT);
    int classCode = Segment.CLASS.read(path);
    int instance = Math.max(0, Segment.INSTANCE.read(path));
    int attribute = Segment.ATTRIBUTE.read(path);
    if (classCode == Segment.ABSENT || path.remaining() > 0) {
      throw new RefusalException(Status.BAD_SEGMENT);
    }
    return new Request(service, classCode, instance, attribute, in.rest());
  }

  public boolean hasAttribute() {
    return attribute != Segment.ABSENT;
  }

  public Cursor cursor() {
    return new Cursor(data, Status.TOO_LITTLE_DATA);
  }
}
