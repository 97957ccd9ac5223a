package flnet.gateway.core.ring;

import flnet.gateway.core.Internal;

/** Tells how long the datagram that was read last had been waiting in its socket. */
@FunctionalInterface
@Internal
public interface ReceiveTime {
  /** The age of a datagram whose receive time the system does not tell. */
  long UNKNOWN = -1;

  /** The receive time of a socket that keeps none: always {@link #UNKNOWN}. */
  ReceiveTime NONE = () -> UNKNOWN;

  /** Returns the nanoseconds since the kernel received the datagram, or {@link #UNKNOWN}. */
  long ageNanos();
}
