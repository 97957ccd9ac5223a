package flnet.gateway.app.config;

import flnet.gateway.app.config.text.TextFile;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.app.file.KeyFiles;
import flnet.gateway.core.Internal;
import flnet.gateway.mqtt.link.Credentials;
import flnet.gateway.mqtt.settings.MqttSettings;
import flnet.gateway.opcua.security.Certificates;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads the password and the certificates that the block {@code mqtt} names. */
@Internal
public record BrokerFiles(MqttSettings.Login login) implements Credentials.Reader {
  @Override
  public Credentials read() throws IOException {
    Path authorities = login.caFile();
    Path certificate = login.certFile();
    KeyFiles.Content own =
        certificate == null
            ? null
            : new KeyFiles(
                    certificate,
                    "mqtt.tls.cert-file",
                    Objects.requireNonNull(login.keyFile()),
                    "mqtt.tls.key-file")
                .read();
    if (own != null && Certificates.timeProblem(own.chain().get(0), Instant.now()).isPresent()) {
      throw new IOException(
          "The certificate in "
              + certificate
              + " has expired or is not valid yet. Renew it, or correct this machine's clock.");
    }
    return new Credentials(
        password(),
        authorities == null ? List.of() : KeyFiles.certificates(authorities, "mqtt.tls.ca-file"),
        own == null ? null : own.key(),
        own == null ? List.of() : own.chain());
  }

  private byte @Nullable [] password() throws IOException {
    Path file = login.passwordFile();
    if (file == null) {
      return null;
    }
    try {
      String line = TextFile.read(file).lines().findFirst().orElse("");
      if (line.isEmpty()) {
        throw new IOException(
            "The first line of " + file + " is empty. Put the broker's password there.");
      }
      return line.getBytes(StandardCharsets.UTF_8);
    } catch (UnreadableException e) {
      throw new IOException(
          "Cannot use mqtt.password-file, " + file + ": " + e.getMessage() + ".", e);
    }
  }
}
