package flnet.gateway.app.web.http;

import flnet.gateway.core.Internal;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import java.net.InetAddress;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * The head of a request.
 *
 * @param peer the address that it came from
 * @param encrypted whether it came over HTTPS
 */
@Internal
public record Request(
    HttpMethod method,
    String path,
    Map<String, List<String>> parameters,
    HttpHeaders headers,
    InetAddress peer,
    boolean encrypted) {

  /** Returns a parameter of the URL, or the empty text if there is none. */
  public String parameter(String name) {
    return parameters.getOrDefault(name, List.of("")).get(0);
  }

  /** Returns what follows a scheme, such as {@code Bearer}, in the header Authorization. */
  public Optional<String> credentials(String scheme) {
    String header = headers.get(HttpHeaderNames.AUTHORIZATION, "");
    return header.regionMatches(true, 0, scheme + " ", 0, scheme.length() + 1)
        ? Optional.of(header.substring(scheme.length()).strip())
        : Optional.empty();
  }

  /**
   * Returns whether no other machine could have read the request. A proxy on this machine that
   * passes on another's request must say that it came over HTTPS.
   */
  public boolean isPrivate() {
    String forwarded = headers.get("forwarded", "").toLowerCase(Locale.ROOT);
    boolean proxied =
        !forwarded.isEmpty()
            || headers.contains("x-forwarded-for")
            || headers.contains("x-forwarded-proto");
    return encrypted
        || (peer.isLoopbackAddress()
            && (!proxied
                || forwarded.contains("proto=https")
                || headers.contains("x-forwarded-proto", "https", true)));
  }

  /**
   * Returns whether a browser sent the request for another site. The scheme is not compared, since
   * a proxy may speak HTTPS for the gateway.
   */
  public boolean isForeign() {
    String host = headers.get(HttpHeaderNames.HOST, "");
    return headers.getAll(HttpHeaderNames.ORIGIN).stream()
        .anyMatch(
            origin ->
                !origin.equalsIgnoreCase("http://" + host)
                    && !origin.equalsIgnoreCase("https://" + host));
  }
}
