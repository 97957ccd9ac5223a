package flnet.gateway.mqtt.link;

import com.hivemq.client.mqtt.MqttClientSslConfig;
import com.hivemq.client.mqtt.MqttClientSslConfigBuilder;
import flnet.gateway.core.Internal;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * What one connection logs in with, and whom it trusts.
 *
 * @param password in UTF-8; null for none
 * @param authorities empty to trust those that Java trusts
 * @param key null if the gateway shows no certificate
 * @param chain the certificate of that key, and after it those of its issuers
 */
@Internal
public record Credentials(
    byte @Nullable [] password,
    List<X509Certificate> authorities,
    @Nullable PrivateKey key,
    List<X509Certificate> chain) {
  /** Reads the credentials from their files. */
  public interface Reader {
    /** Throws an exception whose message is for the user if a file cannot be used. */
    Credentials read() throws IOException;
  }

  /**
   * Makes the settings of TLS. They name no verifier, so the client checks the broker's name as a
   * browser does.
   */
  MqttClientSslConfig tls(Duration patience) throws IOException, GeneralSecurityException {
    MqttClientSslConfigBuilder tls =
        MqttClientSslConfig.builder()
            .protocols(List.of("TLSv1.3", "TLSv1.2"))
            .handshakeTimeout(patience.toSeconds(), TimeUnit.SECONDS);
    if (!authorities.isEmpty()) {
      KeyStore trusted = emptyStore();
      for (X509Certificate authority : authorities) {
        trusted.setCertificateEntry("authority" + trusted.size(), authority);
      }
      TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
      trust.init(trusted);
      tls = tls.trustManagerFactory(trust);
    }
    if (key != null) {
      // The store lives only in memory, but must have a password.
      char[] guard = "unused".toCharArray();
      KeyStore own = emptyStore();
      own.setKeyEntry("gateway", key, guard, chain.toArray(X509Certificate[]::new));
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(own, guard);
      tls = tls.keyManagerFactory(keys);
    }
    return tls.build();
  }

  @Override
  public String toString() {
    return "Credentials";
  }

  private static KeyStore emptyStore() throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    return store;
  }
}
