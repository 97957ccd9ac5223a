package flnet.gateway.opcua.space.history;

import flnet.gateway.core.history.Archive;
import flnet.gateway.core.history.Series;
import flnet.gateway.opcua.space.model.Values;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadAtTimeDetails;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.jspecify.annotations.Nullable;

/** Gives a tag's value at each of a list of times. */
final class AtTimeQuery implements Query {
  private final String path;
  private int next;

  AtTimeQuery(String path) {
    this.path = path;
  }

  @Override
  public boolean answer(Archive archive, @Nullable Object sent, Page page) {
    if (!(sent instanceof ReadAtTimeDetails details)) {
      throw Query.otherDetails();
    }
    Series series = page.open(archive, path);
    for (List<DateTime> times = Lists.ofNullable(details.getReqTimes());
        next < times.size();
        next++) {
      long micros = Values.micros(times.get(next), false);
      DataValue value =
          details.getUseSimpleBounds()
              ? Bounds.simple(series, micros, AggregateRules.USUAL)
              : Bounds.interpolated(series, micros, AggregateRules.USUAL);
      if (!page.add(new DataValue(value.value(), value.statusCode(), times.get(next), null))) {
        return true;
      }
    }
    return false;
  }
}
