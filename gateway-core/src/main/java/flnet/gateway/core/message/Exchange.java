package flnet.gateway.core.message;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.Internal;
import flnet.gateway.core.wire.Message;
import java.util.concurrent.CompletableFuture;

/** Carries one request to a node, and its response back. */
@FunctionalInterface
@Internal
public interface Exchange {
  /**
   * Sends a request. The future always completes, with the response or a {@link FlnetException}. A
   * message that has no response completes with itself: a transparent one once it is acknowledged,
   * a broadcast once the next node has shown that it heard that turn.
   *
   * @param node 1 to 254, or 255 for everyone
   * @param urgent whether the request goes ahead of all ordinary ones, even those for other nodes
   */
  CompletableFuture<Message> send(int node, Message request, boolean urgent);
}
