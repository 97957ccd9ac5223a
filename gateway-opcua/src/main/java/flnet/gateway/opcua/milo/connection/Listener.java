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
import java.net.Socket;
import java.time.Duration;
import java.util.Locale;

/** The one TCP socket on which all endpoints accept connections. Its event loops close it. */
@Internal
public final class Listener {
  private static final Duration HELLO_TIME = Duration.ofSeconds(10);

  private final InetSocketAddress address;

  public Listener(InetSocketAddress address) {
    this.address = address;
  }

  /**
   * Begins to accept connections.
   *
   * @return false if this machine does not have the address now
   * @throws IOException with a message for the user
   */
  public boolean open(Pipelines pipelines) throws IOException {
    if (!hasAddress()) {
      return false;
    }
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
    return true;
  }

  private String reason(Throwable failure) {
    if (String.valueOf(failure.getMessage()).toLowerCase(Locale.ROOT).contains("permission")) {
      return "this user may not use port "
          + address.getPort()
          + ". Set opcua.port to another, above 1023.";
    }
    return failure instanceof BindException
        ? "port "
            + address.getPort()
            + " is in use. Stop the program that has it (another gateway, or an OPC UA"
            + " discovery server), or set opcua.port to a free port."
        : failure.getMessage() + ". Check opcua.bind and opcua.port.";
  }

  private boolean hasAddress() {
    try (Socket probe = new Socket()) {
      probe.bind(new InetSocketAddress(address.getAddress(), 0));
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
