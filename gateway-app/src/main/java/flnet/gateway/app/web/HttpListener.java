package flnet.gateway.app.web;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The listening socket and its one thread. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing follows from how a close or a timer ends.
final class HttpListener implements AutoCloseable {
  static final int MAX_CONNECTIONS = 64;

  private static final int RETRY_SECONDS = 2;
  private static final Logger LOG = LoggerFactory.getLogger(HttpListener.class);

  private final EventLoopGroup thread =
      new NioEventLoopGroup(1, new DefaultThreadFactory("status-page", true));
  private final InetSocketAddress address;
  private final ServerBootstrap bootstrap;
  private int connections;

  private HttpListener(
      InetSocketAddress address, HostCheck hosts, Function<QueryStringDecoder, Reply> routes) {
    this.address = address;
    bootstrap =
        new ServerBootstrap()
            .group(thread)
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel channel) {
                    channel.closeFuture().addListener(closed -> connections--);
                    if (++connections > MAX_CONNECTIONS) {
                      channel.close();
                    } else {
                      HttpConnection.serve(channel, hosts, routes);
                    }
                  }
                });
  }

  static HttpListener open(
      InetSocketAddress address, HostCheck hosts, Function<QueryStringDecoder, Reply> routes)
      throws IOException {
    HttpListener listener = new HttpListener(address, hosts, routes);
    try {
      listener.listen();
      return listener;
    } catch (IOException e) {
      listener.close();
      throw e;
    }
  }

  static String url(InetSocketAddress address) {
    String host = address.getAddress().isAnyLocalAddress() ? "localhost" : host(address);
    return "http://" + NetUtil.toSocketAddressString(host, address.getPort()) + "/";
  }

  @Override
  public void close() {
    thread.shutdownGracefully(0, 500, TimeUnit.MILLISECONDS).awaitUninterruptibly(1000);
  }

  private void listen() throws IOException {
    ChannelFuture bound = bootstrap.bind(address).awaitUninterruptibly();
    if (bound.isSuccess()) {
      announce();
      return;
    }
    InetAddress wanted = address.getAddress();
    List<InetAddress> own =
        NetworkInterface.networkInterfaces().flatMap(NetworkInterface::inetAddresses).toList();
    if (wanted.isAnyLocalAddress() || wanted.isLoopbackAddress() || own.contains(wanted)) {
      throw new IOException(
          String.format(
              Locale.ROOT,
              "The status page cannot use port %d on %s (%s). Stop the program that has the port,"
                  + " choose another web.port, or set web.enabled = false.",
              address.getPort(),
              host(address),
              bound.cause().getMessage()),
          bound.cause());
    }
    LOG.warn(
        "The status page waits for the address {}, which this machine does not have. It has {}."
            + " Check web.bind.",
        host(address),
        own.stream().map(NetUtil::toAddressString).collect(Collectors.joining(", ")));
    retryLater();
  }

  private void retryLater() {
    ChannelFutureListener then =
        bound -> {
          if (bound.isSuccess()) {
            announce();
          } else if (!thread.isShuttingDown()) {
            retryLater();
          }
        };
    thread.schedule(
        () -> {
          bootstrap.bind(address).addListener(then);
        },
        RETRY_SECONDS,
        TimeUnit.SECONDS);
  }

  private void announce() {
    LOG.info("The status page is at {}", url(address));
  }

  private static String host(InetSocketAddress address) {
    return NetUtil.toAddressString(address.getAddress());
  }
}
