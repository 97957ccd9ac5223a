package flnet.gateway.opcua.space.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.structured.AggregateConfiguration;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadProcessedDetails;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A result is written as its value, or as - for Bad_NoData or ! for another Bad status. Then follow
 * ? for Uncertain, c for Calculated, i for Interpolated, p for Partial and m for MultipleValues,
 * and @ with its second if that is not its interval's start.
 */
class AggregateTest {
  private static final String HISTORIAN_2 =
      "0=gap 2=10 25=20 28=25 39=30 42=bad 48=40 52=50 72=60 77=70? 83=70 86=80 90=90";

  /**
   * The five example histories of OPC 10000-13 (Part 13), annex A, in seconds after 12:00. The
   * fourth one's bools are 0 and 1.
   */
  private static final List<String> HISTORIANS =
      List.of(
          "0=gap 10=10 20=20 30=30 40=bad 50=50 60=60 70=70? 80=80 90=90",
          HISTORIAN_2,
          HISTORIAN_2,
          "0=gap 2=1 25=0 28=1 39=1 42=bad 48=1 52=0 72=0 77=1? 83=1 86=0 90=1",
          "0=gap 2=10 25=20 28=10 39=30 42=bad 48=30 52=50 72=30 77=70? 83=70 86=80 90=70");

  private static final List<AggregateConfiguration> CONFIGURATIONS =
      List.of(
          rules(false, 100, false),
          rules(true, 100, true),
          rules(true, 50, false),
          rules(true, 100, false),
          rules(false, 100, false));

  /**
   * The results are annex A's. Interpolative has only its stepped example, since every tag is
   * stepped.
   */
  @ParameterizedTest
  @CsvSource({
    "INTERPOLATIVE, 3, 5, - 10i 10i 10i 10i 20 25i 25i 30i 30?i 40i 50i 50i 50i 50i 60i 60?i 70i 90 90?i",
    "AVERAGE, 1, 5, - - 10c - 20c - 30c - - - 50c - 60c - - - 80c - 90c -",
    "AVERAGE, 2 3, 5, 10c - - - - 22.5c - 30c - 40c 50c - - - 60c - 70c 80c 90c -",
    "AVERAGE, 5, 5, 10c - - - - 15c - 30c - 30c 50c - - - 30c - 70c 80c 70c -",
    "TIME_AVERAGE, 1, 5, - - 12.5c 17.5c 22.5c 27.5c 32.5?c 37.5?c 42.5?c 47.5?c 52.5c 57.5c 62.5?c 67.5?c 72.5?c 77.5?c 82.5c 87.5c 90?cp -",
    "TIME_AVERAGE, 2, 5, 10.652?cp 12.391c 14.565c 16.739c 18.913c 23.682c 27.045c 29.384?c 33.889?c 40?c 49.45c 52.75c 55.25c 57.75c 60.618?c 65?c 70.515?c 83.667c 96.25?cp -",
    "TIME_AVERAGE, 3, 5, 10.652?cp 12.391c 14.565c 16.739c 18.913c 23.682c 27.045c 29.384?c 33.889?c 40?c 49.45c 52.75c 55.25c 57.75c 60.618?c 65?c 70.515?c 83.667c 90?cp -",
    "TIME_AVERAGE, 5, 5, 10.652?cp 12.391c 14.565c 16.739c 18.913c 13.727c 18.182c 27.091?c 30?c 32?c 47.1c 44.5c 39.5c 34.5c 37.6?c 66.8?c 71.333?c 75.667c 70?cp -",
    "MINIMUM, 1, 16, 10cp 20c - 50c - 80p -",
    "MINIMUM, 2 3, 16, 10cp 20c 30?c 40 60?c 70cp -",
    "MINIMUM, 5, 16, 10cp 10c 30?c 30 30c 70cpm -",
    "MAXIMUM, 1, 16, 10cp 30c - 60c - 90cp -",
    "MAXIMUM, 2 3, 16, 10cp 25c 30?c 50c 60?c 90cp -",
    "MAXIMUM, 5, 16, 10cp 20c 30?c 50c 30c 80cp -",
    "COUNT, 1, 16, 1cp 2c ! 2c 0?c 2cp -",
    "COUNT, 2 4 5, 16, 1cp 2c 1?c 2c 1?c 3cp -",
    "COUNT, 3, 16, 1cp 2c 1c 2c 1c 3cp -",
    "START, 1, 16, 10p@10 20@20 !@40 50@50 70?@70 80p -",
    "START, 2 3, 16, 10p@2 20@25 30@39 40 60@72 70p@83 -",
    "START, 5, 16, 10p@2 20@25 30@39 30 30@72 70p@83 -",
    "END, 1, 16, 10p@10 30@30 !@40 60@60 70?@70 90p@90 -",
    "END, 2 3, 16, 10p@2 25@28 !@42 50@52 70?@77 90p@90 -",
    "END, 5, 16, 10p@2 10@28 !@42 50@52 70?@77 70p@90 -"
  })
  void givesWhatPart13sExamplesHave(
      Aggregate aggregate, String historians, int seconds, String expected) {
    for (String number : historians.split(" ", -1)) {
      int index = Integer.parseInt(number) - 1;
      assertThat(
              results(
                  aggregate,
                  Listed.of(HISTORIANS.get(index)),
                  0,
                  100,
                  seconds,
                  CONFIGURATIONS.get(index)))
          .as("historian %s", number)
          .isEqualTo(expected);
    }
  }

  /**
   * Part 13 has no example of a gap, nor of a last value that is known to hold. These results are
   * worked out by its rules.
   */
  @ParameterizedTest
  @CsvSource({
    "INTERPOLATIVE, 10 20i - 50 50i",
    "TIME_AVERAGE, 17.5c 20?cp - 50c 50c",
    "TIME_AVERAGE2, 15c 20?cp - 50c 50c",
    "COUNT, 2c 0cp - 1c 0c",
    "MAXIMUM, 20c - - 50 -"
  })
  void noResultReachesAcrossAGap(Aggregate aggregate, String expected) {
    Listed history = Listed.of("0=10 5=20 15=gap 30=50").knownUntil(60);

    assertThat(results(aggregate, history, 0, 50, 10, CONFIGURATIONS.get(0))).isEqualTo(expected);
  }

  @Test
  void theTrueMeanOfABitIsTheShareOfTimeThatItWasSet() {
    Listed history = Listed.of("0=0 4=1 4.5=0 12=1 13=bad 18=1").knownUntil(20);

    assertThat(results(Aggregate.TIME_AVERAGE2, history, 0, 20, 10, CONFIGURATIONS.get(0)))
        .isEqualTo("0.05c 0.6?c");
  }

  @Test
  void backwardsAnIntervalHoldsItsLaterEnd() {
    Listed history = Listed.of(HISTORIANS.get(0));

    assertThat(results(Aggregate.AVERAGE, history, 30, 0, 10, CONFIGURATIONS.get(0)))
        .isEqualTo("30c 20c 10c");
  }

  @Test
  void notANumberCountsAsBadData() {
    Listed history = Listed.of("0=1 1=NaN 2=3").knownUntil(9);

    assertThat(
            Stream.of(Aggregate.AVERAGE, Aggregate.MAXIMUM, Aggregate.TIME_AVERAGE2)
                .map(aggregate -> results(aggregate, history, 0, 3, 0, CONFIGURATIONS.get(0))))
        .containsExactly("2?c", "3?c", "2?c");
  }

  private static AggregateConfiguration rules(
      boolean uncertainIsBad, int percent, boolean slopesOn) {
    return new AggregateConfiguration(
        false, uncertainIsBad, ubyte(percent), ubyte(percent), slopesOn);
  }

  /** Takes the results three to an answer, so that each query is also continued. */
  private static String results(
      Aggregate aggregate,
      Listed history,
      int start,
      int end,
      int seconds,
      AggregateConfiguration rules) {
    ProcessedQuery query =
        new ProcessedQuery(
            "",
            aggregate,
            new ReadProcessedDetails(
                Listed.time(start), Listed.time(end), 1000.0 * seconds, null, rules));
    List<DataValue> results =
        Listed.answers(90, page -> query.answer(history, page)).stream()
            .flatMap(List::stream)
            .toList();
    return IntStream.range(0, results.size())
        .mapToObj(i -> words(results.get(i), start + Integer.signum(end - start) * i * seconds))
        .collect(Collectors.joining(" "));
  }

  private static String words(DataValue result, int intervalStart) {
    long status = result.statusCode().value();
    String value =
        result.value().value() instanceof Number number
            ? BigDecimal.valueOf(number.doubleValue())
                .setScale(3, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString()
            : "";
    double second = Listed.seconds(result);
    // The historian's bits are those of Part 4's table of status codes.
    return value
        + (status == StatusCodes.Bad_NoData
            ? "-"
            : result.statusCode().isBad() ? "!" : result.statusCode().isUncertain() ? "?" : "")
        + List.of("", "c", "i").get((int) status & 3)
        + ((status & 4) == 0 ? "" : "p")
        + ((status & 16) == 0 ? "" : "m")
        + (second == intervalStart ? "" : "@" + Math.round(second));
  }
}
