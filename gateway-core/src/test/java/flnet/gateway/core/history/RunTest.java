package flnet.gateway.core.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.TagType;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

class RunTest {
  @Test
  void aRunHasTheBytesThatTheFormatStates() {
    RunWriter run = new RunWriter();
    run.add(new Sample(1000, Quality.GOOD, TagType.INT16, -1));
    run.add(new Sample(3000, Quality.GOOD, TagType.INT16, 99));
    run.add(Sample.gap(3001));
    run.add(new Sample(4001, Quality.STOPPED, TagType.STRING, "é"));

    // Each group is a sample's head, its kind if that has changed, and its value.
    assertThat(HexFormat.of().formatHex(run.sealed(), 0, run.sizeBytes()))
        .isEqualTo("0a1101 10c801 0e00 0a5a02c3a9".replace(" ", ""));
  }

  @Test
  void anySamplesComeBackAsTheyWere() {
    Random random = new Random(1);
    for (int round = 0; round < 300; round++) {
      List<Sample> samples = anySamples(random);
      assertThat(RunReader.samples(sealed(samples))).isEqualTo(samples);
    }
  }

  @Test
  void aChangedByteIsFoundAndNonsenseWithItsChecksumGivesNoOtherFailure() {
    Random random = new Random(2);
    for (int round = 0; round < 2000; round++) {
      byte[] run = sealed(anySamples(random));
      int end = run.length - Integer.BYTES;
      run[random.nextInt(end)] ^= (byte) (1 + random.nextInt(255));
      assertThatThrownBy(() -> RunReader.samples(run)).isInstanceOf(HistoryException.class);

      CRC32 crc = new CRC32();
      crc.update(run, 0, end);
      ByteBuffer.wrap(run).putInt(end, (int) crc.getValue());
      try {
        assertThat(RunReader.samples(run)).isNotEmpty();
      } catch (HistoryException e) {
        assertThat(e.isDamage()).isTrue();
      }
    }
  }

  @Test
  void everyTypeAndEveryQualityThatAReadingCanHaveHasItsNumber() {
    assertThat(RunWriter.TYPES).containsExactlyInAnyOrder(TagType.values());
    assertThat(RunWriter.QUALITIES).contains(Quality.values());
  }

  private static byte[] sealed(List<Sample> samples) {
    RunWriter run = new RunWriter();
    samples.forEach(run::add);
    return run.sealed();
  }

  private static List<Sample> anySamples(Random random) {
    List<Sample> samples = new ArrayList<>();
    for (int left = 1 + random.nextInt(20); left > 0; left--) {
      long micros = random.nextLong(1L << 40) * (random.nextBoolean() ? 1000 : 1);
      Quality quality =
          RunWriter.QUALITIES.get(
              random.nextInt(random.nextBoolean() ? 2 : RunWriter.QUALITIES.size()));
      TagType type = TagType.values()[random.nextInt(TagType.values().length)];
      Object value =
          random.nextInt(4) == 0
              ? List.of(anyValue(type, random), anyValue(type, random))
              : anyValue(type, random);
      samples.add(
          quality != null && quality.hasValue()
              ? new Sample(micros, quality, type, value)
              : new Sample(micros, quality, null, null));
    }
    return samples;
  }

  private static Object anyValue(TagType type, Random random) {
    long bits =
        List.of(0L, -1L, Long.MIN_VALUE, Long.MAX_VALUE, random.nextLong(), random.nextLong())
            .get(random.nextInt(6));
    return switch (type) {
      case BOOL -> bits < 0;
      case UINT16, BCD16 -> (int) bits & 0xFFFF;
      case INT16 -> (int) (short) bits;
      case INT32, BCD32 -> (int) bits;
      case UINT32 -> bits & 0xFFFFFFFFL;
      case INT64 -> bits;
      case UINT64 -> new BigInteger(Long.toUnsignedString(bits));
      case FLOAT32 -> Float.intBitsToFloat((int) bits);
      case FLOAT64 -> Double.longBitsToDouble(bits);
      case STRING -> bits == 0 ? "" : "品番" + bits;
    };
  }
}
