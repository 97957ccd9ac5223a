package flnet.gateway.opcua.milo.monitoring;

import flnet.gateway.core.Internal;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Events that an item takes only as its client has room for them, so that they need no place in its
 * queue. The item's lock guards it.
 */
@Internal
public interface EventSource {
  /** Returns the next event for the item, or null if there is none at present. */
  @Nullable Event next(Predicate<Event> filter);

  /** Passes over all that waits. */
  void skip();

  /**
   * Has the source repeat every alarm that needs attention, between the two events that mark a
   * refresh.
   */
  void refresh();
}
