package flnet.gateway.app.web.http;

import flnet.gateway.core.Internal;
import flnet.gateway.core.transport.AddressWait;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.ssl.OptionalSslHandler;
import io.netty.handler.ssl.SslContext;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The listening socket and its one thread. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing follows from how a close or a timer ends.
@Internal
public final class HttpListener implements AutoCloseable {
  public static final int MAX_CONNECTIONS = 128;

  private static final Logger LOG = LoggerFactory.getLogger(HttpListener.class);

  private final EventLoopGroup thread =
      new NioEventLoopGroup(1, new DefaultThreadFactory("status-page", true));
  private final InetSocketAddress address;
  private final boolean tls;
  private final ServerBootstrap bootstrap;

  /** It starts a thread only if the address is missing at first. */
  private final ScheduledExecutorService retries =
      Executors.newSingleThreadScheduledExecutor(
          new DefaultThreadFactory("status-page-address", true));

  private final AddressWait addressWait;
  private int connections;

  private HttpListener(InetSocketAddress address, @Nullable SslContext tls, Site site) {
    this.tls = tls != null;
    this.address = address;
    addressWait =
        AddressWait.on(
            retries,
            address.getAddress(),
            "web.bind",
            this::listen,
            problem -> LOG.warn("The status page is not served yet. {}", problem));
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
                      return;
                    }
                    if (tls != null) {
                      // A request in plain HTTP gets past this handler, and is told to use HTTPS.
                      channel.pipeline().addLast(new OptionalSslHandler(tls));
                    }
                    HttpConnection.serve(channel, site);
                  }
                });
  }

  /**
   * Begins to listen, or to wait for the address.
   *
   * @param tls null for plain HTTP
   * @param hostnames the names, besides localhost, that a request may call this machine by
   * @throws IOException if the port cannot be used; the message is for the user
   */
  public static HttpListener open(
      InetSocketAddress address,
      @Nullable SslContext tls,
      List<String> hostnames,
      Function<Request, Plan> routes)
      throws IOException {
    HttpListener listener =
        new HttpListener(address, tls, new Site(new HostCheck(hostnames), tls != null, routes));
    try {
      listener.addressWait.start();
      return listener;
    } catch (IOException e) {
      listener.close();
      throw e;
    }
  }

  /** Returns where a browser on this machine finds a listener. */
  public static String url(InetSocketAddress address, boolean tls) {
    String host = address.getAddress().isAnyLocalAddress() ? "localhost" : host(address);
    return (tls ? "https://" : "http://")
        + NetUtil.toSocketAddressString(host, address.getPort())
        + "/";
  }

  @Override
  public void close() {
    addressWait.close();
    retries.shutdownNow();
    thread.shutdownGracefully(0, 500, TimeUnit.MILLISECONDS).awaitUninterruptibly(1000);
  }

  private AddressWait.Outcome listen() throws IOException {
    InetAddress wanted = address.getAddress();
    // These two kinds of address never come late, so the bind below says what is wrong.
    if (!wanted.isAnyLocalAddress()
        && !wanted.isLoopbackAddress()
        && !AddressWait.canListenOn(wanted)) {
      return AddressWait.Outcome.NO_ADDRESS;
    }
    ChannelFuture bound = bootstrap.bind(address).awaitUninterruptibly();
    if (!bound.isSuccess()) {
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
    LOG.info("The status page is at {}", url(address, tls));
    return AddressWait.Outcome.DONE;
  }

  private static String host(InetSocketAddress address) {
    return NetUtil.toAddressString(address.getAddress());
  }
}
