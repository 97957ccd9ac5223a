package flnet.gateway.mqtt.link;

import flnet.gateway.core.Internal;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One attempt to connect, and the connection that comes of it. Tests put a scripted broker in its
 * place.
 */
@Internal
public interface Link {
  /** Begins connections, each with a clean session. */
  interface Dialer {
    /**
     * Returns at once. The filters are subscribed to at QoS 1 as soon as the broker has accepted
     * the connection.
     */
    Link dial(Message will, List<String> filters, Listener listener);
  }

  /** Hears of a link, on the face's thread, and never during a call to the link. */
  interface Listener {
    /**
     * The broker has accepted the connection.
     *
     * @param maxPacketBytes the broker's limit; that of MQTT itself if the broker names none
     * @param keepAlive the time in force, which the broker may have changed
     */
    void connected(int maxPacketBytes, Duration keepAlive);

    void subscribed();

    void received(Message message);

    /** The attempt has failed or the connection is lost. Nothing more is heard of this link. */
    void ended(Failure failure);
  }

  /**
   * Sends a message, in order with the others. The caller bounds how many are under way.
   *
   * @param done gets null once the message is written or, at QoS 1, acknowledged. It gets a
   *     sentence for the user if the message was refused, and no call if the link ends first.
   */
  void publish(Message message, Consumer<@Nullable String> done);

  /**
   * Publishes a last message and disconnects. The listener hears nothing more. The future completes
   * within about a second, whatever the broker does, and says whether the broker has taken
   * everything.
   */
  CompletableFuture<Boolean> close(Message farewell);
}
