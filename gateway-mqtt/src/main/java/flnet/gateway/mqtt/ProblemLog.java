package flnet.gateway.mqtt;

import flnet.gateway.mqtt.settings.Broker;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs each problem once, however often it comes back, until it has gone while values are being
 * published.
 */
final class ProblemLog {
  /**
   * The most problems that are remembered. Texts that differ only in a size could otherwise add up.
   */
  private static final int MAX_REMEMBERED = 64;

  private static final Logger LOG = LoggerFactory.getLogger(ProblemLog.class);

  private final Broker broker;
  private final Set<String> logged = new HashSet<>();
  private boolean wasSteady;

  ProblemLog(Broker broker) {
    this.broker = broker;
  }

  /** {@code steady} says whether values go out over a connection that is likely to last. */
  void show(List<String> problems, boolean steady) {
    if (steady) {
      logged.retainAll(problems);
      if (!wasSteady) {
        LOG.info("MQTT: Publishing to {}", broker);
      }
    }
    wasSteady = steady;
    for (String problem : problems) {
      if (logged.size() < MAX_REMEMBERED && logged.add(problem)) {
        LOG.warn("MQTT: {}: {}", broker, problem);
      }
    }
  }
}
