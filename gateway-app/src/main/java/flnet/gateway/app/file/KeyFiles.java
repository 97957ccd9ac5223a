package flnet.gateway.app.file;

import flnet.gateway.core.Internal;
import flnet.gateway.core.file.RecordFile;
import flnet.gateway.opcua.security.Certificates;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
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
 * A user's certificate for TLS and its RSA or EC key, in PEM. The message of each exception is for
 * the user.
 *
 * @param chainSetting the configuration's key that names the certificate's file, as {@code
 *     keySetting} does the key's
 */
@Internal
public record KeyFiles(Path chainFile, String chainSetting, Path keyFile, String keySetting) {
  private static final int MAX_BYTES = 4 << 20;

  /** A key, and the chain that starts with its certificate. */
  public record Content(PrivateKey key, List<X509Certificate> chain) {}

  /** Reads the certificates of a file, of which there must be at least one. */
  public static List<X509Certificate> certificates(Path file, String setting) throws IOException {
    List<X509Certificate> all = Certificates.parse(content(file, setting));
    if (all.isEmpty()) {
      throw new IOException(file + " holds no certificate. Set " + setting + " to a file in PEM.");
    }
    return all;
  }

  public Content read() throws IOException {
    List<X509Certificate> chain = certificates(chainFile, chainSetting);
    PrivateKey key = key();
    X509Certificate own =
        chain.stream()
            .filter(certificate -> fits(key, certificate))
            .findFirst()
            .orElseThrow(
                () ->
                    new IOException(
                        "The key in "
                            + keyFile
                            + " does not belong to the certificate in "
                            + chainFile
                            + ". Set "
                            + keySetting
                            + " to the RSA or EC key that the certificate was issued for."));
    return new Content(key, Stream.concat(Stream.of(own), chain.stream()).distinct().toList());
  }

  private static byte[] content(Path file, String setting) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES);
      // Notepad's "Unicode" and PowerShell's > write UTF-16.
      boolean wide = bytes.length >= 2 && bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE;
      return wide
          ? new String(bytes, StandardCharsets.UTF_16).getBytes(StandardCharsets.UTF_8)
          : bytes;
    } catch (NoSuchFileException e) {
      throw new IOException("There is no file " + file + ". Correct " + setting + ".", e);
    } catch (IOException e) {
      throw new IOException(
          "Cannot read "
              + file
              + " ("
              + RecordFile.why(e)
              + "). Set "
              + setting
              + " to a file that the gateway's user may read.",
          e);
    }
  }

  private PrivateKey key() throws IOException {
    byte[] content = content(keyFile, keySetting);
    String problem =
        keyFile
            + " holds no private key that can be used. Set "
            + keySetting
            + " to a file in PEM, with no passphrase.";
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

  /** Tries a signature, since a key that does not fit would otherwise fail only in a handshake. */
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
