package flnet.gateway.core.ring;

import flnet.gateway.core.Internal;

/** Tells how long the datagram that was read last had been waiting in its socket. */
@FunctionalInterface
@Internal
public interface ReceiveTime {
  /** The age of a datagram whose receive time the system does not tell. */
  long UNKNOWN = -1;

  /** For sockets that keep no receive times. */
  ReceiveTime NONE = () -> UNKNOWN;

  /** Nanoseconds since the kernel received the datagram, or {@link #UNKNOWN}. */
  long ageNanos();
}
