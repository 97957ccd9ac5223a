package flnet.gateway.opcua.security;

import flnet.gateway.core.Internal;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.security.cert.CRLException;
import java.security.cert.CertificateEncodingException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAPublicKey;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.eclipse.milo.opcua.stack.core.util.DigestUtil;

/** Reads and describes X.509 certificates and revocation lists, in DER or PEM. */
@Internal
public final class Certificates {
  static final int MIN_KEY_BITS = 2048;
  static final int MAX_KEY_BITS = 4096;

  private Certificates() {}

  /** The SHA-1 digest that OPC UA clients show, as 40 lower-case digits. */
  public static String thumbprint(X509Certificate certificate) {
    return HexFormat.of().formatHex(DigestUtil.sha1(encoded(certificate)));
  }

  /** Subject, application URI and last day, on one line that is safe to print. */
  public static String describe(X509Certificate certificate) {
    return LogText.quote(certificate.getSubjectX500Principal().getName())
        + applicationUri(certificate).map(uri -> ", URI " + LogText.quote(uri)).orElse("")
        + ", valid until "
        + day(certificate.getNotAfter());
  }

  /**
   * Returns whether this is an authority's certificate, so that trusting it admits all that it has
   * issued. Some clients mark their own certificate as an authority's, so one with an application
   * URI does not count.
   */
  public static boolean isAuthority(X509Certificate certificate) {
    return certificate.getBasicConstraints() >= 0 && applicationUri(certificate).isEmpty();
  }

  /** Why the certificate is not valid at this time, if it is not. */
  public static Optional<String> timeProblem(X509Certificate certificate, Instant now) {
    if (now.isAfter(certificate.getNotAfter().toInstant())) {
      return Optional.of("expired on " + day(certificate.getNotAfter()));
    }
    return now.isBefore(certificate.getNotBefore().toInstant())
        ? Optional.of("is not valid before " + certificate.getNotBefore().toInstant())
        : Optional.empty();
  }

  public static Optional<String> applicationUri(X509Certificate certificate) {
    return CertificateUtil.getSanUri(certificate);
  }

  static boolean hasUsableKey(X509Certificate certificate) {
    return certificate.getPublicKey() instanceof RSAPublicKey key
        && key.getModulus().bitLength() >= MIN_KEY_BITS
        && key.getModulus().bitLength() <= MAX_KEY_BITS;
  }

  public static LocalDate day(Date date) {
    return LocalDate.ofInstant(date.toInstant(), ZoneOffset.UTC);
  }

  public static byte[] encoded(X509Certificate certificate) {
    try {
      return certificate.getEncoded();
    } catch (CertificateEncodingException e) {
      throw new IllegalStateException("a parsed certificate has no encoding", e);
    }
  }

  /** The certificates in a file's content; none if it is something else. */
  public static List<X509Certificate> parse(byte[] content) {
    try {
      return CertificateFactory.getInstance("X.509")
          .generateCertificates(only("CERTIFICATE", content))
          .stream()
          .map(X509Certificate.class::cast)
          .toList();
    } catch (CertificateException | StackOverflowError e) {
      // The JDK's reader follows nested sequences to any depth.
      return List.of();
    }
  }

  /**
   * Returns the first private key of a PEM text, in PKCS #8 or in its algorithm's own form; empty
   * if it has none without a passphrase.
   *
   * @throws IOException if the text is damaged. The parser throws unchecked exceptions for that
   *     too.
   */
  public static Optional<PrivateKeyInfo> firstKey(byte[] content) throws IOException {
    String text = new String(content, StandardCharsets.UTF_8).replace("\uFEFF", "");
    try (PEMParser parser = new PEMParser(new StringReader(text))) {
      for (Object block = parser.readObject(); block != null; block = parser.readObject()) {
        Object inner = block instanceof PEMKeyPair pair ? pair.getPrivateKeyInfo() : block;
        if (inner instanceof PrivateKeyInfo key) {
          return Optional.of(key);
        }
      }
    }
    return Optional.empty();
  }

  /** The revocation lists in a file's content; none if it is something else. */
  static List<X509CRL> parseRevocationLists(byte[] content) {
    try {
      return CertificateFactory.getInstance("X.509")
          .generateCRLs(only("X509 CRL", content))
          .stream()
          .map(X509CRL.class::cast)
          .toList();
    } catch (CertificateException | CRLException | StackOverflowError e) {
      return List.of();
    }
  }

  /**
   * Keeps only the PEM blocks with this label, and passes DER through. The JDK's reader would stop
   * at a block of another kind, such as a key.
   */
  private static InputStream only(String label, byte[] content) {
    String text = new String(content, StandardCharsets.ISO_8859_1);
    if (!text.contains("-----BEGIN ")) {
      return new ByteArrayInputStream(content);
    }
    String blocks =
        Pattern.compile("-----BEGIN " + label + "-----[^-]*-----END " + label + "-----")
            .matcher(text)
            .results()
            .map(block -> block.group() + "\n")
            .collect(Collectors.joining());
    return new ByteArrayInputStream(blocks.getBytes(StandardCharsets.ISO_8859_1));
  }
}
