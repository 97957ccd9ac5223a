package flnet.gateway.app.web.commissioning;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.history.Sample;
import flnet.gateway.core.history.Series;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.TagType;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TrendTest {
  @Test
  void aPulseOfOneTurnAndAShortGapShowInATrendOfADay() {
    List<Sample> samples = new ArrayList<>();
    for (int second = 0; second < 86_400; second++) {
      samples.add(
          second == 60_010 ? Sample.gap(1_000_000L * second) : sample(1000L * second, second % 2));
      if (second == 30_010) {
        samples.add(sample(1000L * second + 2, 99));
        samples.add(sample(1000L * second + 4, 0));
      }
    }

    Trend trend = Trend.of(series(samples), 0, 86_400_000_000L, 100, Long.MAX_VALUE);

    assertThat(trend.lines()).hasSize(2).allMatch(line -> line.points().size() <= 400);
    assertThat(trend.lines().get(0).points()).contains(new double[] {30_010_002, 99});
    assertThat(trend.lines().get(0).points()).last().matches(point -> point[0] == 60_010_000);
    assertThat(trend.cutAtMillis()).isNull();
  }

  @Test
  void aValueFromBeforeTheStartHoldsUntilTheHistoryEnds() {
    Trend trend = Trend.of(series(List.of(sample(0, 5), sample(70, 6))), 50_000, 200_000, 100, 9);

    assertThat(trend.lines().get(0).points())
        .containsExactly(new double[] {50, 5}, new double[] {70, 6}, new double[] {80, 6});
  }

  @Test
  void ofTooManySamplesTheNewestAreShown() {
    Trend trend =
        Trend.of(
            series(IntStream.range(0, 100).mapToObj(n -> sample(n, n)).toList()),
            0,
            100_000,
            100,
            10);

    assertThat(trend.cutAtMillis()).isEqualTo(90);
    assertThat(trend.lines().get(0).points().get(0)).containsExactly(90, 90);
  }

  private static Sample sample(long millis, int value) {
    return new Sample(1000 * millis, Quality.GOOD, TagType.INT32, value);
  }

  /** Returns a history that is known for 10 ms after its last sample. */
  private static Series series(List<Sample> samples) {
    NavigableMap<Long, Sample> byTime = new TreeMap<>();
    samples.forEach(sample -> byTime.put(sample.micros(), sample));
    return new Series() {
      @Override
      public Iterator<Sample> from(long micros) {
        return byTime.tailMap(micros, true).values().iterator();
      }

      @Override
      public Iterator<Sample> backFrom(long micros) {
        return byTime.headMap(micros, true).descendingMap().values().iterator();
      }

      @Override
      public long knownUntilMicros() {
        return byTime.lastKey() + 10_000;
      }
    };
  }
}
