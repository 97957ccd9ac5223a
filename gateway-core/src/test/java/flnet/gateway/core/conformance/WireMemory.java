package flnet.gateway.core.conformance;

import java.util.Arrays;

/** Common memory as the test equipment puts it together from everyone's cyclic frames. */
final class WireMemory {
  private final byte[][] areas = {new byte[2 * 512], new byte[2 * 8192]};

  WireMemory(Bench bench) {
    bench.analyze(this::take);
  }

  byte[] area1(int word, int sizeWords) {
    return Arrays.copyOfRange(areas[0], 2 * word, 2 * (word + sizeWords));
  }

  byte[] area2(int word, int sizeWords) {
    return Arrays.copyOfRange(areas[1], 2 * word, 2 * (word + sizeWords));
  }

  /** A word of area 2. */
  int word(int word) {
    return Data.asWords(area2(word, 1))[0] & 0xFFFF;
  }

  private void take(Packet packet) {
    if (packet.code() != Packet.CYCLIC) {
      return;
    }
    byte[] data = packet.data();
    int before = 1024 * (packet.get(Field.CBN) - 1);
    int size1 = 2 * packet.get(Field.C_SZ1);
    int inArea1 = Math.max(0, Math.min(data.length, size1 - before));
    if (inArea1 > 0) {
      System.arraycopy(data, 0, areas[0], 2 * packet.get(Field.C_AD1) + before, inArea1);
    }
    if (inArea1 < data.length) {
      System.arraycopy(
          data,
          inArea1,
          areas[1],
          2 * packet.get(Field.C_AD2) + before + inArea1 - size1,
          data.length - inArea1);
    }
  }
}
