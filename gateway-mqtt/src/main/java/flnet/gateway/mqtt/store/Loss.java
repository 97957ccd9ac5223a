package flnet.gateway.mqtt.store;

/**
 * A number of lost values, with the times of the first and the last of them in milliseconds since
 * the epoch.
 */
final class Loss {
  long values;
  long fromMillis = Long.MAX_VALUE;
  long toMillis = Long.MIN_VALUE;

  /** Adds further values, and returns this loss. */
  Loss add(long more, long from, long to) {
    values += more;
    fromMillis = Math.min(fromMillis, from);
    toMillis = Math.max(toMillis, to);
    return this;
  }

  Loss add(Change change) {
    return add(1, change.millis(), change.millis());
  }
}
