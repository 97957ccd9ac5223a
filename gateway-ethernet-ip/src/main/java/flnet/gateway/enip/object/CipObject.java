package flnet.gateway.enip.object;

import flnet.gateway.enip.wire.Bytes;
import flnet.gateway.enip.wire.RefusalException;
import flnet.gateway.enip.wire.Reply;
import flnet.gateway.enip.wire.Request;
import flnet.gateway.enip.wire.Status;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One class of objects. The {@link Router} answers for the class itself, and calls these methods
 * only for an instance that exists.
 */
interface CipObject {
  int classCode();

  int revision();

  default List<Integer> instances() {
    return List.of(1);
  }

  /** Returns the value of an attribute, or null if there is no such attribute. */
  @Nullable Bytes get(int instance, int attribute);

  /** Sets an attribute, or throws a {@link RefusalException}. The future never fails. */
  default CompletableFuture<Status> set(Call call) {
    Request request = call.request();
    throw new RefusalException(
        !request.hasAttribute()
            ? Status.NO_SUCH_SERVICE
            : get(request.instance(), request.attribute()) == null
                ? Status.NO_SUCH_ATTRIBUTE
                : Status.NOT_SETTABLE);
  }

  /**
   * Carries out a service other than getting or setting one attribute, or throws a {@link
   * RefusalException}.
   */
  default Reply serve(Call call) {
    throw new RefusalException(Status.NO_SUCH_SERVICE);
  }

  /**
   * Returns whether a service with this data is one that only an instance has, so that the class
   * counts as no object (4.2/5).
   */
  default boolean needsInstance(Request request) {
    return false;
  }
}
