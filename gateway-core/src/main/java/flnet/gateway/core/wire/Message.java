package flnet.gateway.core.wire;

/**
 * What a message says, apart from its sender, destination and sequence numbers.
 *
 * @param code TCD
 * @param result M_RLT; 0 in a request
 * @param address M_ADD, 0 to 2^32 - 1
 * @param blockSize M_SZ, in words or bytes as the service counts
 * @param payload everything after the header; not copied
 */
public record Message(int code, int result, long address, int blockSize, byte[] payload) {
  public static final int MAX_DATA_BYTES = 1024;
  public static final int SUCCESS = 0;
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

  /** A request that names no block. */
  public static Message request(int code, byte... payload) {
    return new Message(code, SUCCESS, 0, 0, payload);
  }

  public static int maxPayloadBytes(int code) {
    boolean vendor =
        code == TransactionCode.VENDOR
            || code == TransactionCode.responseTo(TransactionCode.VENDOR);
    return MAX_DATA_BYTES + (vendor ? VendorKey.SIZE_BYTES : 0);
  }

  /** The response to this request, which repeats its address and size. */
  public Message response(int result, byte... payload) {
    return new Message(TransactionCode.responseTo(code), result, address, blockSize, payload);
  }
}
