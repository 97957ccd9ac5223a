package flnet.gateway.core.wire;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Says whose vendor message this is: 16 bytes between the header and the data.
 *
 * @param vendor up to 10 printable ASCII characters
 * @param subcode up to 6 bytes; kept padded with zeros to 6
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

  /** The data of a vendor message. A payload too short for a key is all data. */
  public static byte[] after(byte[] payload) {
    return Arrays.copyOfRange(
        payload, payload.length < SIZE_BYTES ? 0 : SIZE_BYTES, payload.length);
  }

  /** The payload of a vendor message: this key, then the data. */
  public byte[] before(byte[] data) {
    ByteBuffer payload = ByteBuffer.allocate(SIZE_BYTES + data.length);
    Names.write(payload, vendor);
    return payload.put(subcode).put(data).array();
  }
}
