package flnet.gateway.opcua.milo.encoding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.Unpooled;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.UaSerializationException;
import org.eclipse.milo.opcua.stack.core.encoding.DataTypeCodec;
import org.eclipse.milo.opcua.stack.core.encoding.DefaultEncodingContext;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.Matrix;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.LiteralOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The bytes are written out from the tables of Part 6, 5.2. Each case is the body of a
 * LiteralOperand, which is one Variant.
 */
class BoundedDecoderTest {
  /** 4,000,000 as an Int32. */
  private static final String HUGE = "00093d00";

  private long claimedBytes;

  static Stream<Arguments> lies() {
    return Stream.of(
        Arguments.of("60 nested arrays of Variants", ("98" + HUGE).repeat(60)),
        Arguments.of("an array of DataValues", "97" + HUGE + "00"),
        Arguments.of("a String", "0c" + HUGE + "41"),
        Arguments.of("a ByteString", "0f" + HUGE + "41"),
        Arguments.of("an XmlElement", "10" + HUGE + "41"),
        Arguments.of("a NodeId's name", "11" + "030000" + HUGE),
        Arguments.of("an ExtensionObject's body", "16" + "0000" + "01" + HUGE),
        Arguments.of("a negative length", "86" + "feffffff"),
        Arguments.of("Variants nested 60 deep, honestly", "9801000000".repeat(60) + "00"),
        Arguments.of("DataValues nested 60 deep", "1701".repeat(60) + "00"),
        Arguments.of("DiagnosticInfos nested 60 deep", "19" + "40".repeat(60) + "00"),
        Arguments.of("a type that does not exist", "bf" + "01000000" + "00"),
        Arguments.of("nothing", ""));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("lies")
  void refusesBeforeItAllocates(String what, String hex) {
    assertRefused(StatusCodes.Bad_DecodingError, new LiteralOperand.Codec(), hex);
    assertThat(claimedBytes).isLessThan(10_000);
  }

  @Test
  void holdsTheArraysOfAStructureAndTheDimensionsOfAMatrixToo() {
    assertRefused(StatusCodes.Bad_DecodingError, new EventFilter.Codec(), HUGE + "00".repeat(100));
    assertRefused(
        StatusCodes.Bad_DecodingError,
        new SimpleAttributeOperand.Codec(),
        "0000" + HUGE + "00".repeat(100));
    assertRefused(
        StatusCodes.Bad_DecodingError, new LiteralOperand.Codec(), "c6" + "00000000" + HUGE);
  }

  @Test
  void takesLargeNumbersForNumbersAndAMatrixAtTheVeryEnd() {
    assertThat(literal("06" + HUGE)).isEqualTo(4_000_000);
    assertThat(literal("86" + "02000000" + HUGE + HUGE))
        .isEqualTo(new Integer[] {4_000_000, 4_000_000});
    assertThat(literal("c3" + "06000000" + "010203040506" + "02000000" + "02000000" + "03000000"))
        .isInstanceOf(Matrix.class);
    assertThat(
            ((MonitoredItemCreateRequest)
                    decode(
                        new MonitoredItemCreateRequest.Codec(),
                        "0000"
                            + "0d000000"
                            + "ffffffff"
                            + "0000ffffffff"
                            + HUGE
                            + "01000000"
                            + "0000000000000000"
                            + "000000"
                            + "01000000"
                            + "01"))
                .getMonitoringMode())
        .isNull();
  }

  @Test
  void claimsTheMemoryOfAnHonestArrayAndBoundsItsLength() {
    literal("97" + "e8030000" + "00".repeat(1000));
    assertThat(claimedBytes).isGreaterThan(1000 * 44);

    assertRefused(
        StatusCodes.Bad_EncodingLimitsExceeded,
        new LiteralOperand.Codec(),
        "97" + "e9030000" + "00".repeat(1001));
  }

  @Test
  void aLongIndexRangeBecomesAShortInvalidOne() {
    String range = "0,".repeat(499) + "00";
    ReadValueId read =
        (ReadValueId)
            decode(
                new ReadValueId.Codec(),
                "0000"
                    + "0d000000"
                    + "e8030000"
                    + HexFormat.of().formatHex(range.getBytes(StandardCharsets.US_ASCII))
                    + "0000ffffffff");

    assertThatThrownBy(() -> NumericRange.parse(read.getIndexRange()))
        .isInstanceOf(UaException.class);
  }

  @Test
  void theStructureInsideAnExtensionObjectIsBoundedToo() {
    ExtensionObject operand =
        ExtensionObject.of(
            ByteString.of(HexFormat.of().parseHex(("98" + HUGE).repeat(60))),
            NodeIds.LiteralOperand_Encoding_DefaultBinary);

    assertThatThrownBy(() -> operand.decode(Codecs.forStructures(DefaultEncodingContext.INSTANCE)))
        .hasMessageContaining("295 bytes left");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0c", "0f"})
  void aStringOrByteStringHasOneMebibyte(String type) {
    String mebibyte = "41".repeat(1 << 20);

    assertThat(literal(type + "00001000" + mebibyte)).isNotNull();
    assertRefused(
        StatusCodes.Bad_EncodingLimitsExceeded,
        new LiteralOperand.Codec(),
        type + "01001000" + mebibyte + "41");
  }

  @Test
  void valuesLie16Deep() {
    assertThat(literal("9801000000".repeat(15) + "00")).isNotNull();
    assertRefused(
        StatusCodes.Bad_DecodingError, new LiteralOperand.Codec(), "9801000000".repeat(16) + "00");
  }

  @ParameterizedTest
  @CsvSource({"40000000, 64, true", "41000000, 65, false"})
  void anIndexRangeHas64Characters(String lengthHex, int length, boolean kept) {
    ReadValueId read =
        (ReadValueId)
            decode(
                new ReadValueId.Codec(),
                "0000" + "0d000000" + lengthHex + "30".repeat(length) + "0000ffffffff");

    assertThat(read.getIndexRange().equals("0".repeat(length))).isEqualTo(kept);
  }

  private void assertRefused(long status, DataTypeCodec codec, String hex) {
    assertThatThrownBy(() -> decode(codec, hex))
        .isInstanceOfSatisfying(
            UaSerializationException.class,
            e -> assertThat(e.getStatusCode()).isEqualTo(new StatusCode(status)));
  }

  private Object literal(String hex) {
    return ((LiteralOperand) decode(new LiteralOperand.Codec(), hex)).getValue().value();
  }

  private Object decode(DataTypeCodec codec, String hex) {
    return new BoundedDecoder(
            DefaultEncodingContext.INSTANCE,
            Unpooled.wrappedBuffer(HexFormat.of().parseHex(hex)),
            1000,
            bytes -> claimedBytes += bytes)
        .read(codec);
  }
}
