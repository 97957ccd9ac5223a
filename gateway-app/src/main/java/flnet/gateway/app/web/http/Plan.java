package flnet.gateway.app.web.http;

import flnet.gateway.core.Internal;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;

/** What is to become of a request. It is decided from the head, before any of the body is kept. */
@Internal
public sealed interface Plan permits Reply, Plan.Work {
  /**
   * The request has been admitted, and is answered once its body is there.
   *
   * @param tooLarge gives the answer to a body of more than {@code maxBodyBytes}
   * @param trusted whether a login vouches for the client, so that it gets longer to send and
   *     receive
   * @param answer takes the body. It must not wait, and its future must not fail.
   */
  record Work(
      int maxBodyBytes,
      Supplier<Reply> tooLarge,
      boolean trusted,
      Function<byte[], CompletableFuture<Reply>> answer)
      implements Plan {}
}
