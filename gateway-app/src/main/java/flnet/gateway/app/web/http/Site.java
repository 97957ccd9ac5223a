package flnet.gateway.app.web.http;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import java.net.InetAddress;
import java.util.List;
import java.util.function.Function;

/** What all connections of one listener share. Only the listener's thread uses it. */
final class Site {
  /** The most bytes of requests' bodies that are held at once. */
  static final int MAX_HELD_BYTES = 40 << 20;

  private final HostCheck hosts;
  private final boolean tls;
  private final Function<Request, Plan> routes;
  private int heldBytes;

  /** Makes a site, which answers only over HTTPS if {@code tls} is set. */
  Site(HostCheck hosts, boolean tls, Function<Request, Plan> routes) {
    this.hosts = hosts;
    this.tls = tls;
    this.routes = routes;
  }

  /**
   * Refuses a head that is malformed or meant for another host, and gives any other to the routes.
   */
  Plan plan(HttpRequest head, InetAddress peer, boolean encrypted) {
    Throwable failure = head.decoderResult().cause();
    if (failure instanceof TooLongHttpLineException) {
      return Reply.text(HttpResponseStatus.REQUEST_URI_TOO_LONG, "The address is over 32 KiB.");
    }
    if (failure instanceof TooLongHttpHeaderException) {
      return Reply.text(
          HttpResponseStatus.REQUEST_HEADER_FIELDS_TOO_LARGE,
          "The headers are over 16 KiB. Clear this host's cookies.");
    }
    if (failure != null) {
      return Reply.text(
          HttpResponseStatus.BAD_REQUEST, "This port speaks " + (tls ? "HTTPS." : "plain HTTP."));
    }
    List<String> host = head.headers().getAll(HttpHeaderNames.HOST);
    // Health checkers send HTTP/1.0 with no Host; a browser never does.
    boolean hostless = host.isEmpty() && head.protocolVersion().equals(HttpVersion.HTTP_1_0);
    if (!hostless && !(host.size() == 1 && hosts.allows(host.get(0)))) {
      return Reply.text(
          HttpResponseStatus.FORBIDDEN,
          "The gateway does not know itself by this host name. Use its IP address, or add the name to opcua.hostnames.");
    }
    if (tls && !encrypted) {
      String advice = "This port speaks HTTPS. Start the address with https://.";
      // Only a browser that asks for the page is sent on. A checker must not take that for health.
      return !hostless
              && head.method().equals(HttpMethod.GET)
              && head.uri().matches("/(\\?[!-~]*)?")
          ? Reply.text(HttpResponseStatus.TEMPORARY_REDIRECT, advice)
              .with("location", "https://" + host.get(0) + head.uri())
          : Reply.text(HttpResponseStatus.BAD_REQUEST, advice);
    }
    QueryStringDecoder target = new QueryStringDecoder(head.uri());
    Request request;
    try {
      request =
          new Request(
              head.method(), target.path(), target.parameters(), head.headers(), peer, encrypted);
    } catch (IllegalArgumentException e) {
      return Reply.text(HttpResponseStatus.BAD_REQUEST, "The address has a broken % escape.");
    }
    return routes.apply(request);
  }

  /** Takes room for a part of a body, and returns false if there is none. */
  boolean hold(int bytes) {
    if (heldBytes + bytes > MAX_HELD_BYTES) {
      return false;
    }
    heldBytes += bytes;
    return true;
  }

  void release(int bytes) {
    heldBytes -= bytes;
  }
}
