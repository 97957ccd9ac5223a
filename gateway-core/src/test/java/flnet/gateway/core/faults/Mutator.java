package flnet.gateway.core.faults;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Damages well-formed input, which reaches further into a parser than noise does. */
final class Mutator {
  private static final int[] EDGES = {
    0, 1, 2, 17, 18, 64, 127, 128, 254, 255, 511, 512, 1024, 8191, 8192, 0xFFFF
  };

  private Mutator() {}

  /** Checks a property for seeds 1 to {@code seeds}, and names the one that fails. */
  static void forSeeds(int seeds, Consumer<SplittableRandom> property) {
    for (int seed = 1; seed <= seeds; seed++) {
      try {
        property.accept(new SplittableRandom(seed));
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("Seed " + seed + ": " + e, e);
      }
    }
  }

  /** Half of the changes fall in the first 64 bytes, where a frame has its header. */
  static byte[] mutate(byte[] original, SplittableRandom random) {
    byte[] bytes = original.clone();
    for (int changes = random.nextInt(1, 4); changes > 0 && bytes.length > 1; changes--) {
      int span = random.nextBoolean() ? Math.min(64, bytes.length) : bytes.length;
      int at = random.nextInt(span - 1);
      int edge = EDGES[random.nextInt(EDGES.length)];
      switch (random.nextInt(12)) {
        case 0 -> bytes = Arrays.copyOf(bytes, at);
        case 1 -> bytes = Arrays.copyOf(bytes, Math.min(2048, bytes.length + edge));
        case 2 ->
            System.arraycopy(noise(bytes.length - at, random), 0, bytes, at, bytes.length - at);
        case 3, 4, 5 -> ByteBuffer.wrap(bytes).putShort(at & ~1, (short) edge);
        case 6, 7 -> bytes[at + 1] = (byte) edge;
        case 8, 9 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
        default -> bytes[at + 1] = (byte) random.nextInt();
      }
    }
    return bytes;
  }

  static byte[] bytesOf(ByteBuffer frame) {
    byte[] bytes = new byte[frame.limit()];
    frame.get(0, bytes);
    return bytes;
  }

  static byte[] noise(int sizeBytes, SplittableRandom random) {
    byte[] bytes = new byte[sizeBytes];
    random.nextBytes(bytes);
    return bytes;
  }
}
