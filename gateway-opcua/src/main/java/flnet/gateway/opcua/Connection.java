package flnet.gateway.opcua;

import flnet.gateway.opcua.security.LogText;
import flnet.gateway.opcua.security.Warnings;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.util.ReferenceCountUtil;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionResponse;
import org.jspecify.annotations.Nullable;

/**
 * Bounds what one TCP connection can make the server hold: bytes before a login, requests under
 * way, and answers that the client does not read. All of it runs on the connection's event loop.
 */
final class Connection extends ChannelDuplexHandler {
  private static final WriteBufferWaterMark WATER_MARK =
      new WriteBufferWaterMark(512 << 10, 1 << 20);

  private final Channel channel;
  private final Warnings warnings;
  private final RequestQueue requests;
  private long unclaimedBytes;
  private long bytesBeforeLogin;
  private boolean loggedIn;
  private @Nullable Future<?> loginDeadline;
  private @Nullable Future<?> readDeadline;

  Connection(Channel channel, Warnings warnings) {
    this.channel = channel;
    this.warnings = warnings;
    requests =
        new RequestQueue(
            channel.eventLoop(),
            System::nanoTime,
            () ->
                warnings.warn(
                    "The OPC UA client at "
                        + address()
                        + " sends requests faster than they are answered; some were refused with Bad_ServerTooBusy."));
  }

  /** See {@link RequestQueue#submit}. */
  CompletableFuture<UaResponseMessageType> submit(
      Supplier<CompletableFuture<UaResponseMessageType>> work, Set<NodeId> writes) {
    return requests
        .submit(work, writes, claimBytes())
        .thenApply(
            response -> {
              if (response instanceof ActivateSessionResponse) {
                loggedIn = true;
                cancel(loginDeadline);
              }
              return response;
            });
  }

  /** The bytes read since the last request, which is near enough to the size of this one. */
  long claimBytes() {
    long bytes = unclaimedBytes;
    unclaimedBytes = 0;
    return bytes;
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    channel.config().setWriteBufferWaterMark(WATER_MARK);
    loginDeadline = closeAfter(Limits.TIME_BEFORE_LOGIN, "it opened no session");
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    int bytes = ((ByteBuf) message).readableBytes();
    unclaimedBytes += bytes;
    bytesBeforeLogin += loggedIn ? 0 : bytes;
    if (bytesBeforeLogin > Limits.BYTES_BEFORE_LOGIN) {
      ReferenceCountUtil.release(message);
      drop("it sent too much before it opened a session");
    } else {
      context.fireChannelRead(message);
    }
  }

  @Override
  public void flush(ChannelHandlerContext context) {
    context.flush();
    if (channel.isActive() && channel.bytesBeforeWritable() > Limits.UNSENT_BYTES_PER_CONNECTION) {
      drop("it does not read its answers");
    }
  }

  /** A client that does not read is not listened to, even when Milo's decoder asks for more. */
  @Override
  public void read(ChannelHandlerContext context) {
    if (channel.isWritable()) {
      context.read();
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    cancel(readDeadline);
    channel.config().setAutoRead(channel.isWritable());
    if (!channel.isWritable() && channel.isActive()) {
      readDeadline = closeAfter(Limits.UNSENT_TIME, "it does not read its answers");
    }
    requests.setPaused(!channel.isWritable());
    context.fireChannelWritabilityChanged();
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    cancel(loginDeadline);
    cancel(readDeadline);
    requests.clear();
    context.fireChannelInactive();
  }

  private Future<?> closeAfter(Duration time, String reason) {
    return channel.eventLoop().schedule(() -> drop(reason), time.toMillis(), TimeUnit.MILLISECONDS);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // nothing more can be done if closing fails
  private void drop(String reason) {
    warnings.warn("Closed the OPC UA connection from " + address() + ": " + reason + ".");
    channel.close();
  }

  private String address() {
    return channel.remoteAddress() instanceof InetSocketAddress remote
        ? LogText.address(remote.getAddress())
        : "unknown";
  }

  private static void cancel(@Nullable Future<?> deadline) {
    if (deadline != null) {
      deadline.cancel(false);
    }
  }
}
