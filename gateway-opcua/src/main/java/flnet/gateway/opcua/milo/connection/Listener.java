package flnet.gateway.opcua.milo.connection;

import flnet.gateway.core.Internal;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.time.Duration;

/**
 * The one TCP socket on which all endpoints accept connections. It is closed when its event loops
 * shut down.
 */
@Internal
public final class Listener {
  private static final Duration HELLO_TIME = Duration.ofSeconds(10);
  private static final int FIRST_UNPRIVILEGED_PORT = 1024;

  private final InetSocketAddress address;

  public Listener(InetSocketAddress address) {
    this.address = address;
  }

  /**
   * Begins to accept connections.
   *
   * @throws IOException with a message for the user
   */
  public void open(Pipelines pipelines) throws IOException {
    ChannelFuture bound =
        new ServerBootstrap()
            .group(pipelines.eventLoops())
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    channel
                        .pipeline()
                        .addLast(pipelines.handler(HELLO_TIME, new Opening.Greeting() {}));
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new IOException(
          "Cannot serve OPC UA on "
              + NetUtil.toSocketAddressString(address)
              + ": "
              + reason(bound.cause()),
          bound.cause());
    }
  }

  /** Java tells a forbidden port from a busy one only in the system's words and language. */
  private String reason(Throwable failure) {
    if (!(failure instanceof BindException)) {
      return failure.getMessage() + ". Check opcua.bind and opcua.port.";
    }
    boolean mayBeForbidden = address.getPort() < FIRST_UNPRIVILEGED_PORT;
    return "port "
        + address.getPort()
        + (mayBeForbidden ? " is in use, or this user may not use it (" : " is in use (")
        + failure.getMessage()
        + "). Stop the program that has it (another gateway, or an OPC UA discovery server), or set"
        + " opcua.port to a free port"
        + (mayBeForbidden ? " above 1023." : ".");
  }
}
