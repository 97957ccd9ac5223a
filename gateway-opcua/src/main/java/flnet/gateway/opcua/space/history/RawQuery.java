package flnet.gateway.opcua.space.history;

import flnet.gateway.core.history.Archive;
import flnet.gateway.core.history.Sample;
import flnet.gateway.core.history.Series;
import java.util.Iterator;
import java.util.Objects;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.jspecify.annotations.Nullable;

/**
 * Reads a tag's samples as they were recorded, forwards or backwards, with or without the bounding
 * values.
 */
final class RawQuery implements Query {
  /**
   * A missing last bound stands this long after the value before it, if the request has no time for
   * it (Part 11, table 1).
   */
  private static final long OPEN_END_MICROS = 1_000_000;

  private final String path;
  private final Domain domain;
  private final boolean bounds;
  private boolean startBoundDue;
  private long nextMicros;
  private long lastMicros;
  private long given;

  RawQuery(String path, Domain domain, boolean bounds) {
    this.path = path;
    this.domain = domain;
    this.bounds = bounds;
    startBoundDue = bounds;
    nextMicros = domain.fromMicros() + (bounds ? domain.direction() : 0);
  }

  @Override
  public boolean answer(Archive archive, @Nullable Object sent, Page page) {
    return answer(page.open(archive, path), page);
  }

  boolean answer(Series series, Page page) {
    page.limit(domain.countAfter(given));
    if (startBoundDue) {
      Iterator<Sample> outside = walk(series, domain.fromMicros(), !domain.forward());
      Sample bound = outside.hasNext() ? outside.next() : null;
      if (!give(page, bound, domain.fromMicros())) {
        return true;
      }
      startBoundDue = false;
    }
    for (Iterator<Sample> samples = walk(series, nextMicros, domain.forward());
        domain.countAfter(given) > 0; ) {
      Sample sample = samples.hasNext() ? samples.next() : null;
      if (sample == null || domain.endsBefore(sample.micros())) {
        return bounds
            && !give(
                page,
                sample,
                Objects.requireNonNullElse(
                    domain.toMicros(), lastMicros + domain.direction() * OPEN_END_MICROS));
      }
      if (!give(page, sample, 0)) {
        return true;
      }
      nextMicros = sample.micros() + domain.direction();
    }
    return false;
  }

  /**
   * Adds a sample, or in place of none the news that a bound is missing at a time. Returns false if
   * there is no room.
   */
  private boolean give(Page page, @Nullable Sample sample, long missingMicros) {
    if (!page.add(
        sample == null
            ? Results.none(StatusCodes.Bad_BoundNotFound, missingMicros)
            : Results.raw(sample))) {
      return false;
    }
    given++;
    lastMicros = sample == null ? missingMicros : sample.micros();
    return true;
  }

  private static Iterator<Sample> walk(Series series, long micros, boolean forward) {
    return forward ? series.from(micros) : series.backFrom(micros);
  }
}
