package flnet.gateway.opcua.space.sampling;

import flnet.gateway.core.feed.LatestValues;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.opcua.space.model.Property;
import flnet.gateway.opcua.space.model.Values;
import flnet.gateway.opcua.space.tree.TagVariable;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One session's consumer of a network's tag feed, which pushes the changes to the session's
 * samplers. It runs on a thread of Milo's executor, so a session that asks for too much slows only
 * itself: its changes merge, and the last one arrives.
 */
final class SessionFeed {
  private static final Logger LOG = LoggerFactory.getLogger(SessionFeed.class);

  /** The network wakes a feed at least every 100 ms, so what is due later needs no timer yet. */
  private static final long TIMER_HORIZON_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  private static final long TIMER_STEP_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

  /** After a pass longer than this the feed rests for as long, and so takes half a core at most. */
  private static final long LONG_PASS_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

  /** While memory is short a feed takes 5,000 samples a second, but a pass at least each second. */
  private static final long OVERLOADED_NANOS_PER_SAMPLE = TimeUnit.MICROSECONDS.toNanos(200);

  private static final long MAX_OVERLOADED_REST_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final OpcUaServer server;

  private final BooleanSupplier overloaded;
  private final AtomicBoolean woken = new AtomicBoolean();
  private final LatestValues<Sampler> latest;
  private final Function<Sampler, DataValue> reader = this::read;
  private final Queue<Sampler> deferred =
      new PriorityQueue<>((a, b) -> Long.signum(a.dueNanos() - b.dueNanos()));

  private int samples;
  private long nowNanos = System.nanoTime();
  private long timerNanos = nowNanos;
  private long restUntilNanos = nowNanos;

  SessionFeed(OpcUaServer server, TagService service, BooleanSupplier overloaded) {
    this.overloaded = overloaded;
    this.server = server;
    // The feed may wake this at once, and the first pass must wait until the field is set.
    synchronized (this) {
      latest = service.feed().latest(this::wake);
    }
  }

  synchronized void close() {
    latest.close();
  }

  /** Asks for a pass. It takes no lock and does not wait. */
  private void wake() {
    if (woken.compareAndSet(false, true)) {
      server.getExecutorService().execute(this::run);
    }
  }

  /** No value reaches these samplers' items once this has returned. */
  synchronized void stop(List<Sampler> stopped) {
    if (!stopped.isEmpty()) {
      stopped.forEach(Sampler::close);
      latest.remove(stopped);
      deferred.removeIf(Sampler::closed);
    }
  }

  /** Gives each its first value, or for a message tag starts the poll that will. */
  synchronized void start(List<Sampler> started) {
    // First values must come from the snapshot that the next pass compares with.
    pass();
    for (Sampler sampler : started) {
      if (!(sampler.variable() instanceof Property)) {
        latest.add(sampler);
      }
      if (!sampler.isPolled()) {
        offer(sampler);
      }
    }
  }

  private DataValue read(Sampler sampler) {
    return sampler.variable() instanceof TagVariable tag
        ? Values.slice(Values.of(latest.read(sampler), tag.shape()), sampler.range())
        : sampler.variable().read(latest.snapshot(), sampler.range());
  }

  private synchronized void run() {
    long restNanos = restUntilNanos - System.nanoTime();
    if (restNanos > 0) {
      after(restNanos, () -> server.getExecutorService().execute(this::run));
      return;
    }
    woken.set(false);
    try {
      pass();
    } catch (RuntimeException e) {
      LOG.error("Could not push changes to a subscription", e);
    }
    long end = System.nanoTime();
    restUntilNanos = end + restNanos(end - nowNanos, samples, overloaded.getAsBoolean());
  }

  /** How long a feed rests after a pass that took this long, and sampled this many items. */
  static long restNanos(long passNanos, int samples, boolean overloaded) {
    long usualNanos = passNanos > LONG_PASS_NANOS ? passNanos : 0;
    long shedNanos = Math.min(samples * OVERLOADED_NANOS_PER_SAMPLE, MAX_OVERLOADED_REST_NANOS);
    return overloaded ? Math.max(usualNanos, shedNanos) : usualNanos;
  }

  private void pass() {

    samples = 0;
    nowNanos = System.nanoTime();
    latest.advance(this::offer);
    while (!deferred.isEmpty() && deferred.element().dueNanos() - nowNanos <= 0) {
      samples++;
      deferred.remove().sampleDeferred(reader, nowNanos);
    }
    if (!deferred.isEmpty()) {
      wakeAt(deferred.element().dueNanos());
    }
  }

  private void offer(Sampler sampler) {
    if (sampler.offer(reader, nowNanos)) {
      deferred.add(sampler);
    } else if (!sampler.isDeferred()) {
      samples++;
    }
  }

  private void wakeAt(long dueNanos) {
    long delayNanos = Math.max(dueNanos - nowNanos, TIMER_STEP_NANOS);
    boolean covered = timerNanos - nowNanos > 0 && timerNanos - nowNanos <= delayNanos;
    if (!covered && delayNanos < TIMER_HORIZON_NANOS) {
      timerNanos = nowNanos + delayNanos;
      after(timerNanos - System.nanoTime(), this::wake);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // the tasks only hand over to the executor
  private void after(long delayNanos, Runnable task) {
    server.getScheduledExecutorService().schedule(task, delayNanos, TimeUnit.NANOSECONDS);
  }
}
