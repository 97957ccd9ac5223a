package flnet.gateway.core;

/** Takes events from the ring thread, without blocking. */
@FunctionalInterface
@Internal
public interface EventSink {
  /** False if there was no room for it. */
  boolean offer(NetworkEvent event);
}
