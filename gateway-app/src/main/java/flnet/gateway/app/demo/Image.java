package flnet.gateway.app.demo;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.Words;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** A machine's words as one scan leaves them. Values of two words go low word first. */
final class Image {
  private final List<CyclicWrite> writes = new ArrayList<>();

  /** Whether a program may rely on these words of another node. */
  static boolean isGood(Snapshot inputs, Area area, int word, int sizeWords) {
    return inputs.quality(area, word, sizeWords) == Quality.GOOD;
  }

  /**
   * Returns the first of the gateway's words in area 2, from which the machines take their
   * setpoints. That is 2048, as in the manual, unless only 1024 is sent, as by a configuration from
   * an earlier manual.
   */
  static int setpointsWord(Snapshot inputs) {
    return !isGood(inputs, Area.TWO, 2048, 1) && isGood(inputs, Area.TWO, 1024, 1) ? 1024 : 2048;
  }

  static int int32(Snapshot inputs, int word) {
    return Short.toUnsignedInt(inputs.word(Area.TWO, word)) | inputs.word(Area.TWO, word + 1) << 16;
  }

  Image bit(int word, int bit, boolean value) {
    writes.add(CyclicWrite.bit(Area.ONE, word, bit, value));
    return this;
  }

  Image int16(int word, long value) {
    writes.add(CyclicWrite.words(Area.TWO, word, (short) value));
    return this;
  }

  Image int32(int word, int value) {
    return int16(word, value).int16(word + 1, value >> 16);
  }

  Image float32(int word, double value) {
    return int32(word, Float.floatToIntBits((float) value));
  }

  Image text(int word, String text) {
    writes.add(
        CyclicWrite.words(
            Area.TWO, word, Words.fromBytes(text.getBytes(StandardCharsets.US_ASCII))));
    return this;
  }

  List<CyclicWrite> writes() {
    return writes;
  }
}
