package flnet.gateway.opcua.space.sampling;

import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.opcua.milo.monitoring.ValueQueue;
import flnet.gateway.opcua.space.model.Values;
import flnet.gateway.opcua.space.model.Variable;
import flnet.gateway.opcua.space.tree.TagVariable;
import java.util.Objects;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.jspecify.annotations.Nullable;

/** Ties one monitored item to its variable, and keeps its sampling interval. Its feed locks it. */
final class Sampler {
  private final DataItem item;
  private final Variable variable;
  private final @Nullable NumericRange range;
  private final long intervalNanos;
  private @Nullable DataValue last;
  private @Nullable Reading reading;
  private TagService.@Nullable Watch watch;
  private long dueNanos;
  private long offeredInPass;
  private boolean deferred;
  private boolean closed;

  Sampler(DataItem item, Variable variable, long nowNanos) {
    this.item = item;
    this.variable = variable;
    range = Values.range(item.getReadValueId().getIndexRange());
    // A poll keeps its own interval, and the value after a write should not wait for it.
    boolean paced =
        polledTag() != null && item.getSamplingInterval() <= variable.minSamplingMillis();
    intervalNanos = paced ? 0 : (long) (item.getSamplingInterval() * 1e6);
    dueNanos = nowNanos;
  }

  Variable variable() {
    return variable;
  }

  @Nullable NumericRange range() {
    return range;
  }

  @Nullable TagVariable polledTag() {
    return variable instanceof TagVariable tag && tag.isPolled() ? tag : null;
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

  void polledBy(TagService.Watch started) {
    watch = started;
  }

  void arrived(Reading latest) {
    reading = latest;
  }

  /**
   * Says that the value may have changed. It is sampled at once if the interval allows.
   *
   * @return true if the caller must call {@link #sampleDeferred} when it is due
   */
  boolean offer(long pass, Snapshot snapshot, long nowNanos) {
    if (deferred || closed || offeredInPass == pass) {
      return false;
    }
    offeredInPass = pass;
    deferred = dueNanos - nowNanos > 0;
    if (!deferred && sample(snapshot)) {
      dueNanos = nowNanos + intervalNanos;
    }
    return deferred;
  }

  void sampleDeferred(Snapshot snapshot, long nowNanos) {
    deferred = false;
    if (sample(snapshot)) {
      // Counting from when it was due keeps a late timer from stretching every interval.
      dueNanos = (nowNanos - dueNanos < intervalNanos ? dueNanos : nowNanos) + intervalNanos;
    }
  }

  void close() {
    closed = true;
    if (watch != null) {
      watch.close();
    }
  }

  /** Milo applies the client's deadband and trigger to what passes here. */
  private boolean sample(Snapshot snapshot) {
    DataValue value =
        reading == null
            ? variable.read(snapshot, range)
            : Values.slice(Values.of(reading, variable.shape()), range);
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
