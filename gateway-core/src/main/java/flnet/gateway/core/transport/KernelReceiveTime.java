package flnet.gateway.core.transport;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.ring.ReceiveTime;
import io.netty.channel.unix.Buffer;
import java.nio.ByteBuffer;

/** Asks Linux when it received the datagram that was last read from a socket. */
final class KernelReceiveTime implements ReceiveTime {
  private static final long SIOCGSTAMPNS = 0x8907;
  private static final int CLOCK_REALTIME = 0;

  private final int socket;

  /** A struct timespec: seconds, then nanoseconds. */
  private final ByteBuffer time = Buffer.allocateDirectWithNativeOrder(16);

  private final long address = Buffer.memoryAddress(time);

  KernelReceiveTime(int socket) {
    this.socket = socket;
    // The first request fails, and makes the kernel keep the times from then on.
    Libc.ioctl(socket, SIOCGSTAMPNS, address);
  }

  @Override
  public long ageNanos() {
    if (Libc.ioctl(socket, SIOCGSTAMPNS, address) != 0) {
      return UNKNOWN;
    }
    long receivedNanos = nanos();
    Libc.clock_gettime(CLOCK_REALTIME, address);
    return Math.max(UNKNOWN, nanos() - receivedNanos);
  }

  private long nanos() {
    return time.getLong(0) * 1000 * NodeClock.NANOS_PER_MILLI + time.getLong(8);
  }
}
