package flnet.gateway.opcua.milo.connection;

import flnet.gateway.core.Internal;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one unused connection open to a client, for a gateway behind a firewall that lets nothing
 * in (Part 6, 7.1.3). When the client takes that connection, the connector opens the next.
 */
@Internal
public final class ReverseConnector {
  private static final Logger LOG = LoggerFactory.getLogger(ReverseConnector.class);

  /** A firewall forgets an idle connection without a word, so it is replaced after this long. */
  private static final Duration IDLE_TIME = Duration.ofMinutes(1);

  private static final int CONNECT_MILLIS = 10_000;
  private static final long FIRST_DELAY_MILLIS = 100;
  private static final long MAX_DELAY_MILLIS = 5_000;

  /** What the log last said of this client. It says each state once, when it is entered. */
  private enum State {
    UNKNOWN,
    UNREACHABLE,
    REACHED,
    UNWILLING,
    TAKEN
  }

  private final URI client;
  private final Pipelines pipelines;
  private final String serverUri;
  private final String endpointUrl;
  private final Executor resolver;

  /**
   * The delay before the next attempt. Only one attempt runs at a time, so this field and {@link
   * #state} need no lock.
   */
  private volatile long delayMillis = FIRST_DELAY_MILLIS;

  private volatile State state = State.UNKNOWN;

  /** {@code resolver} runs the look-up of the client's name, which may block. */
  public ReverseConnector(
      URI client, Pipelines pipelines, String serverUri, String endpointUrl, Executor resolver) {
    this.client = client;
    this.pipelines = pipelines;
    this.serverUri = serverUri;
    this.endpointUrl = endpointUrl;
    this.resolver = resolver;
  }

  /** Dials until the event loops are shut down. */
  public void start() {
    resolver.execute(this::dial);
  }

  private void dial() {
    InetSocketAddress address = new InetSocketAddress(client.getHost(), client.getPort());
    if (pipelines.eventLoops().isShuttingDown()) {
      return;
    }
    if (address.isUnresolved()) {
      failed("its name is not known");
      return;
    }
    Call call = new Call();
    ChannelFuture attempt =
        new Bootstrap()
            .group(pipelines.eventLoops())
            .channel(NioSocketChannel.class)
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
            .handler(pipelines.handler(IDLE_TIME, call))
            .connect(address);
    attempt.addListener(
        done -> {
          if (done.isSuccess()) {
            call.connected(attempt.channel());
          } else {
            failed(String.valueOf(done.cause().getMessage()));
          }
        });
  }

  /** One connection to the client, until it is taken or closed. Its event loop runs all of it. */
  private final class Call implements Opening.Greeting {
    private boolean taken;
    private String refusal = "it hung up";

    void connected(Channel channel) {
      if (state == State.UNKNOWN || state == State.UNREACHABLE) {
        state = State.REACHED;
        LOG.info(
            "Reached {} (opcua.reverse-connect); waiting for a client there to take the connection",
            client);
      }
      long openedNanos = System.nanoTime();
      channel.closeFuture().addListener(done -> closed(System.nanoTime() - openedNanos));
      channel.writeAndFlush(reverseHello()).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    }

    @Override
    public void hello() {
      taken = true;
      if (enter(State.TAKEN)) {
        LOG.info(
            "The OPC UA client at {} (opcua.reverse-connect) has taken the gateway's connection",
            client);
      }
      again(true);
    }

    @Override
    public void turnedDown(String error) {
      refusal = "it answered " + error;
    }

    private void closed(long openNanos) {
      if (taken) {
        return;
      }
      boolean wasHeld = openNanos > TimeUnit.MILLISECONDS.toNanos(MAX_DELAY_MILLIS);
      // A client that has the connections it wants may well turn the spare one down.
      if (!wasHeld && state != State.TAKEN && enter(State.UNWILLING)) {
        LOG.warn(
            "The program at {} (opcua.reverse-connect) did not take the gateway's connection: {}. Check the port, and that an OPC UA client there expects a reverse connection from {}. The gateway keeps trying.",
            client,
            refusal,
            serverUri);
      }
      again(wasHeld);
    }
  }

  /** Enters a state, and returns whether to log it: the state is new and the server still runs. */
  private boolean enter(State next) {
    boolean changed = state != next;
    state = next;
    return changed && !pipelines.eventLoops().isShuttingDown();
  }

  private ByteBuf reverseHello() {
    ByteBuf message = Unpooled.buffer();
    message.writeCharSequence("RHEF", StandardCharsets.US_ASCII);
    message.writeIntLE(0);
    for (String text : List.of(serverUri, endpointUrl)) {
      byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
      message.writeIntLE(bytes.length).writeBytes(bytes);
    }
    return message.setIntLE(4, message.readableBytes());
  }

  private void failed(String reason) {
    if (enter(State.UNREACHABLE)) {
      LOG.warn(
          "Cannot reach the OPC UA client at {} (opcua.reverse-connect): {}. Check that it listens for reverse connections there, and that firewalls let this machine out. The gateway keeps trying.",
          client,
          reason);
    }
    again(false);
  }

  /**
   * Schedules the next attempt: in 100 ms after a success, and otherwise after twice the last
   * delay, up to 5 s.
   */
  private void again(boolean wentWell) {
    long next = wentWell ? FIRST_DELAY_MILLIS : Math.min(MAX_DELAY_MILLIS, 2 * delayMillis);
    delayMillis = next;
    CompletableFuture.delayedExecutor(next, TimeUnit.MILLISECONDS, resolver).execute(this::dial);
  }
}
