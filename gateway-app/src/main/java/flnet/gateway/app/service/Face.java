package flnet.gateway.app.service;

import java.io.IOException;
import java.util.Optional;

/**
 * An optional face as the gateway sees it. The defaults serve a gateway that does not have the
 * face, and which thus loads no class of its module.
 *
 * @param <S> what says how the face is
 */
interface Face<S> {
  static <S> Face<S> off() {
    return new Face<>() {};
  }

  /** Opens the face. A failure's message is for the user. */
  default void start() throws IOException {}

  default Optional<S> status() {
    return Optional.empty();
  }

  /** Does the face's last work on the rings. The gateway calls it before its networks close. */
  default void stop() {}

  /** Ends the threads. The gateway calls it after its networks have closed. */
  default void close() {}
}
