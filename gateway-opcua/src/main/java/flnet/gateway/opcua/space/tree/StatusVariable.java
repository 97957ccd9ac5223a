package flnet.gateway.opcua.space.tree;

import flnet.gateway.core.feed.Delta;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.opcua.space.model.Field;
import flnet.gateway.opcua.space.model.Shape;
import flnet.gateway.opcua.space.model.Values;
import flnet.gateway.opcua.space.model.Variable;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.jspecify.annotations.Nullable;

/**
 * A field of a management table as a variable.
 *
 * @param quality gives the variable's quality; the field is read only while that is GOOD
 * @param sourceMillis gives the time of the last change to the field's row
 */
record StatusVariable(
    Field<Snapshot> field,
    Function<Snapshot, Quality> quality,
    ToLongFunction<Snapshot> sourceMillis,
    double minSamplingMillis)
    implements Variable {
  private static final double MEASURED_MILLIS = 100;

  static final Function<Snapshot, Quality> ALWAYS_GOOD = snapshot -> Quality.GOOD;

  /**
   * Makes a variable for a counter or a time. It can change with every round, so its source time is
   * the snapshot's, and it is sampled at most every 100 ms.
   */
  static StatusVariable measured(Field<Snapshot> field, Function<Snapshot, Quality> quality) {
    return new StatusVariable(field, quality, Snapshot::takenAtMillis, MEASURED_MILLIS);
  }

  @Override
  public String name() {
    return field.name();
  }

  @Override
  public String description() {
    return field.description();
  }

  @Override
  public Shape shape() {
    return field.shape();
  }

  @Override
  public DataValue read(Snapshot snapshot) {
    Object state = state(snapshot);
    long millis = sourceMillis.applyAsLong(snapshot);
    return state instanceof Quality bad
        ? Values.bad(bad, millis)
        : Values.of(shape().variant(state), Quality.GOOD, millis);
  }

  @Override
  public boolean mayDiffer(Delta delta, @Nullable NumericRange range) {
    return !state(delta.earlier()).equals(state(delta.now()));
  }

  /** The value, or the quality if there is none. */
  private Object state(Snapshot snapshot) {
    Quality now = quality.apply(snapshot);
    return now == Quality.GOOD ? field.get().apply(snapshot) : now;
  }
}
