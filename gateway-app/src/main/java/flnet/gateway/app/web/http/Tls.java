package flnet.gateway.app.web.http;

import flnet.gateway.app.config.WebSettings;
import flnet.gateway.app.file.KeyFiles;
import flnet.gateway.core.Internal;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.io.IOException;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;

/**
 * Makes the settings of HTTPS from a certificate. The message of each exception is for the user.
 */
@Internal
public final class Tls {
  private Tls() {}

  /** Uses a key and its certificate, which comes first in the chain. */
  public static SslContext of(PrivateKey key, List<X509Certificate> chain) throws IOException {
    return SslContextBuilder.forServer(key, chain)
        .sslProvider(SslProvider.JDK)
        .protocols("TLSv1.3", "TLSv1.2")
        .build();
  }

  /** Uses the user's files. The key may be an RSA or an EC key. */
  public static SslContext of(WebSettings.CertificateFiles files) throws IOException {
    KeyFiles.Content own =
        new KeyFiles(files.chain(), "web.certificate", files.key(), "web.key").read();
    return of(own.key(), own.chain());
  }
}
