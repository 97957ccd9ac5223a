package flnet.gateway.opcua.milo.connection;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.milo.Limits;
import flnet.gateway.opcua.security.LogText;
import flnet.gateway.opcua.security.Warnings;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundBuffer;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.util.ReferenceCountUtil;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionResponse;
import org.jspecify.annotations.Nullable;

/**
 * Bounds what one TCP connection can make the server hold: bytes of unfinished messages, requests
 * under way, and answers that the client does not read. It runs on the connection's event loop, and
 * other threads may only read its state or call {@link #drop}.
 */
@Internal
public final class Connection extends ChannelDuplexHandler {
  private static final WriteBufferWaterMark WATER_MARK =
      new WriteBufferWaterMark(512 << 10, 1 << 20);

  /** A message may be this much larger than its content, for its chunks' headers and signatures. */
  private static final int FRAMING_BYTES = 512 << 10;

  private static final int SMALL_BUFFER_BYTES = 32 << 10;

  private final Channel channel;
  private final Warnings warnings;
  private final RequestQueue requests;
  private final RequestMemory.Account memory;
  private final Runnable onLargeBuffers;
  private final UnfinishedBytes unfinished = new UnfinishedBytes();

  /** A permit for each byte of the heap that this connection's answers may reserve. */
  private final Semaphore answerShare = new Semaphore(Limits.ANSWER_SHARE, true);

  private final AtomicBoolean refused = new AtomicBoolean();
  private BooleanSupplier hasSession = () -> true;
  private long bytesBeforeLogin;
  private volatile boolean loggedIn;
  private volatile boolean dropped;
  private volatile int maxAnswerBytes = Limits.ANSWER_BYTES;
  private volatile @Nullable String dialledUrl;
  private @Nullable Future<?> loginDeadline;
  private @Nullable Future<?> readDeadline;

  /** {@code onLargeBuffers} runs whenever this connection's buffers grow beyond a small size. */
  Connection(
      Channel channel, Warnings warnings, RequestMemory.Account memory, Runnable onLargeBuffers) {
    this.memory = memory;
    this.onLargeBuffers = onLargeBuffers;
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
      Supplier<CompletableFuture<UaResponseMessageType>> work, Set<String> writes) {
    return requests
        .submit(work, writes)
        .thenApply(
            response -> {
              if (response instanceof ActivateSessionResponse) {
                loggedIn = true;
                checkSessionLater(true);
              }
              return response;
            });
  }

  RequestMemory.Account memory() {
    return memory;
  }

  boolean isLoggedIn() {
    return loggedIn;
  }

  /** Records the URL and the largest message size that the client gave in its Hello. */
  void greeted(@Nullable String url, long maxMessageBytes) {
    dialledUrl = url;
    maxAnswerBytes = (int) Math.min(Limits.ANSWER_BYTES, maxMessageBytes);
  }

  /** Returns the URL in the client's Hello, unchecked; null before the Hello. */
  public @Nullable String dialledUrl() {
    return dialledUrl;
  }

  int maxAnswerBytes() {
    return maxAnswerBytes;
  }

  Semaphore answerShare() {
    return answerShare;
  }

  /** Tells the connection how to find out whether it still has a session. */
  void watchSession(BooleanSupplier check) {
    hasSession = check;
  }

  /** The bytes of an unfinished message and of unsent answers, which are outside the heap. */
  long bufferedBytes() {
    ChannelOutboundBuffer unsent = channel.unsafe().outboundBuffer();
    return dropped || unsent == null ? 0 : unfinished.count() + unsent.totalPendingWriteBytes();
  }

  /** Returns true on the first call only, so that one connection's retries cannot fill the log. */
  boolean isFirstRefusal() {
    return !refused.getAndSet(true);
  }

  void warn(String message) {
    warnings.warn(message);
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    channel.config().setWriteBufferWaterMark(WATER_MARK);
    loginDeadline = closeAfter(Limits.TIME_BEFORE_LOGIN, "it opened no session");
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    int bytes = ((ByteBuf) message).readableBytes();
    bytesBeforeLogin += loggedIn ? 0 : bytes;
    unfinished.read((ByteBuf) message);
    if (unfinished.count() > Limits.ENCODING.getMaxMessageSize() + FRAMING_BYTES) {
      drop(
          "it sent a message of more than " + (Limits.ENCODING.getMaxMessageSize() >> 20) + " MiB");
    } else if (bytesBeforeLogin > Limits.BYTES_BEFORE_LOGIN) {
      drop("it sent too much before it opened a session");
    }
    if (dropped) {
      ReferenceCountUtil.release(message);
    } else {
      context.fireChannelRead(message);
      checkBuffers();
    }
  }

  @Override
  public void flush(ChannelHandlerContext context) {
    context.flush();
    if (channel.isActive() && channel.bytesBeforeWritable() > Limits.UNSENT_BYTES_PER_CONNECTION) {
      drop("it does not read its answers");
    }
    checkBuffers();
  }

  /** Stops reading from a client that leaves its answers unread, even if Milo asks for more. */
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
  @SuppressWarnings("FutureReturnValueIgnored") // the task cannot fail
  public void channelInactive(ChannelHandlerContext context) {
    cancel(loginDeadline);
    cancel(readDeadline);
    requests.clear();
    // Each request gives its memory back as it ends. Closing the account later frees the memory of
    // any request that Milo never answers.
    after(Limits.RUNNING_TIME, memory::close);
    context.fireChannelInactive();
  }

  private void checkBuffers() {
    if (bufferedBytes() > SMALL_BUFFER_BYTES) {
      onLargeBuffers.run();
    }
  }

  /** Closes the connection if it has had no session at two checks in a row. */
  private void checkSessionLater(boolean hadSession) {
    cancel(loginDeadline);
    if (channel.isActive()) {
      loginDeadline =
          after(
              Limits.TIME_BEFORE_LOGIN,
              () -> {
                boolean has = hasSession.getAsBoolean();
                if (has || hadSession) {
                  checkSessionLater(has);
                } else {
                  drop("its session has ended");
                }
              });
    }
  }

  private Future<?> closeAfter(Duration time, String reason) {
    return after(time, () -> drop(reason));
  }

  private Future<?> after(Duration time, Runnable task) {
    return channel.eventLoop().schedule(task, time.toMillis(), TimeUnit.MILLISECONDS);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // nothing more can be done if closing fails
  void drop(String reason) {
    dropped = true;
    warnings.warn("Closed the OPC UA connection from " + address() + ": " + reason + ".");
    channel.close();
  }

  String address() {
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
