package flnet.gateway.core.transport;

import flnet.gateway.core.ring.FrameSink;
import flnet.gateway.core.wire.Port;
import io.netty.channel.Channel;
import java.io.IOException;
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

  private final Platform platform;
  private final Sources sources;
  private final RingLoop ring;
  private final List<Channel> receivers = new ArrayList<>();
  private @Nullable SendSocket sender;

  Sockets(Platform platform, Sources sources, RingLoop ring) {
    this.platform = platform;
    this.sources = sources;
    this.ring = ring;
  }

  /**
   * Opens the FL-net ports. If {@code sends} is false, as in monitor mode, no socket is opened to
   * send from.
   */
  static Sockets onRing(
      Platform platform, Subnet subnet, boolean sends, int firstVersion, RingLoop ring)
      throws IOException {
    Sockets sockets = new Sockets(platform, Sources.of(subnet, sends, firstVersion), ring);
    Map<Port, InetSocketAddress> destinations = new EnumMap<>(Port.class);
    InetSocketAddress local = new InetSocketAddress(subnet.own(), 0);
    try {
      for (Port port : Port.values()) {
        InetSocketAddress broadcast = new InetSocketAddress(subnet.broadcast(), port.number());
        destinations.put(port, broadcast);
        local =
            platform.canBindBroadcastOf(subnet)
                ? broadcast
                : new InetSocketAddress("0.0.0.0", port.number());
        sockets.listen(port, local);
      }
      if (sends && platform.bindsBroadcast()) {
        // Some nodes may send a one-to-one message to its receiver alone.
        local = new InetSocketAddress(subnet.own(), Port.MESSAGE.number());
        sockets.listen(Port.MESSAGE, local);
      }
      if (sends) {
        local = new InetSocketAddress(subnet.own(), Port.SOURCE);
        sockets.sendFrom(local, destinations);
      }
      return sockets;
    } catch (IOException e) {
      sockets.close();
      throw new IOException(
          BindFailure.explain(local, String.valueOf(e.getMessage()), Platform.WINDOWS), e);
    }
  }

  /** Opens a socket that receives a port's frames, and returns the address that it was bound to. */
  InetSocketAddress listen(Port port, InetSocketAddress local) throws IOException {
    Channel channel = ReceiveSocket.open(platform, local, port, sources, ring);
    receivers.add(channel);
    return (InetSocketAddress) channel.localAddress();
  }

  void sendFrom(InetSocketAddress source, Map<Port, InetSocketAddress> destinations)
      throws IOException {
    sender =
        platform.epoll()
            ? new LinuxSendSocket(source, destinations)
            : new NioSendSocket(source, destinations);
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
