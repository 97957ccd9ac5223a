package flnet.gateway.core.wire;

/**
 * What a message says, apart from its sender, destination and sequence numbers.
 *
 * @param code the {@link TransactionCode} (TCD), 16 bits
 * @param result a response's result (M_RLT): {@link #SUCCESS}, {@link #ERROR} or {@link
 *     #NOT_IMPLEMENTED}; 0 in a request
 * @param address the virtual address of a block (M_ADD), 0 to 0xFFFFFFFF
 * @param blockSize the size of a block (M_SZ), in words or bytes as the service counts
 * @param payload everything after the header, at most {@link #maxPayloadBytes}; not copied
 */
public record Message(int code, int result, long address, int blockSize, byte[] payload) {
  /** The most data that one message carries, not counting a {@link VendorKey}. */
  public static final int MAX_DATA_BYTES = 1024;

  public static final int SUCCESS = 0;

  /** The result of a request that failed. The payload is then the vendor's error code. */
  public static final int ERROR = 1;

  public static final int NOT_IMPLEMENTED = 2;

  public Message {
    if (payload.length > maxPayloadBytes(code)) {
      throw new IllegalArgumentException("A message carries at most 1024 bytes of data");
    }
    if (address < 0 || address > 0xFFFF_FFFFL) {
      throw new IllegalArgumentException("A virtual address is 0 to 0xFFFFFFFF, not " + address);
    }
  }

  /** Makes a request whose address and block size are 0, as for all but the block services. */
  public static Message request(int code, byte... payload) {
    return new Message(code, SUCCESS, 0, 0, payload);
  }

  /** Returns the largest payload for a code: 1024 bytes, and 16 more for a vendor message's key. */
  public static int maxPayloadBytes(int code) {
    boolean vendor =
        code == TransactionCode.VENDOR
            || code == TransactionCode.responseTo(TransactionCode.VENDOR);
    return MAX_DATA_BYTES + (vendor ? VendorKey.SIZE_BYTES : 0);
  }

  /** Makes the response to this request, which repeats the request's address and block size. */
  public Message response(int result, byte... payload) {
    return new Message(TransactionCode.responseTo(code), result, address, blockSize, payload);
  }
}
