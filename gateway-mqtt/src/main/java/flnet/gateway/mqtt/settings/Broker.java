package flnet.gateway.mqtt.settings;

import flnet.gateway.core.Internal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where the broker is.
 *
 * @param host a name or an IPv4 address, which with TLS must be in the broker's certificate
 */
@Internal
public record Broker(boolean tls, String host, int port) {
  private static final Pattern URL =
      Pattern.compile("(?i)(tcp|ssl)://([a-z0-9._-]{1,253})(?::(\\d{1,5}))?/?");

  /**
   * Reads a URL such as {@code ssl://broker:8883}.
   *
   * @throws IllegalArgumentException with words for the user, which follow the URL in a sentence
   */
  public static Broker parse(String url) {
    Matcher parts = URL.matcher(url);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "is no address of a broker; write it like \"tcp://192.168.1.20:1883\", or like \"ssl://broker:8883\" for TLS, with a host name or an IPv4 address");
    }
    boolean tls = parts.group(1).equalsIgnoreCase("ssl");
    int port = parts.group(3) == null ? (tls ? 8883 : 1883) : Integer.parseInt(parts.group(3));
    if (port < 1 || port > 65535) {
      throw new IllegalArgumentException("has a port out of range; use 1 to 65535");
    }
    return new Broker(tls, parts.group(2), port);
  }

  @Override
  public String toString() {
    return (tls ? "ssl://" : "tcp://") + host + ":" + port;
  }
}
