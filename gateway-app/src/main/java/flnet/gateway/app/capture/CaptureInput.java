package flnet.gateway.app.capture;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Reads a capture's bytes in pieces of a known size. */
final class CaptureInput {
  /**
   * Well above libpcap's largest snapshot, and small enough for a damaged length to be harmless.
   */
  static final int MAX_RECORD_BYTES = 16 << 20;

  private final InputStream in;

  /** {@code in} supports {@link InputStream#mark}. */
  CaptureInput(InputStream in) {
    this.in = in;
  }

  boolean atEnd() throws IOException {
    return peek(1).length == 0;
  }

  /** The next bytes, or as many as there are, which stay to be read. */
  byte[] peek(int count) throws IOException {
    in.mark(count);
    byte[] bytes = upTo(count);
    in.reset();
    return bytes;
  }

  ByteBuffer read(long count, ByteOrder order) throws IOException {
    if (count < 0 || count > MAX_RECORD_BYTES) {
      throw CaptureException.damaged("a record has an impossible length");
    }
    byte[] bytes = upTo((int) count);
    if (bytes.length < count) {
      throw CaptureException.cutOff();
    }
    return ByteBuffer.wrap(bytes).order(order);
  }

  private byte[] upTo(int count) throws IOException {
    try {
      return in.readNBytes(count);
    } catch (EOFException e) {
      // Only gzip knows that it ends too early.
      throw CaptureException.cutOff();
    }
  }
}
