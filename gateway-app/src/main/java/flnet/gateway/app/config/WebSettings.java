package flnet.gateway.app.config;

import java.net.InetAddress;

/**
 * The settings of the status page, which are the {@code web} block of the configuration.
 *
 * @param enabled whether the page, {@code /metrics} and {@code /health} are served
 * @param bind the address to listen on. The page has no login, so whoever reaches this address sees
 *     every tag.
 * @param port the TCP port, 1 to 65535
 */
public record WebSettings(boolean enabled, InetAddress bind, int port) {
  /** The settings when the block is left out: enabled, on port 8080 of the loopback address. */
  public static final WebSettings DEFAULTS =
      new WebSettings(true, InetAddress.getLoopbackAddress(), 8080);
}
