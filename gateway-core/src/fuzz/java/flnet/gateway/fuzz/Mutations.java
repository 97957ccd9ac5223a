package flnet.gateway.fuzz;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Makes damaged copies of valid inputs. It knows no format, and suits both text and binary. */
final class Mutations {
  private static final byte[] EDGE_BYTES = {0, 1, 2, 0x7F, (byte) 0x80, (byte) 0xFE, (byte) 0xFF};
  private static final byte[] PUNCTUATION =
      "\n\r\t \"\\#$,-./09:;=[]{}".getBytes(StandardCharsets.US_ASCII);

  private final List<byte[]> seeds;
  private final Random random;

  Mutations(List<byte[]> seeds, Random random) {
    this.seeds = seeds;
    this.random = random;
  }

  /** One of the seeds with one to three changes. */
  byte[] next() {
    byte[] bytes = anySeed();
    for (int changes = 1 + random.nextInt(3); changes > 0 && bytes.length > 0; changes--) {
      bytes = change(bytes, random.nextInt(bytes.length));
    }
    return bytes;
  }

  private byte[] change(byte[] bytes, int at) {
    int span = Math.min(bytes.length - at, 1 + random.nextInt(1 << random.nextInt(6)));
    return switch (random.nextInt(12)) {
      case 0 -> Arrays.copyOf(bytes, at);
      case 1 -> replace(bytes, at, span);
      case 2 -> replace(bytes, at, 0, pieceOf(anySeed()));
      case 3 -> replace(bytes, at, span, pieceOf(bytes));
      case 4 -> replace(bytes, at, random.nextInt(2), oneOf(PUNCTUATION));
      case 5 -> {
        byte[] run = new byte[Math.min(span, 8)];
        Arrays.fill(run, oneOf(EDGE_BYTES));
        yield replace(bytes, at, run.length, run);
      }
      case 6, 7 -> replace(bytes, at, 1, oneOf(EDGE_BYTES));
      case 8, 9 -> replace(bytes, at, 1, (byte) (bytes[at] ^ (1 << random.nextInt(8))));
      default -> replace(bytes, at, 1, (byte) random.nextInt());
    };
  }

  private byte[] anySeed() {
    return seeds.get(random.nextInt(seeds.size()));
  }

  private byte oneOf(byte[] choices) {
    return choices[random.nextInt(choices.length)];
  }

  private byte[] pieceOf(byte[] bytes) {
    int from = random.nextInt(bytes.length + 1);
    return Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + random.nextInt(80)));
  }

  private static byte[] replace(byte[] bytes, int at, int count, byte... replacement) {
    return ByteBuffer.allocate(bytes.length - count + replacement.length)
        .put(bytes, 0, at)
        .put(replacement)
        .put(bytes, at + count, bytes.length - at - count)
        .array();
  }
}
