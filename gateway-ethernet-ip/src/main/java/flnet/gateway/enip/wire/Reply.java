package flnet.gateway.enip.wire;

import flnet.gateway.core.Internal;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/**
 * A CIP reply: the service plus 0x80 (1 byte), 0 (1), the status (1), the number of extra words
 * (1), those words, and data.
 *
 * @param detail the words that follow the extended status
 * @param group the multicast group of a connection that has been opened, which travels in an item
 *     beside the reply
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // Replies are never compared.
public record Reply(Status status, byte[] detail, byte[] data, @Nullable InetAddress group) {
  /** The size of a reply with no extra word and no data. */
  public static final int MIN_BYTES = 4;

  public static Reply of(Status status) {
    return new Reply(status, Bytes.NONE, Bytes.NONE, null);
  }

  public static Reply of(Bytes data) {
    return new Reply(Status.SUCCESS, Bytes.NONE, data.toArray(), null);
  }

  /** Returns this reply's bytes as the answer to a request's. */
  public byte[] to(byte[] request) {
    Bytes out =
        new Bytes().u8((request.length == 0 ? 0 : request[0]) | 0x80).u8(0).u8(status.general());
    if (status.extended() == 0) {
      out.u8(0);
    } else {
      out.u8(1 + detail.length / 2).u16(status.extended()).add(detail);
    }
    return out.add(data).toArray();
  }
}
