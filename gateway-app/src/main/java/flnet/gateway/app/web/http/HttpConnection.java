package flnet.gateway.app.web.http;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.stream.ChunkedWriteHandler;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers one request at a time. A client that is slow, or sends request after request without
 * reading, holds one reply for one deadline at most. A plain connection ends after its request. One
 * with TLS stays open for the next, since a handshake costs more than most requests do.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The deadline closes what a failure leaves open.
final class HttpConnection extends SimpleChannelInboundHandler<HttpObject> {
  /** The time for a request and its answer. */
  static final int DEADLINE_SECONDS = 10;

  /** The time for an upload, for the work that a request asks for, and for a download, each. */
  static final int LONG_DEADLINE_SECONDS = 300;

  /** A request line has room for the longest path of a tag, with each character escaped. */
  private static final int MAX_LINE_BYTES = 32_768;

  private static final int MAX_HEADER_BYTES = 16_384;
  private static final Logger LOG = LoggerFactory.getLogger(HttpConnection.class);

  /** A request whose body is arriving. */
  private record Arriving(Plan.Work work, ByteArrayOutputStream body, boolean keepingOpen) {}

  private final Channel channel;
  private final Site site;
  private @Nullable Future<?> deadline;
  private @Nullable Arriving arriving;
  private boolean busy;

  private HttpConnection(Channel channel, Site site) {
    this.channel = channel;
    this.site = site;
  }

  static void serve(Channel channel, Site site) {
    HttpDecoderConfig bounds =
        new HttpDecoderConfig()
            .setMaxInitialLineLength(MAX_LINE_BYTES)
            .setMaxHeaderSize(MAX_HEADER_BYTES);
    HttpConnection connection = new HttpConnection(channel, site);
    channel.pipeline().addLast(new HttpServerCodec(bounds), new ChunkedWriteHandler(), connection);
    connection.allow(DEADLINE_SECONDS);
    channel.closeFuture().addListener(closed -> connection.closed());
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
    if (part instanceof HttpRequest head) {
      begin(head);
    }
    if (part instanceof HttpContent content && arriving != null) {
      take(arriving, content);
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    // A browser that does not trust the certificate breaks off the handshake, which is no fault
    // here.
    if (!(cause instanceof IOException || cause instanceof DecoderException)) {
      LOG.warn("The page could not answer a request", cause);
    }
    context.close();
  }

  private void begin(HttpRequest head) {
    if (busy) {
      channel.close();
      return;
    }
    busy = true;
    boolean encrypted = channel.pipeline().get(SslHandler.class) != null;
    InetAddress peer =
        channel.remoteAddress() instanceof InetSocketAddress remote
            ? remote.getAddress()
            : InetAddress.getLoopbackAddress();
    Plan plan = site.plan(head, peer, encrypted);
    if (!(plan instanceof Plan.Work work)) {
      send((Reply) plan, false);
    } else if (HttpUtil.getContentLength(head, 0L) > work.maxBodyBytes()) {
      send(work.tooLarge().get(), false);
    } else {
      arriving =
          new Arriving(work, new ByteArrayOutputStream(), encrypted && HttpUtil.isKeepAlive(head));
      allow(work.trusted() ? LONG_DEADLINE_SECONDS : DEADLINE_SECONDS);
      if (HttpUtil.is100ContinueExpected(head)) {
        channel.writeAndFlush(
            new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
      }
    }
  }

  private void take(Arriving request, HttpContent content) {
    int bytes = content.content().readableBytes();
    if (content.decoderResult().isFailure()) {
      refuse(Reply.text(HttpResponseStatus.BAD_REQUEST, "The request's body is broken off."));
    } else if (request.body().size() + bytes > request.work().maxBodyBytes()) {
      refuse(request.work().tooLarge().get());
    } else if (!site.hold(bytes)) {
      refuse(
          Reply.text(
              HttpResponseStatus.SERVICE_UNAVAILABLE,
              "Too many uploads are under way. Try again."));
    } else {
      request.body().writeBytes(ByteBufUtil.getBytes(content.content()));
      if (content instanceof LastHttpContent) {
        arriving = null;
        answer(request.work(), request.body().toByteArray(), request.keepingOpen());
      }
    }
  }

  private void answer(Plan.Work work, byte[] body, boolean keepingOpen) {
    int heldBytes = body.length;
    boolean trusted = work.trusted();
    allow(LONG_DEADLINE_SECONDS);
    work.answer()
        .apply(body)
        .thenAcceptAsync(
            reply -> {
              site.release(heldBytes);
              allow(trusted ? LONG_DEADLINE_SECONDS : DEADLINE_SECONDS);
              send(reply, keepingOpen);
            },
            channel.eventLoop());
  }

  private void refuse(Reply reply) {
    dropBody();
    allow(DEADLINE_SECONDS);
    send(reply, false);
  }

  private void send(Reply reply, boolean keepingOpen) {
    Responses.send(channel, reply, keepingOpen)
        .addListener(
            sent -> {
              if (!sent.isSuccess()) {
                channel.close();
                return;
              }
              allow(DEADLINE_SECONDS);
              if (keepingOpen) {
                busy = false;
              } else {
                end();
              }
            });
  }

  /**
   * Ends the output only. Closing with input unread would reset the connection, and the client
   * could lose the reply.
   */
  private void end() {
    SslHandler tls = channel.pipeline().get(SslHandler.class);
    if (tls != null) {
      tls.closeOutbound();
    } else if (channel instanceof DuplexChannel socket) {
      socket.shutdownOutput();
    } else {
      channel.close();
    }
  }

  /** Closes the connection after this long, unless it is allowed more time meanwhile. */
  private void allow(int seconds) {
    if (deadline != null) {
      deadline.cancel(false);
    }
    Runnable close = channel::close;
    deadline =
        channel.isOpen() ? channel.eventLoop().schedule(close, seconds, TimeUnit.SECONDS) : null;
  }

  private void closed() {
    allow(0);
    dropBody();
  }

  private void dropBody() {
    if (arriving != null) {
      site.release(arriving.body().size());
      arriving = null;
    }
  }
}
