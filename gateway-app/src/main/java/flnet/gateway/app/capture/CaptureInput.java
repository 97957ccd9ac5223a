package flnet.gateway.app.capture;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Reads a capture's bytes in pieces of a known size. */
final class CaptureInput {
  /**
   * The largest record that is read. It is well above libpcap's largest snapshot, and small enough
   * that a damaged length cannot exhaust the heap.
   */
  static final int MAX_RECORD_BYTES = 16 << 20;

  private final InputStream in;

  /** Wraps a stream, which must support {@link InputStream#mark}. */
  CaptureInput(InputStream in) {
    this.in = in;
  }

  /** Reads what the gzip stream that starts here holds. */
  CaptureInput unpacked() throws IOException {
    try {
      return new CaptureInput(new BufferedInputStream(new GZIPInputStream(in), 1 << 16));
    } catch (EOFException e) {
      throw CaptureException.cutOff();
    } catch (ZipException e) {
      throw badGzip();
    }
  }

  boolean atEnd() throws IOException {
    return peek(1).length == 0;
  }

  /** Returns up to {@code count} of the next bytes, without consuming them. */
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
      // A gzip stream throws this when it is cut off. A plain stream returns fewer bytes instead.
      throw CaptureException.cutOff();
    } catch (ZipException e) {
      throw badGzip();
    }
  }

  private static CaptureException badGzip() {
    return CaptureException.damaged("its gzip compression cannot be undone");
  }
}
