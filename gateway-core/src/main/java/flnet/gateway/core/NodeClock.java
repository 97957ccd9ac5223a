package flnet.gateway.core;

/** The time as a node sees it. Tests pass in a virtual one. Any thread may read it. */
@Internal
public interface NodeClock {
  /** A deadline that never comes. */
  long NEVER = Long.MAX_VALUE;

  long NANOS_PER_MILLI = 1_000_000;

  /** Never negative, and never goes back. */
  long nanos();

  /** The time of day, for timestamps only. */
  long epochMillis();
}
