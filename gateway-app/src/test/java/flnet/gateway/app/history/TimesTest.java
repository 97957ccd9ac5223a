package flnet.gateway.app.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
  private static final Clock TOKYO =
      Clock.fixed(Instant.parse("2026-12-24T12:00:00Z"), ZoneId.of("Asia/Tokyo"));

  @ParameterizedTest
  @CsvSource({
    "2026-12-24, 2026-12-23T15:00:00Z",
    "2026/1/2 9:30, 2026-01-02T00:30:00Z",
    "２０２６－１２－２４　０９：００, 2026-12-24T00:00:00Z",
    "2026-12-24T08:30:00.123456+01:00, 2026-12-24T07:30:00.123456Z",
    "2026-12-24T08:30:00Z, 2026-12-24T08:30:00Z",
    "90m, 2026-12-24T10:30:00Z",
    "2d ago, 2026-12-22T12:00:00Z",
    "now, 2026-12-24T12:00:00Z"
  })
  void readsATimeInTheMachinesZoneUnlessItHasItsOwn(String text, Instant expected) {
    assertThat(Times.parse("--from", text, TOKYO)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "12/01/2026", "2026-02-30", "2026-12-24 25:00", "2026-12-24T08:30+99:00", "5"})
  void refusesWhatItWouldHaveToGuess(String text) {
    assertThatThrownBy(() -> Times.parse("--to", text, TOKYO))
        .hasMessageContainingAll("--to", "Write the year first");
  }
}
