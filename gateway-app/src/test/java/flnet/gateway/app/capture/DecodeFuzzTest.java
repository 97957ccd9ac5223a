package flnet.gateway.app.capture;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.app.capture.Captures.Timed;
import flnet.gateway.fuzz.FuzzTarget;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.zip.GZIPOutputStream;

/** Decodes a capture as the {@code decode} command does, up to its summary and assumptions. */
class DecodeFuzzTest extends FuzzTarget {
  @Override
  protected List<byte[]> seeds() throws IOException {
    List<List<Timed>> traffic =
        AssumptionsTest.traffic().map(shown -> List.of((Timed[]) shown.get()[2])).toList();
    List<byte[]> seeds = new ArrayList<>();
    for (List<Timed> packets : traffic) {
      seeds.add(
          switch (seeds.size() % 6) {
            case 0 -> Captures.pcapng(LITTLE_ENDIAN, true, 1, Captures.ETHERNET, packets);
            case 1 -> Captures.pcapng(BIG_ENDIAN, false, 0, "02000000", packets);
            case 2 -> Captures.pcap(BIG_ENDIAN, true, 1, "00".repeat(12) + "810000640800", packets);
            default -> Captures.pcap(LITTLE_ENDIAN, false, 101, "", packets);
          });
    }
    seeds.add(gzip(seeds.get(0)));
    seeds.add(gzip(seeds.get(3)));
    return seeds;
  }

  @Override
  protected int mutations() {
    return 1500;
  }

  @Override
  protected void check(byte[] input) {
    String detail = decode(input, Decoder.View.DETAIL);

    assertThat(detail).containsAnyOf("FL-net frame", "It is ");
    assertThat(detail.chars().allMatch(c -> (c >= ' ' && c <= '~') || c == '\n' || c == '\r'))
        .as("printable ASCII, which cannot drive a terminal")
        .isTrue();
    assertThat(detail).as("the same summary").endsWith(decode(input, Decoder.View.NOTHING));
  }

  /** What is printed, and then the complaint about the file if there is one. */
  private static String decode(byte[] capture, Decoder.View view) {
    StringWriter out = new StringWriter();
    try {
      new Decoder(view, Set.of(), new PrintWriter(out)).decode(new ByteArrayInputStream(capture));
    } catch (IOException e) {
      // Reading an array cannot fail, so the fault is the file's, and the user must be told that.
      assertThat(e).isInstanceOf(CaptureException.class).hasMessageStartingWith("is ");
      out.write("It " + e.getMessage());
    }
    return out.toString();
  }

  private static byte[] gzip(byte[] capture) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(capture);
    }
    return packed.toByteArray();
  }
}
