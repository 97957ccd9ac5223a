package flnet.gateway.opcua.space.history;

import flnet.gateway.core.history.Archive;
import flnet.gateway.core.history.Series;
import flnet.gateway.opcua.space.model.Refusal;
import flnet.gateway.opcua.space.model.Values;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadProcessedDetails;
import org.jspecify.annotations.Nullable;

/** Works out one aggregate of a tag for each interval, forwards or backwards (Part 13, 5.4.2.2). */
final class ProcessedQuery implements Query {
  private final String path;
  private final Aggregate aggregate;
  private final AggregateRules rules;
  private final long endMicros;
  private final long stepMicros;
  private long nextMicros;

  /** Takes a request's details, or throws a {@link Refusal}. */
  ProcessedQuery(String path, Aggregate aggregate, ReadProcessedDetails details) {
    this.path = path;
    this.aggregate = aggregate;
    rules = AggregateRules.of(details.getAggregateConfiguration());
    nextMicros = Values.micros(details.getStartTime(), false);
    endMicros = Values.micros(details.getEndTime(), false);
    double millis = details.getProcessingInterval();
    if (details.getStartTime().getUtcTime() <= 0
        || details.getEndTime().getUtcTime() <= 0
        || nextMicros == endMicros
        || !(millis == 0 || millis >= 1)) {
      throw new Refusal(
          StatusCodes.Bad_InvalidArgument,
          "Give a startTime, another endTime, and a processingInterval of 0 or at least 1 ms");
    }
    long wholeMicros = Math.abs(endMicros - nextMicros);
    stepMicros = millis == 0 ? wholeMicros : Math.min(wholeMicros, Math.round(1000 * millis));
  }

  @Override
  public boolean answer(Archive archive, @Nullable Object sent, Page page) {
    return answer(page.open(archive, path), page);
  }

  boolean answer(Series series, Page page) {
    while (nextMicros != endMicros) {
      boolean forward = nextMicros < endMicros;
      long length = Math.min(stepMicros, Math.abs(endMicros - nextMicros));
      // Backwards, an interval holds its later end and not its earlier one.
      long from = forward ? nextMicros : nextMicros - length + 1;
      if (!page.add(
          aggregate.over(
              new Interval(series, rules, from, from + length, nextMicros, length < stepMicros)))) {
        return true;
      }
      nextMicros += forward ? length : -length;
    }
    return false;
  }
}
