package flnet.gateway.app.config;

import java.net.InetAddress;

/**
 * The {@code web} block: where the status page listens.
 *
 * @param port 1 to 65535
 */
public record WebSettings(boolean enabled, InetAddress bind, int port) {
  /** The settings when the block is left out. */
  public static final WebSettings DEFAULTS =
      new WebSettings(true, InetAddress.getLoopbackAddress(), 8080);
}
