package flnet.gateway.app.web.http;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.HttpChunkedInput;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.stream.ChunkedNioFile;
import java.io.IOException;
import java.nio.channels.FileChannel;

/** Sends a {@link Reply}, with the headers that keep other sites and foreign scripts out. */
final class Responses {
  private static final int CHUNK_BYTES = 1 << 16;
  private static final String CONTENT_SECURITY_POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'; trusted-types 'none'";

  private Responses() {}

  /** Sends a reply. The future ends when its last byte has left, or the connection has failed. */
  @SuppressWarnings(
      "FutureReturnValueIgnored") // If the head is not sent, the content is not either.
  static ChannelFuture send(Channel channel, Reply reply, boolean keepingOpen) {
    FileChannel file = reply.file();
    if (file == null) {
      return channel.writeAndFlush(
          new DefaultFullHttpResponse(
              HttpVersion.HTTP_1_1,
              reply.status(),
              Unpooled.wrappedBuffer(reply.body()),
              headers(reply, reply.body().length, keepingOpen),
              EmptyHttpHeaders.INSTANCE));
    }
    ChannelFuture sent;
    try {
      ChunkedNioFile content = new ChunkedNioFile(file, 0, file.size(), CHUNK_BYTES);
      channel.write(
          new DefaultHttpResponse(
              HttpVersion.HTTP_1_1, reply.status(), headers(reply, content.length(), keepingOpen)));
      sent = channel.writeAndFlush(new HttpChunkedInput(content));
    } catch (IOException e) {
      sent = channel.newFailedFuture(e);
    }
    return sent.addListener(done -> file.close());
  }

  private static HttpHeaders headers(Reply reply, long lengthBytes, boolean keepingOpen) {
    HttpHeaders headers =
        new DefaultHttpHeaders()
            .set(HttpHeaderNames.CONTENT_TYPE, reply.contentType())
            .set(HttpHeaderNames.CONTENT_LENGTH, lengthBytes)
            .set(HttpHeaderNames.CONNECTION, keepingOpen ? "keep-alive" : "close")
            .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
            .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, CONTENT_SECURITY_POLICY)
            .set("x-content-type-options", "nosniff")
            .set("cross-origin-resource-policy", "same-origin")
            // With no-referrer, a browser may hide the Origin of the page's own requests.
            .set("referrer-policy", "same-origin");
    reply.headers().forEach(headers::set);
    return headers;
  }
}
