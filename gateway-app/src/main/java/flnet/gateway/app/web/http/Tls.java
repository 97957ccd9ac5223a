package flnet.gateway.app.web.http;

import flnet.gateway.app.config.WebSettings;
import flnet.gateway.core.Internal;
import flnet.gateway.opcua.security.Certificates;
import flnet.gateway.opcua.security.PrivateFiles;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;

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
    List<X509Certificate> chain = Certificates.parse(content(files.chain(), "web.certificate"));
    if (chain.isEmpty()) {
      throw new IOException(
          files.chain() + " holds no certificate. Set web.certificate to a file in PEM.");
    }
    PrivateKey key = key(files.key());
    X509Certificate own =
        chain.stream()
            .filter(certificate -> fits(key, certificate))
            .findFirst()
            .orElseThrow(
                () ->
                    new IOException(
                        "The key in "
                            + files.key()
                            + " does not belong to the certificate in "
                            + files.chain()
                            + ". Set web.key to the RSA or EC key that the certificate was issued for."));
    return of(key, Stream.concat(Stream.of(own), chain.stream()).distinct().toList());
  }

  private static byte[] content(Path file, String setting) throws IOException {
    return PrivateFiles.read(file)
        .orElseThrow(
            () -> new IOException("There is no file " + file + ". Correct " + setting + "."));
  }

  private static PrivateKey key(Path file) throws IOException {
    byte[] content = content(file, "web.key");
    String problem =
        file
            + " holds no private key that can be used. Set web.key to a file in PEM, with no passphrase.";
    try {
      Optional<PrivateKeyInfo> key = Certificates.firstKey(content);
      if (key.isPresent()) {
        return new JcaPEMKeyConverter().getPrivateKey(key.get());
      }
    } catch (IOException | IllegalStateException | IllegalArgumentException e) {
      throw new IOException(problem, e);
    }
    throw new IOException(problem);
  }

  /**
   * Tries a signature, since a key that does not fit would otherwise fail only when a browser
   * connects.
   */
  private static boolean fits(PrivateKey key, X509Certificate certificate) {
    try {
      Signature signature =
          Signature.getInstance(key instanceof RSAKey ? "SHA256withRSA" : "SHA256withECDSA");
      signature.initSign(key);
      byte[] signed = signature.sign();
      signature.initVerify(certificate.getPublicKey());
      return signature.verify(signed);
    } catch (GeneralSecurityException e) {
      return false;
    }
  }
}
