package flnet.gateway.opcua.milo.connection;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.milo.ClosedSessions;
import flnet.gateway.opcua.milo.Limits;
import flnet.gateway.opcua.milo.MiloServer;
import flnet.gateway.opcua.milo.encoding.Codecs;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.transport.TransportProfile;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransportConfig;
import org.eclipse.milo.opcua.stack.transport.server.uasc.UascServerHelloHandler;

/**
 * Makes each TCP connection an OPC UA connection, whichever side opened it: the gateway's bounds,
 * and behind them Milo's handlers.
 */
@Internal
public final class Pipelines {
  private final MiloServer server;
  private final Handshakes handshakes;
  private final EventLoopGroup eventLoops =
      new NioEventLoopGroup(Limits.EVENT_LOOPS, new DefaultThreadFactory("opcua-io", true));
  private final Connections connections = new Connections();
  private final Semaphore answerBytes = new Semaphore(Limits.ANSWER_MEMORY, true);
  private final PublishOrder order;

  public Pipelines(MiloServer server, Handshakes handshakes) {
    this.server = server;
    this.handshakes = handshakes;

    order =
        new PublishOrder(
            server.getSubscriptions()::containsKey,
            CompletableFuture.delayedExecutor(
                Limits.OVERTAKEN_TIME.toMillis(),
                TimeUnit.MILLISECONDS,
                server.getExecutorService()));
  }

  EventLoopGroup eventLoops() {
    return eventLoops;
  }

  /** Closes every connection and the listening socket, and waits for that. */
  public void close() {
    eventLoops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  /**
   * Returns the one handler to add to a new channel. It adds the others when the channel opens.
   *
   * @param helloTime how long the client has to say Hello
   */
  ChannelHandler handler(Duration helloTime, Opening.Greeting greeting) {
    return new ChannelInboundHandlerAdapter() {
      @Override
      @SuppressWarnings("FutureReturnValueIgnored") // nothing more can be done if closing fails
      public void channelActive(ChannelHandlerContext context) {
        Channel channel = context.channel();
        Optional<Connection> admitted =
            channel.remoteAddress() instanceof InetSocketAddress remote
                ? connections.admit(channel, remote.getAddress())
                : Optional.empty();
        admitted.ifPresentOrElse(
            connection -> fill(channel, connection, helloTime, greeting), channel::close);
        context.fireChannelActive();
      }
    };
  }

  private void fill(
      Channel channel, Connection connection, Duration helloTime, Opening.Greeting greeting) {
    channel.config().setAllocator(PooledByteBufAllocator.DEFAULT);
    channel.config().setOption(ChannelOption.TCP_NODELAY, true);
    Opening opening = new Opening(channel, connection, handshakes, greeting);
    EncodingContext plain = server.plainEncoding();
    EncodingContext codecs =
        Codecs.forMessages(
            plain,
            new RequestReader(plain, connection, opening::decrypted),
            connection::maxAnswerBytes);
    RequestGate gate =
        new RequestGate(
            server.getApplicationContext(),
            codecs,
            connection,
            handshakes,
            new PublishIntake(server.getApplicationContext(), order),
            answerBytes,
            server.getSessionManager());
    OpcTcpServerTransportConfig config =
        OpcTcpServerTransportConfig.newBuilder()
            .setEventLoop(eventLoops)
            .setHelloDeadline(uint(helloTime.toMillis()))
            .build();
    channel
        .pipeline()
        .addLast(
            connection,
            opening,
            new UascServerHelloHandler(config, gate, TransportProfile.TCP_UASC_UABINARY));
    channel
        .closeFuture()
        .addListener(
            done -> {
              if (connection.isLoggedIn()) {
                server.getExecutorService().execute(() -> ClosedSessions.dropUnanswerable(server));
              }
            });
  }
}
