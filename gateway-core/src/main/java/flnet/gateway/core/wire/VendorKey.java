package flnet.gateway.core.wire;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The 16 bytes between a vendor message's header and its data, which say how to read the data.
 *
 * @param vendor the name of the vendor that defines the message, of up to 10 printable ASCII
 *     characters
 * @param subcode that vendor's code for the message, of up to 6 bytes; it is copied, and padded
 *     with zeros to 6
 */
public record VendorKey(String vendor, byte[] subcode) {
  public static final int SIZE_BYTES = 16;
  private static final int SUBCODE_BYTES = 6;

  public VendorKey {
    Names.check("A vendor name", vendor);
    if (subcode.length > SUBCODE_BYTES) {
      throw new IllegalArgumentException("A subcode is at most 6 bytes, not " + subcode.length);
    }
    subcode = Arrays.copyOf(subcode, SUBCODE_BYTES);
  }

  /** Reads the key at the start of a vendor message's payload of at least 16 bytes. */
  public static VendorKey read(byte[] payload) {
    return new VendorKey(
        Names.read(ByteBuffer.wrap(payload)),
        Arrays.copyOfRange(payload, Names.SIZE_BYTES, SIZE_BYTES));
  }

  /**
   * Returns the data that follows the key in a vendor message's payload. A payload too short for a
   * key is all data.
   */
  public static byte[] after(byte[] payload) {
    return Arrays.copyOfRange(
        payload, payload.length < SIZE_BYTES ? 0 : SIZE_BYTES, payload.length);
  }

  /** Returns the payload of a vendor message: this key, then the data. */
  public byte[] before(byte[] data) {
    ByteBuffer payload = ByteBuffer.allocate(SIZE_BYTES + data.length);
    Names.write(payload, vendor);
    return payload.put(subcode).put(data).array();
  }
}
