package flnet.gateway.core.tag.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagException.Reason;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.tag.Write;
import flnet.gateway.core.tag.output.Output;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.Words;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Properties of the codec over values drawn from a fixed seed. */
class CodecPropertyTest {
  private static final int TRIES = 500;

  private final Random random = new Random(1480);

  @ParameterizedTest
  @CsvSource({
    "UINT16, 0, 65535",
    "INT16, -32768, 32767",
    "UINT32, 0, 4294967295",
    "INT32, -2147483648, 2147483647",
    "UINT64, 0, 18446744073709551615",
    "INT64, -9223372036854775808, 9223372036854775807",
    "BCD16, 0, 9999",
    "BCD32, 0, 99999999"
  })
  void anIntegerComesBackExactlyOrIsRefused(TagType type, BigInteger min, BigInteger max) {
    for (int i = 0; i < TRIES; i++) {
      Tag tag = CodecTest.tag(anyOrder(Format.of(type))).build();
      BigInteger distance = new BigInteger(random.nextInt(i % 2 == 0 ? 3 : 70), random);
      BigInteger value =
          (random.nextBoolean() ? min : max)
              .add(random.nextBoolean() ? distance : distance.negate());
      if (value.compareTo(min) >= 0 && value.compareTo(max) <= 0) {
        assertThat(roundTrip(tag, value)).hasToString(value.toString());
      } else {
        CodecTest.assertRefused(tag, Write.WHOLE, value, Reason.OUT_OF_RANGE);
      }
    }
  }

  @Test
  void everyFiniteFloatComesBackExactly() {
    for (int i = 0; i < TRIES; i++) {
      float single = Float.intBitsToFloat(random.nextInt());
      double wide = Double.longBitsToDouble(random.nextLong());
      if (Float.isFinite(single) && Double.isFinite(wide)) {
        assertThat(roundTrip(CodecTest.tag(anyOrder(Format.of(TagType.FLOAT32))).build(), single))
            .isEqualTo(single);
        assertThat(roundTrip(CodecTest.tag(anyOrder(Format.of(TagType.FLOAT64))).build(), wide))
            .isEqualTo(wide);
      }
    }
  }

  @Test
  void aScaledValueGoesToTheNearestStepAndStaysThere() {
    double[] scales = {0.1, 0.01, 0.001, 0.25, 3, -0.1, 100.0 / 4095};
    for (int i = 0; i < TRIES; i++) {
      double scale = scales[random.nextInt(scales.length)];
      double offset = random.nextInt(-4000, 4000) / 10.0;
      Tag tag = CodecTest.tag(Format.of(TagType.INT16).withScaling(scale, offset)).build();
      double value = random.nextDouble(-32_768, 32_767) * scale + offset;

      double stored = (Double) roundTrip(tag, value);

      assertThat(stored).isCloseTo(value, within(Math.abs(scale) * 0.500_001));
      assertThat(roundTrip(tag, stored)).isEqualTo(stored);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"windows-31j", "UTF-8", "EUC-JP", "UTF-16LE"})
  void textComesBackWholeOrIsRefused(Charset charset) {
    String alphabet = "Az0 ｱﾝあ漢表ソ";
    for (int i = 0; i < TRIES; i++) {
      int length = random.nextInt(1, 12);
      Tag tag =
          CodecTest.tag(
                  anyOrder(
                      new Format(
                          TagType.STRING,
                          0,
                          length,
                          charset,
                          Format.Order.LOW_FIRST,
                          Format.Order.LOW_FIRST,
                          null)))
              .build();
      StringBuilder text = new StringBuilder();
      random
          .ints(random.nextInt(7), 0, alphabet.length())
          .forEach(at -> text.append(alphabet.charAt(at)));
      if (text.toString().getBytes(charset).length <= length) {
        assertThat(roundTrip(tag, text.toString()))
            .as("%s", tag.format())
            .isEqualTo(text.toString());
      } else {
        CodecTest.assertRefused(tag, Write.WHOLE, text.toString(), Reason.OUT_OF_RANGE);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"BOOL", "UINT16", "INT32", "UINT64"})
  void writingPartOfAnArrayChangesNothingElse(TagType type) {
    for (int i = 0; i < TRIES; i++) {
      int count = random.nextInt(1, 40);
      int bit = type == TagType.BOOL ? random.nextInt(16) : 0;
      Tag tag =
          Tag.builder(
                  "T",
                  new Address.Cyclic(Area.TWO, 0, bit),
                  anyOrder(Format.of(type).withCount(count)))
              .build();
      byte[] memory = anyMemory(tag);
      List<?> before = (List<?>) Decoder.decode(tag, memory);
      int from = random.nextInt(count);
      int to = random.nextInt(from, count) + 1;
      List<?> part = ((List<?>) Decoder.decode(tag, anyMemory(tag))).subList(from, to);

      byte[] changed = apply(memory, Output.encode(tag, from, part));

      List<Object> expected = new ArrayList<>(before);
      expected.subList(from, to).clear();
      expected.addAll(from, part);
      assertThat(Decoder.decode(tag, changed)).isEqualTo(expected);
      assertThat(apply(changed, Output.encode(tag, Write.WHOLE, before))).isEqualTo(memory);
    }
  }

  @ParameterizedTest
  @EnumSource
  void anyMemoryGivesAValueOrAReason(TagType type) {
    for (int i = 0; i < TRIES; i++) {
      Format format =
          type == TagType.STRING ? Format.string(random.nextInt(1, 9)) : Format.of(type);
      Address.Space space = Address.Space.values()[random.nextInt(2)];
      Tag tag =
          Tag.builder(
                  "T",
                  new Address.Block(1, space, 0),
                  anyOrder(format.withCount(random.nextInt(4))))
              .build();

      Reading reading = Reading.decode(tag, anyMemory(tag), Quality.GOOD, 0);

      assertThat(reading.value() != null)
          .isEqualTo(reading.quality() == Quality.GOOD)
          .isEqualTo(reading.failure() == null);
    }
  }

  private Format anyOrder(Format format) {
    return random.nextBoolean() ? format : CodecTest.highFirst(format);
  }

  private byte[] anyMemory(Tag tag) {
    byte[] memory = new byte[tag.size() * tag.address().unitBytes()];
    random.nextBytes(memory);
    return memory;
  }

  private Object roundTrip(Tag tag, Object value) {
    return Decoder.decode(tag, apply(anyMemory(tag), Output.encode(tag, Write.WHOLE, value)));
  }

  private static byte[] apply(byte[] memory, CyclicWrite write) {
    short[] words = Words.fromBytes(memory);
    for (int i = 0; i < write.masks().length; i++) {
      int at = write.word() + i;
      words[at] =
          (short) ((words[at] & ~write.masks()[i]) | (write.values()[i] & write.masks()[i]));
    }
    return Words.toBytes(words);
  }
}
