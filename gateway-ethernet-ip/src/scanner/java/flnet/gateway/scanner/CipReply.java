package flnet.gateway.scanner;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * A CIP reply.
 *
 * @param service the request's service, without the reply's bit 7
 * @param extra the words of extended status
 */
public record CipReply(int service, int status, List<Integer> extra, String data) {
  static CipReply parse(ByteBuffer in) {
    int service = in.get() & 0xFF;
    Hex.require(service >= 0x80 && in.get() == 0, "a reply", "service " + Hex.u8(service));
    int status = in.get() & 0xFF;
    List<Integer> extra = new ArrayList<>();
    for (int count = in.get() & 0xFF; count > 0; count--) {
      extra.add((int) in.getChar());
    }
    return new CipReply(service & 0x7F, status, List.copyOf(extra), Hex.take(in, in.remaining()));
  }

  /**
   * Returns the status and its extra words in hexadecimal, such as {@code 00} or {@code 01 0127
   * 0026}.
   */
  public String code() {
    return Hex.u8(status)
        + extra.stream()
            .map(word -> String.format(Locale.ROOT, " %04X", word))
            .collect(Collectors.joining());
  }

  /** Returns the data, and throws unless the request succeeded. */
  public String value() {
    if (status != 0) {
      throw new IllegalStateException("Refused with status " + code());
    }
    return data;
  }
}
