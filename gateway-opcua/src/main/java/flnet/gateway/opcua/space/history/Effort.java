package flnet.gateway.opcua.space.history;

import flnet.gateway.core.history.Sample;
import flnet.gateway.core.history.Series;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;

/**
 * Bounds how many samples one request looks at, so that a question about a month cannot hold a
 * reader's place for minutes.
 */
final class Effort {
  /** Finding a time in a series takes about as long as looking at this many samples. */
  private static final int SAMPLES_PER_SEEK = 500;

  /** Opening a series does, if the gateway is recording at its full speed. */
  private static final int SAMPLES_PER_OPENING = 20_000;

  /** The request has done its share of work. */
  static final class SpentException extends RuntimeException {
    SpentException() {
      super(null, null, false, false);
    }
  }

  private long left;

  Effort(long samples) {
    left = samples;
  }

  /** Counts some work, and returns false if the request may do no more. */
  boolean tryTo(int samples) {
    left -= samples;
    return left >= 0;
  }

  /**
   * Opens a series that counts what is read of it. It and this method throw {@link SpentException}.
   */
  Series metered(Supplier<Series> opening) {
    spend(SAMPLES_PER_OPENING);
    Series series = opening.get();
    return new Series() {
      @Override
      public Iterator<Sample> from(long micros) {
        return metered(series.from(micros));
      }

      @Override
      public Iterator<Sample> backFrom(long micros) {
        return metered(series.backFrom(micros));
      }

      @Override
      public long knownUntilMicros() {
        return series.knownUntilMicros();
      }
    };
  }

  private Iterator<Sample> metered(Iterator<Sample> samples) {
    spend(SAMPLES_PER_SEEK);
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return samples.hasNext();
      }

      @Override
      public Sample next() {
        Sample sample = samples.next();
        spend(sample.value() instanceof List<?> elements ? elements.size() : 1);
        return sample;
      }
    };
  }

  private void spend(int samples) {
    if (!tryTo(samples)) {
      throw new SpentException();
    }
  }
}
