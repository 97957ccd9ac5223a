package flnet.gateway.app.web;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers one request and ends the connection. So a client that is slow, or sends request after
 * request without reading, holds one reply for one deadline at most.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The deadline closes what a failure leaves open.
final class HttpConnection extends SimpleChannelInboundHandler<HttpObject> {
  static final int DEADLINE_SECONDS = 10;

  private static final int MAX_LINE_BYTES = 4096;
  private static final int MAX_HEADER_BYTES = 16_384;
  private static final String CONTENT_SECURITY_POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'; trusted-types 'none'";
  private static final Logger LOG = LoggerFactory.getLogger(HttpConnection.class);

  private final HostCheck hosts;
  private final Function<QueryStringDecoder, Reply> routes;
  private boolean answered;

  private HttpConnection(HostCheck hosts, Function<QueryStringDecoder, Reply> routes) {
    this.hosts = hosts;
    this.routes = routes;
  }

  static void serve(Channel channel, HostCheck hosts, Function<QueryStringDecoder, Reply> routes) {
    HttpDecoderConfig bounds =
        new HttpDecoderConfig()
            .setMaxInitialLineLength(MAX_LINE_BYTES)
            .setMaxHeaderSize(MAX_HEADER_BYTES);
    channel.pipeline().addLast(new HttpServerCodec(bounds), new HttpConnection(hosts, routes));
    Runnable close = channel::close;
    Future<?> deadline = channel.eventLoop().schedule(close, DEADLINE_SECONDS, TimeUnit.SECONDS);
    channel.closeFuture().addListener(closed -> deadline.cancel(false));
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
    if (!(part instanceof HttpRequest request)) {
      return;
    }
    if (answered) {
      context.close();
      return;
    }
    answered = true;
    context.writeAndFlush(response(replyTo(request))).addListener(sent -> end(context.channel()));
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (!(cause instanceof IOException)) {
      LOG.warn("The status page could not answer a request", cause);
    }
    context.close();
  }

  /**
   * Ends the output only. Closing with input unread would reset the connection, and the client
   * could lose the reply.
   */
  private static void end(Channel channel) {
    if (channel instanceof DuplexChannel socket) {
      socket.shutdownOutput();
    } else {
      channel.close();
    }
  }

  private Reply replyTo(HttpRequest request) {
    Throwable failure = request.decoderResult().cause();
    if (failure instanceof TooLongHttpLineException) {
      return Reply.text(HttpResponseStatus.REQUEST_URI_TOO_LONG, "The address is over 4 KiB.");
    }
    if (failure instanceof TooLongHttpHeaderException) {
      return Reply.text(
          HttpResponseStatus.REQUEST_HEADER_FIELDS_TOO_LARGE,
          "The headers are over 16 KiB. Clear this host's cookies.");
    }
    if (failure != null) {
      return Reply.text(HttpResponseStatus.BAD_REQUEST, "This port speaks plain HTTP.");
    }
    List<String> host = request.headers().getAll(HttpHeaderNames.HOST);
    // Health checkers send HTTP/1.0 with no Host; a browser never does.
    boolean hostless = host.isEmpty() && request.protocolVersion().equals(HttpVersion.HTTP_1_0);
    if (!hostless && !(host.size() == 1 && hosts.allows(host.get(0)))) {
      return Reply.text(
          HttpResponseStatus.FORBIDDEN,
          "The gateway does not know itself by this host name. Use its IP address, or add the name"
              + " to opcua.hostnames.");
    }
    if (!request.method().equals(HttpMethod.GET) && !request.method().equals(HttpMethod.HEAD)) {
      return Reply.text(HttpResponseStatus.METHOD_NOT_ALLOWED, "The status page is read-only.");
    }
    QueryStringDecoder target = new QueryStringDecoder(request.uri());
    try {
      target.path();
      target.parameters();
    } catch (IllegalArgumentException e) {
      return Reply.text(HttpResponseStatus.BAD_REQUEST, "The address has a broken % escape.");
    }
    return routes.apply(target);
  }

  private static FullHttpResponse response(Reply reply) {
    FullHttpResponse response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1, reply.status(), Unpooled.wrappedBuffer(reply.body()));
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, reply.contentType())
        .setInt(HttpHeaderNames.CONTENT_LENGTH, reply.body().length)
        .set(HttpHeaderNames.CONNECTION, "close")
        .set(HttpHeaderNames.ALLOW, "GET, HEAD")
        .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
        .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, CONTENT_SECURITY_POLICY)
        .set("x-content-type-options", "nosniff")
        .set("cross-origin-resource-policy", "same-origin")
        .set("referrer-policy", "no-referrer");
    return response;
  }
}
