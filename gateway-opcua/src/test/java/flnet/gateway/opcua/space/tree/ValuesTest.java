package flnet.gateway.opcua.space.tree;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.opcua.space.model.Names;
import flnet.gateway.opcua.space.model.Refusal;
import flnet.gateway.opcua.space.model.UaType;
import flnet.gateway.opcua.space.model.Values;
import java.math.BigInteger;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValuesTest {
  @ParameterizedTest
  @CsvSource({
    "GOOD, 0x00000000",
    "STOPPED, 0x40900000",
    "DEVICE_FAILURE, 0x808B0000",
    "NO_COMMUNICATION, 0x80310000",
    "WAITING_FOR_DATA, 0x80320000",
    "CONFIGURATION_ERROR, 0x80890000"
  })
  void followsTheQualityTable(Quality quality, long status) {
    assertThat(Values.of(new Variant(1), quality, 0).statusCode().value()).isEqualTo(status);
  }

  @Test
  void keepsTheSourceTime() {
    Instant time = Instant.parse("2026-03-01T12:00:00.123Z");

    assertThat(
            Values.bad(Quality.NO_COMMUNICATION, time.toEpochMilli()).sourceTime().getJavaInstant())
        .isEqualTo(time);
  }

  @Test
  void onlyTwoStatusesLeaveTheOutcomeUnknown() {
    Map<Reason, Long> statuses = new EnumMap<>(Reason.class);
    for (Reason reason : Reason.values()) {
      statuses.put(reason, Refusal.of(new FlnetException(reason, "")).status().value());
    }

    assertThat(statuses.remove(Reason.NO_ANSWER)).isEqualTo(StatusCodes.Bad_Timeout);
    assertThat(statuses.remove(Reason.BAD_RESPONSE)).isEqualTo(StatusCodes.Bad_UnknownResponse);
    assertThat(statuses.values())
        .doesNotContain(0L, StatusCodes.Bad_Timeout, StatusCodes.Bad_UnknownResponse);
  }

  @Test
  void keepsTheTopBitOfUnsignedTypes() {
    assertThat(UaType.UINT16.convert(65_535)).hasToString("65535");
    assertThat(UaType.UINT32.convert(4_294_967_295L)).hasToString("4294967295");
    assertThat(UaType.UINT64.convert(new BigInteger("18446744073709551615")))
        .hasToString("18446744073709551615");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-1", "+1", "01", "512", "1.0", "0x1", "１", "99999999999"})
  void aWordHasOneSpelling(String name) {
    assertThat(Names.number(name, 511)).isEqualTo(-1);
  }

  @ParameterizedTest
  @CsvSource({"kN, 4338743", "mm, 5066068", "°C, 4408652", "個, -1"})
  void givesKnownUnitsTheirCode(String symbol, int code) {
    assertThat(Units.of(symbol).getUnitId()).isEqualTo(code);
    assertThat(Units.of(symbol).getDisplayName().text()).isEqualTo(symbol);
  }
}
