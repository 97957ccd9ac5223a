package flnet.gateway.core.command;

import flnet.gateway.core.Internal;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.TransactionCode;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.net.InetAddress;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One tool's TCP connection. No source gives the framing, so frames are assumed to follow each
 * other, each as long as its BSIZE says. The connection takes one request at a time, and is closed
 * at a frame that gets no answer.
 */
@Internal
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close leaves nothing to do.
public final class ToolConnection extends ChannelInboundHandlerAdapter {
  /** A connection is closed when it has had no answer for this long. */
  static final int IDLE_SECONDS = 60;

  /** The rest after each answer, which limits a connection to 1,000 requests a second. */
  static final int REST_MILLIS = 1;

  private static final int MAX_FRAME_BYTES =
      Frame.HEADER_BYTES + Message.maxPayloadBytes(TransactionCode.VENDOR);

  private final CommandService service;
  private final InetAddress tool;

  /**
   * The bytes that wait. Nothing more is read while a request is under way, so one read bounds
   * them.
   */
  private final ByteBuf waiting = Unpooled.buffer();

  private boolean busy;
  private @Nullable Future<?> idle;

  public ToolConnection(CommandService service, InetAddress tool) {
    this.service = service;
    this.tool = tool;
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    context.channel().config().setAutoRead(false);
    next(context);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    waiting.writeBytes(bytes);
    bytes.release();
    if (!busy) {
      serve(context);
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    cancelIdle();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    context.close();
  }

  private void next(ChannelHandlerContext context) {
    busy = false;
    cancelIdle();
    if (context.channel().isActive()) {
      idle = context.executor().schedule(() -> context.close(), IDLE_SECONDS, TimeUnit.SECONDS);
      serve(context);
    }
  }

  private void serve(ChannelHandlerContext context) {
    int size =
        waiting.readableBytes() < Frame.HEADER_BYTES
            ? Frame.HEADER_BYTES
            : waiting.getUnsignedShort(waiting.readerIndex() + Frame.SIZE_AT);
    if (size < Frame.HEADER_BYTES || size > MAX_FRAME_BYTES) {
      context.close();
    } else if (waiting.readableBytes() < size) {
      waiting.discardReadBytes();
      context.read();
    } else {
      busy = true;
      service
          .answer(waiting.readSlice(size).nioBuffer(), tool)
          .ifPresentOrElse(
              answer -> answer.whenComplete((frame, failure) -> send(context, frame)),
              context::close);
    }
  }

  private void send(ChannelHandlerContext context, byte @Nullable [] frame) {
    if (frame == null) {
      context.close();
    } else {
      context
          .writeAndFlush(Unpooled.wrappedBuffer(frame))
          .addListener(
              written ->
                  context
                      .executor()
                      .schedule(() -> next(context), REST_MILLIS, TimeUnit.MILLISECONDS));
    }
  }

  private void cancelIdle() {
    if (idle != null) {
      idle.cancel(false);
    }
  }
}
