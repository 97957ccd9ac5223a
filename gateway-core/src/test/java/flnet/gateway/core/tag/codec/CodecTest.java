package flnet.gateway.core.tag.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Format.Order;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagException;
import flnet.gateway.core.tag.TagException.Reason;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.tag.Write;
import flnet.gateway.core.tag.output.Output;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.Words;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

public class CodecTest {
  private static final Address WORD_0 = new Address.Cyclic(Area.TWO, 0, 0);

  /** Each word is written as a PLC's monitor shows it. */
  static Stream<Arguments> layouts() {
    return Stream.of(
        arguments(Format.of(TagType.UINT16), 65_534, "FFFE"),
        arguments(Format.of(TagType.INT16), -2, "FFFE"),
        arguments(Format.of(TagType.INT32), 0x12345678, "5678 1234"),
        arguments(highFirst(Format.of(TagType.INT32)), 0x12345678, "1234 5678"),
        arguments(Format.of(TagType.UINT32), 4_294_967_294L, "FFFE FFFF"),
        arguments(Format.of(TagType.INT64), 0x0102030405060708L, "0708 0506 0304 0102"),
        arguments(highFirst(Format.of(TagType.INT64)), 0x0102030405060708L, "0102 0304 0506 0708"),
        arguments(
            Format.of(TagType.UINT64),
            new BigInteger("18446744073709551614"),
            "FFFE FFFF FFFF FFFF"),
        arguments(Format.of(TagType.FLOAT32), 1.5f, "0000 3FC0"),
        arguments(Format.of(TagType.FLOAT64), -2.5, "0000 0000 0000 C004"),
        arguments(Format.of(TagType.BCD16), 1234, "1234"),
        arguments(Format.of(TagType.BCD32), 98_765_432, "5432 9876"),
        arguments(Format.string(5), "ABC", "4241 0043 0000"),
        arguments(highFirst(Format.string(3)), "ABC", "4142 4300"),
        arguments(Format.string(4), "あ①", "A082 4087"),
        arguments(Format.string(3).withCount(2), List.of("ABC", "D"), "4241 0043 0044 0000"),
        arguments(Format.of(TagType.BOOL).withCount(3), List.of(true, false, true), "0005"),
        arguments(Format.of(TagType.INT16).withScaling(0.1, 0), 0.3, "0003"),
        arguments(Format.of(TagType.INT16).withScaling(-0.1, 0), 0.0, "0000"),
        arguments(Format.of(TagType.UINT16).withScaling(0.5, -40), -35.0, "000A"),
        arguments(Format.of(TagType.FLOAT32).withScaling(2, 1), 4.0, "0000 3FC0"));
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void laysValuesOutInWords(Format format, Object value, String shown) {
    Tag tag = tag(format).build();

    assertThat(Decoder.decode(tag, bytes(shown))).isEqualTo(value);
    assertThat(Words.toBytes(Output.encode(tag, Write.WHOLE, value).values()))
        .isEqualTo(bytes(shown));
  }

  static Stream<Arguments> refusals() {
    Format pair = Format.of(TagType.INT16).withCount(2);
    return Stream.of(
        arguments(Format.of(TagType.INT32), 1.5, Reason.OUT_OF_RANGE),
        arguments(Format.of(TagType.INT64), 0x1p63, Reason.OUT_OF_RANGE),
        arguments(Format.of(TagType.FLOAT32), 1e39, Reason.OUT_OF_RANGE),
        arguments(Format.of(TagType.FLOAT64), Double.NaN, Reason.OUT_OF_RANGE),
        arguments(Format.of(TagType.INT16).withScaling(0.1, 0), 3276.8, Reason.OUT_OF_RANGE),
        arguments(Format.string(3), "ああ", Reason.OUT_OF_RANGE),
        arguments(Format.string(8), "한", Reason.OUT_OF_RANGE),
        arguments(Format.string(8), "a\0b", Reason.OUT_OF_RANGE),
        arguments(pair, List.of(1, 2, 3), Reason.OUT_OF_RANGE),
        arguments(pair, List.of(1, 40_000), Reason.OUT_OF_RANGE),
        arguments(pair, 1, Reason.TYPE_MISMATCH),
        arguments(Format.of(TagType.INT16), List.of(1), Reason.TYPE_MISMATCH),
        arguments(Format.of(TagType.INT16), "1", Reason.TYPE_MISMATCH),
        arguments(Format.of(TagType.BOOL), 1, Reason.TYPE_MISMATCH),
        arguments(Format.string(8), 1, Reason.TYPE_MISMATCH));
  }

  @ParameterizedTest
  @MethodSource("refusals")
  void refusesWhatDoesNotFit(Format format, Object value, Reason reason) {
    assertRefused(tag(format).build(), Write.WHOLE, value, reason);
  }

  @Test
  void refusesIndexesOutsideTheArray() {
    Tag pair = tag(Format.of(TagType.INT16).withCount(2)).build();
    assertRefused(pair, 1, List.of(1, 2), Reason.BAD_INDEX);
    assertRefused(pair, Integer.MAX_VALUE, List.of(1), Reason.BAD_INDEX);
    assertRefused(tag(Format.of(TagType.INT16)).build(), 0, List.of(1), Reason.BAD_INDEX);
  }

  @Test
  void aRangeIncludesItsEndsAndAlsoBindsTheRoundedValue() {
    Tag single = tag(Format.of(TagType.FLOAT32)).range(0, 0.1).build();
    assertThat(Output.encode(single, Write.WHOLE, 0.1f).values()).containsExactly(0xCCCD, 0x3DCC);
    assertRefused(single, Write.WHOLE, 0.11f, Reason.OUT_OF_RANGE);

    Tag stepped = tag(Format.of(TagType.INT16).withScaling(10, 0)).range(0, 26).build();
    assertThat(Output.encode(stepped, Write.WHOLE, 24).values()).containsExactly(2);
    assertRefused(stepped, Write.WHOLE, 26, Reason.OUT_OF_RANGE);
  }

  @Test
  void bitsCrossWordsAndLeaveTheirNeighboursAlone() {
    Tag bits =
        Tag.builder(
                "Bits", new Address.Cyclic(Area.ONE, 4, 14), Format.of(TagType.BOOL).withCount(4))
            .build();

    CyclicWrite whole = Output.encode(bits, Write.WHOLE, List.of(false, true, true, false));
    CyclicWrite last = Output.encode(bits, 3, List.of(true));

    assertThat(whole.masks()).containsExactly(0xC000, 0x0003);
    assertThat(whole.values()).containsExactly(0x8000, 0x0001);
    assertThat(last.word()).isEqualTo(5);
    assertThat(last.masks()).containsExactly(0x0002);
  }

  @Test
  void aNulEndsAStringEvenAfterHalfACharacter() {
    Tag text = tag(Format.string(6)).build();
    assertThat(Decoder.decode(text, bytes("0041 4342 4544"))).isEqualTo("A");
    assertThat((String) Decoder.decode(text, bytes("8241 4300 4544"))).startsWith("A").hasSize(2);
  }

  @Test
  void wordsThatAreNotBcdGiveNoValue() {
    Reading reading =
        Reading.decode(tag(Format.of(TagType.BCD16)).build(), bytes("12A4"), Quality.GOOD, 0);

    assertThat(reading.value()).isNull();
    assertThat(reading.quality()).isEqualTo(Quality.CONFIGURATION_ERROR);
    assertThat(reading.failure()).hasMessageContaining("0x12A4 is not BCD");
  }

  public static Format highFirst(Format format) {
    return new Format(
        format.type(),
        format.count(),
        format.lengthBytes(),
        format.charset(),
        Order.HIGH_FIRST,
        Order.HIGH_FIRST,
        format.scaling());
  }

  static Tag.Builder tag(Format format) {
    return Tag.builder("T", WORD_0, format);
  }

  static void assertRefused(Tag tag, int firstIndex, Object value, Reason reason) {
    assertThatThrownBy(() -> Output.encode(tag, firstIndex, value), "%s in %s", value, tag.format())
        .isInstanceOfSatisfying(TagException.class, e -> assertThat(e.reason()).isEqualTo(reason));
  }

  private static byte[] bytes(String shown) {
    ByteBuffer bytes =
        ByteBuffer.allocate((shown.length() + 1) / 5 * 2).order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(shown.split(" "))
        .forEach(word -> bytes.putShort((short) Integer.parseInt(word, 16)));
    return bytes.array();
  }
}
