package flnet.gateway.core;

/** The time as a node sees it. Tests pass in a virtual one. Any thread may read it. */
@Internal
public interface NodeClock {
  /** A deadline that never comes. */
  long NEVER = Long.MAX_VALUE;

  long NANOS_PER_MILLI = 1_000_000;

  /** Returns nanoseconds since an arbitrary start. The value is never negative or set back. */
  long nanos();

  /** Returns the milliseconds since the epoch. They can jump, so they serve only for timestamps. */
  long epochMillis();
}
