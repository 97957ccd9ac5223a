package flnet.gateway.core.transport;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.command.CommandService;
import flnet.gateway.core.command.ToolConnection;
import flnet.gateway.core.wire.Port;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.InternetProtocolFamily;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The command server's UDP and TCP sockets. They are open for as long as this machine has the
 * network's address.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close leaves nothing to do.
final class CommandSockets implements AutoCloseable {
  private static final int MAX_CONNECTIONS = 4;
  private static final int STOP_MILLIS = 200;

  private final NetworkSettings settings;
  private final CommandService service;
  private final Consumer<NetworkEvent.Fault> faults;
  private final EventLoopGroup thread;
  private final ScheduledExecutorService checks;
  private final AddressWait address;
  private final ChannelGroup ports;
  private final ChannelGroup connections;
  private @Nullable Subnet subnet;

  CommandSockets(
      NetworkSettings settings, CommandService service, Consumer<NetworkEvent.Fault> faults) {
    this.settings = settings;
    this.service = service;
    this.faults = faults;
    thread =
        new NioEventLoopGroup(1, new DefaultThreadFactory(settings.name() + "-commands", true));
    ports = new DefaultChannelGroup(thread.next());
    connections = new DefaultChannelGroup(thread.next());
    checks =
        Executors.newSingleThreadScheduledExecutor(
            new DefaultThreadFactory(settings.name() + "-command-link", true));
    address = AddressWait.on(checks, settings.address(), "the address", this::follow, this::report);
  }

  /** Fails if the port is taken. Later, that is only reported. */
  void start() throws IOException {
    address.start();
  }

  @Override
  public void close() {
    address.close();
    checks.shutdown();
    thread
        .shutdownGracefully(0, STOP_MILLIS, TimeUnit.MILLISECONDS)
        .awaitUninterruptibly(STOP_MILLIS);
  }

  /** The network itself reports a missing address. */
  private AddressWait.Outcome follow() throws IOException {
    Subnet found = Subnet.find(settings.address()).orElse(null);
    if (!Objects.equals(found, subnet)) {
      subnet = null;
      connections.close();
      ports.close().awaitUninterruptibly(STOP_MILLIS);
      if (found != null) {
        open(Sources.of(found, false, 0));
        subnet = found;
      }
    }
    return AddressWait.Outcome.AGAIN;
  }

  private void open(Sources sources) throws IOException {
    InetSocketAddress local = new InetSocketAddress(settings.address(), Port.COMMANDS);
    Predicate<InetAddress> admits = tool -> service.admits(tool, sources.includes(tool));
    ChannelFuture udp =
        new Bootstrap()
            .group(thread)
            .channelFactory(() -> new NioDatagramChannel(InternetProtocolFamily.IPv4))
            .handler(new Datagrams(admits))
            .bind(local)
            .awaitUninterruptibly();
    if (!udp.isSuccess()) {
      throw new IOException(
          BindFailure.explain(local, String.valueOf(udp.cause().getMessage()), Platform.WINDOWS));
    }
    ports.add(udp.channel());
    ChannelFuture tcp =
        new ServerBootstrap()
            .group(thread)
            .channel(NioServerSocketChannel.class)
            .childOption(ChannelOption.TCP_NODELAY, true)
            .childHandler(new Connections(admits))
            .bind(local)
            .awaitUninterruptibly();
    if (!tcp.isSuccess()) {
      throw new IOException(
          "Cannot use TCP port "
              + Port.COMMANDS
              + " on "
              + settings.address().getHostAddress()
              + " ("
              + tcp.cause().getMessage()
              + "). Stop the program that has it, or set command-server.enabled = false.");
    }
    ports.add(tcp.channel());
  }

  private void report(String problem) {
    faults.accept(new NetworkEvent.Fault(NetworkEvent.Fault.Kind.COMMAND_SERVER, problem));
  }

  /** Answers each datagram to its sender's address and port. */
  private final class Datagrams extends SimpleChannelInboundHandler<DatagramPacket> {
    private final Predicate<InetAddress> admits;

    Datagrams(Predicate<InetAddress> admits) {
      this.admits = admits;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
      InetSocketAddress tool = packet.sender();
      if (admits.test(tool.getAddress()) && context.channel().isWritable()) {
        service
            .answerDatagram(packet.content().nioBuffer(), tool.getAddress())
            .ifPresent(
                answer ->
                    answer.thenAccept(
                        frame ->
                            context.writeAndFlush(
                                new DatagramPacket(Unpooled.wrappedBuffer(frame), tool))));
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      // Windows reports an answer that nobody took as a failed read.
      if (!(cause instanceof IOException)) {
        context.fireExceptionCaught(cause);
      }
    }
  }

  /** Closes a new connection at once unless its tool is admitted and there is room. */
  private final class Connections extends ChannelInitializer<SocketChannel> {
    private final Predicate<InetAddress> admits;

    Connections(Predicate<InetAddress> admits) {
      this.admits = admits;
    }

    @Override
    protected void initChannel(SocketChannel channel) {
      InetSocketAddress tool = channel.remoteAddress();
      if (tool == null
          || !admits.test(tool.getAddress())
          || connections.size() >= MAX_CONNECTIONS) {
        channel.close();
      } else {
        connections.add(channel);
        channel.pipeline().addLast(new ToolConnection(service, tool.getAddress()));
      }
    }
  }
}
