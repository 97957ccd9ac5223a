package flnet.gateway.mqtt.store;

import flnet.gateway.core.Internal;
import flnet.gateway.mqtt.link.Message;
import java.util.List;

/** The topics and payloads of one format, and its rules for what is sent when. */
@Internal
public interface Dialect {
  /** What a dialect knows and does during one connection. */
  interface Session {
    void received(Message message);

    /**
     * Sends what is due, as far as the outbox has room.
     *
     * @param withHistory whether a portion of the buffer may follow the live values
     */
    void send(boolean withHistory);

    /**
     * Returns whether consumers are being served, as they are not while the primary host is away.
     */
    boolean isOnline();

    /**
     * Returns whether a device's changes are to wait for their turn to go out live, and not in the
     * buffer.
     */
    boolean attends(Device device);

    /** Returns what an engineer should look at, a sentence or two each. */
    default List<String> problems() {
      return List.of();
    }

    /** Returns whether the connection is to be closed and made anew. */
    default boolean isOver() {
      return false;
    }

    /** Returns the message that goes out before a planned disconnect. */
    Message farewell();
  }

  /** Returns the will for the next connection. */
  Message will();

  List<String> subscriptions();

  /** Is told that a broker got a CONNECT packet with that will, and did not accept it. */
  default void refused() {}

  /** Begins the session of a connection that the broker has accepted. */
  Session open(Outbox outbox);
}
