package flnet.gateway.app.service;

import flnet.gateway.app.control.BrokerStatus;
import java.util.Optional;

/**
 * The MQTT face as the gateway sees it. These defaults serve a gateway with no broker, which thus
 * loads no class of that module.
 */
interface Publishing {
  Publishing OFF = new Publishing() {};

  default void start() {}

  default Optional<BrokerStatus> status() {
    return Optional.empty();
  }

  /** Takes the last values. The gateway calls it before its networks close. */
  default void stop() {}

  /** Ends the threads. The gateway calls it after its networks have closed. */
  default void close() {}
}
