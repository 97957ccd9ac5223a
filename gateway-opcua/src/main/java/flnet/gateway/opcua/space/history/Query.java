package flnet.gateway.opcua.space.history;

import flnet.gateway.core.history.Archive;
import flnet.gateway.opcua.space.model.Refusal;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.jspecify.annotations.Nullable;

/**
 * What a client asks of one node, and how far the answers have come. A continuation point holds it
 * between two requests.
 */
interface Query {
  /**
   * Gives the next part of the answer, as far as there is room.
   *
   * @param sent the details of the present request. What is large in them, an event filter or a
   *     list of times, is taken from there each time, so that a continuation point stays small.
   * @return whether more follows
   */
  boolean answer(Archive archive, @Nullable Object sent, Page page);

  static Refusal otherDetails() {
    return new Refusal(
        StatusCodes.Bad_ContinuationPointInvalid,
        "Send the first request's details again with its continuation point");
  }
}
