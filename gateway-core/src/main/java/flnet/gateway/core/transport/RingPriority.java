package flnet.gateway.core.transport;

import flnet.gateway.core.NetworkEvent.Fault;
import flnet.gateway.core.NodeClock;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Keeps the ring thread at a real-time priority for as long as it leaves room for others. A flood
 * of frames would keep it running for ever, and no ordinary thread would get that core. So the
 * thread watches its own use of the processor, and runs at an ordinary priority while that is above
 * half a core. Only the ring thread calls this class.
 */
final class RingPriority {
  private static final long WINDOW_NANOS = 100 * NodeClock.NANOS_PER_MILLI;

  /** How long the thread must use at most half a core before it takes the priority back. */
  private static final long CALM_NANOS = 1000 * NodeClock.NANOS_PER_MILLI;

  private static final Fault FLOOD =
      new Fault(
          Fault.Kind.FLOOD,
          "Frames keep the ring thread busy for more than half of a core, so it runs without its"
              + " real-time priority until they slow down. Look for a loop in the cabling or a device"
              + " that floods the ring. If the nodes are just very fast, set min-frame-interval = 1ms.");

  private final Scheduler scheduler;
  private final LongSupplier cpuNanos;
  private final Consumer<Boolean> changed;
  private final Consumer<Fault> faults;
  private boolean raised;
  private long windowAtNanos;
  private long windowCpuNanos;
  private long busyAtNanos;

  /**
   * Makes a watcher, which leaves the thread's priority alone until {@link #ask}.
   *
   * @param cpuNanos gives the processor time that the calling thread has used
   * @param changed is told whether the thread has the priority
   */
  RingPriority(
      Scheduler scheduler,
      LongSupplier cpuNanos,
      Consumer<Boolean> changed,
      Consumer<Fault> faults) {
    this.scheduler = scheduler;
    this.cpuNanos = cpuNanos;
    this.changed = changed;
    this.faults = faults;
  }

  /** Takes the priority, and tells whether the system allowed it. */
  boolean ask(long nowNanos) {
    windowAtNanos = nowNanos;
    windowCpuNanos = cpuNanos.getAsLong();
    raised = scheduler.raise();
    changed.accept(raised);
    return raised;
  }

  /**
   * Lowers or restores the priority according to the thread's load. Once {@link #ask} has
   * succeeded, this is called after each piece of the thread's work.
   */
  void check(long nowNanos) {
    long elapsedNanos = nowNanos - windowAtNanos;
    if (elapsedNanos < WINDOW_NANOS) {
      return;
    }
    long usedNanos = cpuNanos.getAsLong() - windowCpuNanos;
    windowAtNanos = nowNanos;
    windowCpuNanos += usedNanos;
    if (usedNanos > elapsedNanos / 2) {
      busyAtNanos = nowNanos;
      if (raised) {
        scheduler.lower();
        raised = false;
        changed.accept(false);
        faults.accept(FLOOD);
      }
    } else if (!raised && nowNanos - busyAtNanos >= CALM_NANOS) {
      ask(nowNanos);
    }
  }
}
