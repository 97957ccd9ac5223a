package flnet.gateway.core.transport;

import flnet.gateway.core.Internal;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollEventLoopGroup;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.InternetProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.ThreadFactory;

/**
 * What differs between operating systems.
 *
 * @param epoll whether Netty's native transport is used, and not NIO
 * @param bindsBroadcast whether sockets are bound to the subnet's broadcast address, and not the
 *     wildcard. Linux gives no broadcasts to a socket that is bound to a unicast address, and
 *     Windows cannot bind to a broadcast address.
 */
@Internal
public record Platform(boolean epoll, boolean bindsBroadcast) {
  static final boolean LINUX = System.getProperty("os.name", "").equals("Linux");
  static final boolean WINDOWS = System.getProperty("os.name", "").startsWith("Windows");

  static {
    // Windows' timers tick every 15.6 ms, which is too coarse for a frame interval. The JVM asks
    // for ticks of 1 ms while any thread is in a sleep that is no multiple of 10 ms, so one thread
    // sleeps like that for ever.
    if (WINDOWS) {
      new DefaultThreadFactory("fine-timers", true).newThread(Platform::sleepForEver).start();
    }
  }

  public static Platform current() {
    return new Platform(Epoll.isAvailable(), LINUX);
  }

  /**
   * Whether a socket can be bound to a subnet's broadcast address. The JDK's own sockets refuse
   * that on loopback.
   */
  public boolean canBindBroadcastOf(Subnet subnet) {
    return bindsBroadcast && (epoll || !subnet.own().isLoopbackAddress());
  }

  /** Makes one thread of the highest ordinary priority, for sockets and their timers. */
  public EventLoopGroup newSocketThread(String name) {
    ThreadFactory threads = new DefaultThreadFactory(name, true, Thread.MAX_PRIORITY);
    return epoll ? new EpollEventLoopGroup(1, threads) : new NioEventLoopGroup(1, threads);
  }

  public ServerChannel newServerChannel() {
    return epoll
        ? new EpollServerSocketChannel(InternetProtocolFamily.IPv4)
        : new NioServerSocketChannel();
  }

  public DatagramChannel newChannel() {
    return epoll
        ? new EpollDatagramChannel(InternetProtocolFamily.IPv4)
        : new NioDatagramChannel(InternetProtocolFamily.IPv4);
  }

  private static void sleepForEver() {
    try {
      Thread.sleep(Long.MAX_VALUE);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
