package flnet.gateway.app.config;

import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The settings of the page, which are the {@code web} block of the configuration.
 *
 * @param enabled whether the page, {@code /metrics} and {@code /health} are served
 * @param bind the address to listen on
 * @param port the TCP port, 1 to 65535
 * @param tls whether the port speaks HTTPS
 * @param certificate the user's certificate for HTTPS; empty for the gateway's own
 * @param anonymous whether anyone who reaches the address may look without a login
 */
public record WebSettings(
    boolean enabled,
    InetAddress bind,
    int port,
    boolean tls,
    Optional<CertificateFiles> certificate,
    boolean anonymous) {
  /** The settings when the block is left out: enabled, on port 8080 of the loopback address. */
  public static final WebSettings DEFAULTS =
      new WebSettings(true, InetAddress.getLoopbackAddress(), 8080);

  /**
   * Two files in PEM, which may be the same one.
   *
   * @param chain the certificate, followed by those of its issuers
   * @param key its private key, with no passphrase
   */
  public record CertificateFiles(Path chain, Path key) {}

  /** Makes settings with no HTTPS, under which looking needs no login. */
  public WebSettings(boolean enabled, InetAddress bind, int port) {
    this(enabled, bind, port, false, Optional.empty(), true);
  }
}
