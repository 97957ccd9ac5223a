package flnet.gateway.enip.transport;

import flnet.gateway.core.Internal;
import flnet.gateway.core.transport.AddressWait;
import flnet.gateway.core.transport.Platform;
import flnet.gateway.core.transport.Subnet;
import flnet.gateway.enip.connection.MulticastGroups;
import flnet.gateway.enip.connection.Port;
import flnet.gateway.enip.session.Adapter;
import flnet.gateway.enip.settings.Limits;
import io.netty.bootstrap.AbstractBootstrap;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollMode;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.SocketChannel;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The adapter's sockets. They are bound to its address alone, and are open for as long as this
 * machine has that address.
 */
@Internal
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close leaves nothing to do.
public final class Sockets implements Port {
  private static final Logger LOG = LoggerFactory.getLogger(Sockets.class);
  private static final int CLOSE_MILLIS = 200;
  private static final int MAC_BYTES = 6;

  /**
   * One read takes at most this much, so a scanner that sends without pause holds up no input. The
   * largest class 1 packet has 520 bytes.
   */
  private static final int READ_BYTES = 1024;

  private static final int DATAGRAMS_PER_READ = 64;

  /**
   * Linux holds the packets for a scanner that has vanished against this buffer, and the others'
   * must still fit.
   */
  private static final int IO_BUFFER_BYTES = 1 << 20;

  private final Inet4Address address;
  private final Platform platform;
  private final List<Channel> channels = new ArrayList<>();
  private volatile Subnet subnet;
  private volatile byte[] hardwareAddress = new byte[MAC_BYTES];
  private volatile @Nullable Channel io;
  private volatile @Nullable Channel requests;
  private volatile boolean open;

  public Sockets(Inet4Address address, Platform platform) {
    this.address = address;
    this.platform = platform;
    subnet = new Subnet(address, Integer.SIZE);
  }

  public boolean isOpen() {
    return open;
  }

  /**
   * Opens or closes the sockets to suit this machine's addresses. It blocks for a moment, so it is
   * not for the adapter's thread.
   *
   * @throws IOException if a port is taken; the message is for the user
   */
  public AddressWait.Outcome follow(Loop loop) throws IOException {
    Subnet found = Subnet.find(address).orElse(null);
    if (found == null) {
      close();
      return AddressWait.Outcome.NO_ADDRESS;
    }
    if (!open || !found.equals(subnet)) {
      close();
      subnet = found;
      try {
        open(loop);
      } catch (IOException e) {
        close();
        throw e;
      }
    }
    return AddressWait.Outcome.AGAIN;
  }

  /** Closes all but the scanners' TCP sockets, which are the adapter's to close. */
  public void close() {
    open = false;
    channels.forEach(channel -> channel.close().awaitUninterruptibly(CLOSE_MILLIS));
    channels.clear();
  }

  @Override
  public Subnet subnet() {
    return subnet;
  }

  @Override
  public byte[] hardwareAddress() {
    return hardwareAddress;
  }

  @Override
  public void sendIo(InetSocketAddress to, byte[] datagram) {
    send(io, to, datagram);
  }

  @Override
  public void sendReply(InetSocketAddress to, byte[] datagram) {
    send(requests, to, datagram);
  }

  /** A datagram that finds the socket full is dropped, since it would be stale when it left. */
  private static void send(@Nullable Channel channel, InetSocketAddress to, byte[] datagram) {
    if (channel != null && channel.isActive() && channel.isWritable()) {
      channel.writeAndFlush(
          new DatagramPacket(Unpooled.wrappedBuffer(datagram), to), channel.voidPromise());
    }
  }

  private void open(Loop loop) throws IOException {
    // Only one address of 127.0.0.0/8 is listed, though the interface has them all.
    NetworkInterface card =
        NetworkInterface.getByInetAddress(
            address.isLoopbackAddress() ? InetAddress.getLoopbackAddress() : address);
    byte[] mac = card == null ? null : card.getHardwareAddress();
    hardwareAddress = mac == null ? new byte[MAC_BYTES] : Arrays.copyOf(mac, MAC_BYTES);
    Adapter adapter = loop.adapter;
    io =
        bind(
            "UDP",
            address,
            Limits.IO_PORT,
            datagrams(loop, (from, bytes) -> adapter.receiveIo(from.getAddress(), bytes))
                .option(ChannelOption.SO_SNDBUF, IO_BUFFER_BYTES)
                .option(ChannelOption.SO_RCVBUF, IO_BUFFER_BYTES)
                .option(ChannelOption.IP_MULTICAST_IF, card)
                .option(ChannelOption.IP_MULTICAST_TTL, MulticastGroups.TIME_TO_LIVE));
    requests =
        bind(
            "UDP",
            address,
            Limits.MESSAGE_PORT,
            datagrams(loop, (from, bytes) -> adapter.receiveRequest(from, bytes, false)));
    bind("TCP", address, Limits.MESSAGE_PORT, listener(loop));
    if (platform.canBindBroadcastOf(subnet) && subnet.hasBroadcast()) {
      hearBroadcasts(loop, subnet.broadcast());
      if (!platform.epoll()) {
        // The JDK's own sockets refuse to bind to that address.
        LOG.warn(
            "EtherNet/IP: Without Netty's native transport, browsing by 255.255.255.255 cannot find the adapter. Browse by {}, or enter its address.",
            subnet.broadcast().getHostAddress());
      } else if (!address.isLoopbackAddress()) {
        hearBroadcasts(loop, InetAddress.getByAddress(new byte[] {-1, -1, -1, -1}));
      }
    }
    open = true;
    LOG.info(
        "EtherNet/IP: The adapter listens on {}, ports {} and {}",
        address.getHostAddress(),
        Limits.MESSAGE_PORT,
        Limits.IO_PORT);
  }

  /**
   * Linux gives no broadcast to a socket that is bound to a unicast address. The adapter works
   * without them.
   */
  private void hearBroadcasts(Loop loop, InetAddress broadcast) {
    try {
      bind(
          "UDP",
          broadcast,
          Limits.MESSAGE_PORT,
          datagrams(loop, (from, bytes) -> loop.adapter.receiveRequest(from, bytes, true))
              .option(ChannelOption.SO_REUSEADDR, true));
    } catch (IOException e) {
      LOG.warn("EtherNet/IP: Browsing may not find the adapter. {}", e.getMessage());
    }
  }

  private Bootstrap datagrams(Loop loop, BiConsumer<InetSocketAddress, ByteBuffer> receiver) {
    Bootstrap bootstrap =
        new Bootstrap()
            .group(loop.thread)
            .channelFactory(platform::newChannel)
            .option(
                ChannelOption.RCVBUF_ALLOCATOR,
                new FixedRecvByteBufAllocator(READ_BYTES).maxMessagesPerRead(DATAGRAMS_PER_READ))
            .handler(new Datagrams(loop, receiver));
    return platform.epoll()
        ? bootstrap.option(EpollChannelOption.EPOLL_MODE, EpollMode.LEVEL_TRIGGERED)
        : bootstrap;
  }

  private ServerBootstrap listener(Loop loop) {
    ServerBootstrap bootstrap =
        new ServerBootstrap()
            .group(loop.thread)
            .channelFactory(platform::newServerChannel)
            .childOption(ChannelOption.TCP_NODELAY, true)
            .childOption(ChannelOption.SO_KEEPALIVE, true)
            .childOption(
                ChannelOption.RCVBUF_ALLOCATOR,
                new FixedRecvByteBufAllocator(READ_BYTES).maxMessagesPerRead(1))
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel channel) {
                    InetSocketAddress scanner = channel.remoteAddress();
                    if (scanner == null) {
                      channel.close();
                    } else {
                      channel
                          .pipeline()
                          .addLast(new ScannerSocket(channel, scanner.getAddress(), loop));
                    }
                  }
                });
    // With edge triggering, Netty would read a busy socket again before it looked at the timers.
    return platform.epoll()
        ? bootstrap.childOption(EpollChannelOption.EPOLL_MODE, EpollMode.LEVEL_TRIGGERED)
        : bootstrap;
  }

  private Channel bind(
      String protocol, InetAddress local, int port, AbstractBootstrap<?, ?> bootstrap)
      throws IOException {
    ChannelFuture bound = bootstrap.bind(local, port).awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new IOException(
          "Cannot use "
              + protocol
              + " port "
              + port
              + " on "
              + local.getHostAddress()
              + " ("
              + bound.cause().getMessage()
              + "). Stop the program that has it, or set another ethernet-ip.address.");
    }
    channels.add(bound.channel());
    return bound.channel();
  }
}
