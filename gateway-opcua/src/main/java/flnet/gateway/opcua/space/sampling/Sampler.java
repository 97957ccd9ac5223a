package flnet.gateway.opcua.space.sampling;

import flnet.gateway.core.feed.Delta;
import flnet.gateway.core.feed.Interest;
import flnet.gateway.core.feed.Span;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.opcua.milo.monitoring.ValueQueue;
import flnet.gateway.opcua.space.model.Values;
import flnet.gateway.opcua.space.model.Variable;
import flnet.gateway.opcua.space.tree.TagVariable;
import java.util.Objects;
import java.util.function.Function;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.jspecify.annotations.Nullable;

/**
 * Ties one monitored item to its variable, and keeps its sampling interval. The lock of its {@link
 * SessionFeed} guards it.
 */
final class Sampler implements Interest {
  private final DataItem item;
  private final Variable variable;
  private final @Nullable NumericRange range;
  private final long intervalNanos;
  private @Nullable DataValue last;

  private long dueNanos;

  private boolean deferred;
  private boolean closed;

  Sampler(DataItem item, Variable variable, long nowNanos) {
    this.item = item;
    this.variable = variable;
    range = Values.range(item.getReadValueId().getIndexRange());
    // A poll keeps its own interval, and the value after a write should not wait for it.
    boolean paced = isPolled() && item.getSamplingInterval() <= variable.minSamplingMillis();
    intervalNanos = paced ? 0 : (long) (item.getSamplingInterval() * 1e6);
    dueNanos = nowNanos;
  }

  Variable variable() {
    return variable;
  }

  @Nullable NumericRange range() {
    return range;
  }

  /** Whether it samples a message tag, whose first value comes only with the first poll. */
  boolean isPolled() {
    return variable instanceof TagVariable tag && tag.isPolled();
  }

  @Override
  public @Nullable Tag tag() {
    return variable instanceof TagVariable tag ? tag.tag() : null;
  }

  @Override
  public @Nullable Span span() {
    return variable.span();
  }

  @Override
  public boolean mayDiffer(Delta delta) {
    return variable.mayDiffer(delta, range);
  }

  long dueNanos() {
    return dueNanos;
  }

  /** Whether it waits for its sampling interval with a change in hand. */
  boolean isDeferred() {
    return deferred;
  }

  boolean closed() {
    return closed;
  }

  /**
   * Says that the value may have changed. It is sampled at once if the interval allows.
   *
   * @return true if the caller must call {@link #sampleDeferred} when it is due
   */
  boolean offer(Function<Sampler, DataValue> reader, long nowNanos) {
    if (deferred || closed) {
      return false;
    }
    deferred = dueNanos - nowNanos > 0;
    if (!deferred && sample(reader.apply(this))) {
      dueNanos = nowNanos + intervalNanos;
    }
    return deferred;
  }

  void sampleDeferred(Function<Sampler, DataValue> reader, long nowNanos) {
    deferred = false;
    if (sample(reader.apply(this))) {
      // Counting from when it was due keeps a late timer from stretching every interval.
      dueNanos = (nowNanos - dueNanos < intervalNanos ? dueNanos : nowNanos) + intervalNanos;
    }
  }

  void close() {
    closed = true;
  }

  /** Milo applies the client's deadband and trigger to what passes here. */
  private boolean sample(DataValue value) {
    if (last != null
        && last.statusCode().equals(value.statusCode())
        && last.value().equals(value.value())
        && !(item instanceof ValueQueue queue
            && queue.reportsTime()
            && !Objects.equals(last.sourceTime(), value.sourceTime()))) {
      return false;
    }
    // An item that was disabled a moment ago must not keep a value for when it is enabled again.
    synchronized (item) {
      if (item.isSamplingEnabled()) {
        item.setValue(value);
      }
    }
    last = value;
    return true;
  }
}
