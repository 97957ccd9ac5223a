package flnet.gateway.enip.wire;

import flnet.gateway.core.Internal;
import java.util.Arrays;

/**
 * Reads bytes from the front. It checks each length against the bytes that are left before it
 * allocates anything.
 */
@Internal
public final class Cursor {
  private final byte[] bytes;
  private final Status ifShort;
  private int at;

  /**
   * Makes a cursor that throws a {@link RefusalException} with {@code ifShort} when the bytes run
   * out.
   */
  public Cursor(byte[] bytes, Status ifShort) {
    this.bytes = bytes;
    this.ifShort = ifShort;
  }

  public int remaining() {
    return bytes.length - at;
  }

  public int u8() {
    require(1);
    return bytes[at++] & 0xFF;
  }

  public int u16() {
    return u8() | u8() << 8;
  }

  public int u32() {
    return u16() | u16() << 16;
  }

  /** Returns the next byte without passing it, or -1 at the end. */
  int peek() {
    return at < bytes.length ? bytes[at] & 0xFF : -1;
  }

  public byte[] take(int count) {
    skip(count);
    return Arrays.copyOfRange(bytes, at - count, at);
  }

  public byte[] rest() {
    return take(remaining());
  }

  public void skip(int count) {
    require(count);
    at += count;
  }

  /** Throws unless every byte has been read. */
  public void end() {
    if (remaining() > 0) {
      throw new RefusalException(Status.TOO_MUCH_DATA);
    }
  }

  private void require(int count) {
    if (count > remaining()) {
      throw new RefusalException(ifShort);
    }
  }
}
