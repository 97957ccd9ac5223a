package flnet.gateway.core.faults;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Keeps several datagrams in one fuzz input. A new one begins at each "FACN", the mark that starts
 * an FL-net header, so a mutation that changes the size of one leaves the others whole.
 */
final class Datagrams {
  private static final byte[] MARK = "FACN".getBytes(StandardCharsets.US_ASCII);

  private Datagrams() {}

  static byte[] join(List<ByteBuffer> frames) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    frames.forEach(frame -> out.writeBytes(Mutator.bytesOf(frame)));
    return out.toByteArray();
  }

  static List<byte[]> split(byte[] input) {
    List<byte[]> datagrams = new ArrayList<>();
    int from = 0;
    for (int at = 1; at + MARK.length <= input.length; at++) {
      if (input[at] == MARK[0]
          && Arrays.equals(input, at, at + MARK.length, MARK, 0, MARK.length)) {
        datagrams.add(Arrays.copyOfRange(input, from, at));
        from = at;
      }
    }
    datagrams.add(Arrays.copyOfRange(input, from, input.length));
    return datagrams;
  }
}
