package flnet.gateway.core.transport;

import flnet.gateway.core.ring.FrameSink;
import flnet.gateway.core.wire.Port;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A node's sockets. Open and close them from any thread but the ring thread. */
final class Sockets implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Sockets.class);
  private static final int CLOSE_MILLIS = 200;

  private final List<Channel> receivers = new ArrayList<>();
  private @Nullable SendSocket sender;

  private Sockets() {}

  /** Opens the FL-net ports. Unless {@code sends}, there is no socket to send from. */
  static Sockets onRing(
      EventLoop loop,
      Platform platform,
      Subnet subnet,
      boolean sends,
      ReceiveSocket.Receiver receiver)
      throws IOException {
    Sockets sockets = new Sockets();
    Map<Port, InetSocketAddress> destinations = new EnumMap<>(Port.class);
    int number = 0;
    try {
      for (Port port : Port.values()) {
        number = port.number();
        InetSocketAddress broadcast = new InetSocketAddress(subnet.broadcast(), number);
        destinations.put(port, broadcast);
        InetSocketAddress local =
            platform.canBindBroadcastOf(subnet)
                ? broadcast
                : new InetSocketAddress("0.0.0.0", number);
        sockets.receivers.add(ReceiveSocket.open(loop, platform, local, port, receiver));
      }
      if (sends && platform.bindsBroadcast()) {
        // Some nodes may send a one-to-one message to its receiver alone.
        number = Port.MESSAGE.number();
        InetSocketAddress own = new InetSocketAddress(subnet.own(), number);
        sockets.receivers.add(ReceiveSocket.open(loop, platform, own, Port.MESSAGE, receiver));
      }
      if (sends) {
        number = Port.SOURCE;
        sockets.sender = new SendSocket(new InetSocketAddress(subnet.own(), number), destinations);
      }
      return sockets;
    } catch (IOException e) {
      sockets.close();
      throw new IOException(
          "Cannot use UDP port "
              + number
              + " on "
              + subnet.own().getHostAddress()
              + " ("
              + e.getMessage()
              + "). Stop the gateway or other FL-net program that has it, or use another address.",
          e);
    }
  }

  /** Sockets on free loopback ports that send to themselves, and to nobody else. */
  static Sockets toItself(EventLoop loop, Platform platform, ReceiveSocket.Receiver receiver)
      throws IOException {
    Sockets sockets = new Sockets();
    InetSocketAddress free =
        new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0);
    Map<Port, InetSocketAddress> destinations = new EnumMap<>(Port.class);
    try {
      for (Port port : Port.values()) {
        Channel channel = ReceiveSocket.open(loop, platform, free, port, receiver);
        sockets.receivers.add(channel);
        destinations.put(port, (InetSocketAddress) channel.localAddress());
      }
      sockets.sender = new SendSocket(free, destinations);
      return sockets;
    } catch (IOException e) {
      sockets.close();
      throw e;
    }
  }

  @Nullable FrameSink sender() {
    return sender;
  }

  @Override
  public void close() {
    receivers.forEach(channel -> channel.close().awaitUninterruptibly(CLOSE_MILLIS));
    try {
      if (sender != null) {
        sender.close();
      }
    } catch (IOException e) {
      LOG.debug("Could not close a socket", e);
    }
  }
}
