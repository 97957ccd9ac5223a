package flnet.gateway.core;

/** Takes events from the ring thread, without blocking. */
@FunctionalInterface
@Internal
public interface EventSink {
  /** Hands over an event, and returns false if there was no room for it. */
  boolean offer(NetworkEvent event);
}
