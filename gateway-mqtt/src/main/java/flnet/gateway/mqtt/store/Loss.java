package flnet.gateway.mqtt.store;

/**
 * A number of lost values, with the times of the first and the last of them in milliseconds since
 * the epoch.
 */
record Loss(long values, long fromMillis, long toMillis) {
  static Loss of(Change change) {
    return new Loss(1, change.millis(), change.millis());
  }

  Loss plus(Loss other) {
    return new Loss(
        values + other.values,
        Math.min(fromMillis, other.fromMillis),
        Math.max(toMillis, other.toMillis));
  }
}
