package flnet.gateway.mqtt;

import flnet.gateway.core.tag.timeline.Timeline;
import flnet.gateway.mqtt.link.Failure;
import flnet.gateway.mqtt.store.Outbox;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Remembers how the latest connections went, and from that tells when to try again and what is
 * wrong.
 */
final class Attempts {
  private static final int FIRST_DELAY_MILLIS = 1000;
  private static final int LAST_DELAY_MILLIS = 30_000;

  /**
   * A delay is shortened by up to this share, so that the gateways of a plant do not all return at
   * once.
   */
  private static final double JITTER = 0.2;

  /** A connection that lasts this long counts as a good one. */
  private static final int STABLE_MILLIS = 60_000;

  /** The broker has to close this many short connections in a row before a cause is suspected. */
  private static final int SUSPICIOUS = 2;

  /**
   * A close this soon after a large message is put down to that message. A second client with the
   * same id waits longer before it returns.
   */
  private static final int PROMPT_MILLIS = 500;

  private final Timeline time;
  private final RandomGenerator random;
  private long delayMillis = FIRST_DELAY_MILLIS;
  private long connectedAtMillis;
  private int shortConnections;
  private @Nullable String problem;

  Attempts(Timeline time, RandomGenerator random) {
    this.time = time;
    this.random = random;
  }

  /**
   * Returns why there is no connection, or why the present one is unlikely to last. It is null if
   * all is well.
   */
  @Nullable String problem() {
    return problem;
  }

  void connected() {
    connectedAtMillis = time.nowMillis();
    if (shortConnections < SUSPICIOUS) {
      problem = null;
    }
  }

  /** Forgets earlier failures if the connection has lasted long enough. */
  void stillConnected() {
    if (time.nowMillis() - connectedAtMillis >= STABLE_MILLIS) {
      delayMillis = FIRST_DELAY_MILLIS;
      shortConnections = 0;
      problem = null;
    }
  }

  void failed(Failure failure) {
    shortConnections = 0;
    problem = failure.text();
  }

  /** Notes the loss of a connection, on which this was the largest message. */
  void lost(Failure failure, Outbox.Largest largest) {
    long now = time.nowMillis();
    shortConnections = now - connectedAtMillis < STABLE_MILLIS ? shortConnections + 1 : 0;
    if (failure.kind() != Failure.Kind.CLOSED || shortConnections < SUSPICIOUS) {
      problem = failure.text();
    } else if (largest.packetBytes() > 0 && now - largest.sentAtMillis() < PROMPT_MILLIS) {
      problem =
          "The broker closes each connection as soon as the gateway has published. A message of up to %s KiB may be above the broker's packet limit, or its access list may forbid the topics. Check both, or list fewer tags in mqtt.publish."
              .formatted(largest.packetBytes() / 1024 + 1);
    } else {
      problem =
          "The broker closes one connection after another. A second gateway may have the same client id. Give each gateway its own mqtt.edge-node, or its own mqtt.client-id.";
    }
  }

  /** Returns how long to wait after a failure. Each call doubles the next answer, up to 30 s. */
  long nextDelayMillis() {
    long delay = Math.round(delayMillis * (1 - JITTER * random.nextDouble()));
    delayMillis = Math.min(2 * delayMillis, LAST_DELAY_MILLIS);
    return delay;
  }
}
