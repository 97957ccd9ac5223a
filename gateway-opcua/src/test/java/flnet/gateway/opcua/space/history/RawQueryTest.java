package flnet.gateway.opcua.space.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The expected values are those of table 1 in OPC 10000-11 (Part 11), whose history has values at
 * 5:00, 5:02, 5:03, 5:05 and 5:06. Times are written as minutes after 5:00, and a bound that is
 * missing as x and its time.
 */
class RawQueryTest {
  private static final Listed HISTORY = Listed.of("0=1 120=1 180=1 300=1 360=1");

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
      # start, end, count, with bounds, without
      0,   5,   0, 0 2 3 5,          0 2 3
      1,   4,   0, 0 2 3 5,          2 3
      5,   0,   0, 5 3 2 0,          5 3 2
      4,   1,   0, 5 3 2 0,          3 2
      -1,  5,   0, x-1 0 2 3 5,      0 2 3
      1,   7,   0, 0 2 3 5 6 x7,     2 3 5 6
      0,   5,   3, 0 2 3,            0 2 3
      1,   4,   3, 0 2 3,            2 3
      5,   0,   3, 5 3 2,            5 3 2
      4,   1,   3, 5 3 2,            3 2
      -1,  5,   3, x-1 0 2,          0 2 3
      1,   7,   3, 0 2 3,            2 3 5
      0,    ,   3, 0 2 3,            0 2 3
      0,    ,   6, 0 2 3 5 6 x6.02,  0 2 3 5 6
      7,    ,   6, 6 x6.02,          ''
       ,   6,   3, 6 5 3,            6 5 3
       ,   6,   6, 6 5 3 2 0 x-0.02, 6 5 3 2 0
       ,   -12, 6, 0 x-0.02,         ''
      -12, -12, 0, x-12 0,           ''
      -12, -12, 1, x-12,             ''
      -12, -12, 2, x-12 0,           ''
      0,   0,   0, 0 2,              0
      0,   0,   1, 0,                0
      1,   1,   0, 0 2,              ''
      1,   1,   1, 0,                ''
      """)
  void givesWhatPart11sTableHas(
      Integer start, Integer end, int count, String withBounds, String without) {
    assertThat(answers(start, end, count, true, 1000).get(0)).isEqualTo(withBounds);
    assertThat(answers(start, end, count, false, 1000).get(0)).isEqualTo(without);
  }

  @Test
  void howeverItIsCutIntoAnswersItGivesEachValueOnce() {
    for (int start = -1; start <= 7; start++) {
      for (int end = -1; end <= 7; end++) {
        for (boolean bounds : List.of(true, false)) {
          String whole = answers(start, end, 0, bounds, 1000).get(0);
          assertThat(String.join(" ", answers(start, end, 2, bounds, 1000))).isEqualTo(whole);
          assertThat(String.join(" ", answers(start, end, 0, bounds, 30))).isEqualTo(whole);
        }
      }
    }
  }

  @Test
  void withOnlyOneTimeTheCountIsForAllAnswersTogether() {
    assertThat(answers(null, 6, 3, false, 60)).containsExactly("6 5", "3");
  }

  @Test
  void theLatestTimeThatAClientCanNameDoesNotWrapRound() {
    RawQuery query =
        new RawQuery("", Domain.of(time(6), new DateTime(Long.MAX_VALUE), uint(0)), true);

    assertThat(
            Listed.answers(1000, page -> query.answer(HISTORY, page))
                .get(0)
                .get(1)
                .sourceTime()
                .getUtcTime())
        .isPositive();
  }

  @Test
  void oneOfTheThreeLimitsIsNotEnough() {
    assertThatThrownBy(() -> answers(0, null, 0, false, 1000)).hasMessageContaining("at least two");
    assertThatThrownBy(() -> answers(null, null, 5, false, 1000))
        .hasMessageContaining("at least two");
  }

  private static List<String> answers(
      Integer start, Integer end, int count, boolean bounds, long bytes) {
    RawQuery query = new RawQuery("", Domain.of(time(start), time(end), uint(count)), bounds);
    return Listed.answers(bytes, page -> query.answer(HISTORY, page)).stream()
        .map(values -> values.stream().map(RawQueryTest::words).collect(Collectors.joining(" ")))
        .toList();
  }

  private static DateTime time(Integer minutes) {
    return minutes == null ? DateTime.MIN_VALUE : Listed.time(60.0 * minutes);
  }

  private static String words(DataValue value) {
    return (value.statusCode().value() == StatusCodes.Bad_BoundNotFound ? "x" : "")
        + BigDecimal.valueOf(Listed.seconds(value) / 60)
            .setScale(2, RoundingMode.HALF_UP)
            .stripTrailingZeros()
            .toPlainString();
  }
}
