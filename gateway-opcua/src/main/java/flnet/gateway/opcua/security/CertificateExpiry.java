package flnet.gateway.opcua.security;

import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.function.UnaryOperator;

/**
 * The expiry of one certificate that the gateway relies on.
 *
 * @param kind whose certificate it is
 * @param subject the subject's name, cut to 256 characters. It comes from the certificate, so a
 *     caller must escape it before it shows it as markup.
 * @param thumbprint the SHA-1 digest as 40 lower-case hexadecimal digits, as {@code cert list}
 *     shows it
 * @param expiresAt the last instant at which the certificate is valid
 * @param trusted whether the certificate is in the trust list, and so can be removed from it
 */
public record CertificateExpiry(
    Kind kind, String subject, String thumbprint, Instant expiresAt, boolean trusted) {
  /** How long before its expiry a certificate becomes {@linkplain #isDue due} for a warning. */
  public static final Duration NOTICE = Duration.ofDays(30);

  private static final int MAX_SUBJECT_CHARS = 256;

  /** Whose certificate it is. */
  public enum Kind {
    /** The gateway's own certificate. */
    SERVER,
    /** A client's application certificate. */
    CLIENT,
    /** The certificate of an authority that issues others. */
    AUTHORITY
  }

  static CertificateExpiry of(Kind kind, X509Certificate certificate, boolean trusted) {
    String subject = certificate.getSubjectX500Principal().getName();
    return new CertificateExpiry(
        kind,
        subject.substring(0, Math.min(subject.length(), MAX_SUBJECT_CHARS)),
        Certificates.thumbprint(certificate),
        certificate.getNotAfter().toInstant(),
        trusted);
  }

  /**
   * Returns whether the certificate expires within {@link #NOTICE} of {@code now}, or has expired.
   */
  public boolean isDue(Instant now) {
    return now.plus(NOTICE).isAfter(expiresAt);
  }

  /**
   * Returns a warning in English that names the certificate, its last day in UTC, and the fix.
   *
   * @param command turns a command's words, such as {@code cert list}, into a line to paste
   */
  public String warning(Instant now, UnaryOperator<String> command) {
    String when =
        (now.isAfter(expiresAt) ? " expired on " : " expires on ")
            + LocalDate.ofInstant(expiresAt, ZoneOffset.UTC);
    String fix =
        trusted
            ? " Trust its new certificate, and then forget the old one with: "
                + command.apply("cert remove " + thumbprint)
            : " Have its issuer give it a new certificate.";
    return switch (kind) {
      case SERVER ->
          "The server certificate"
              + when
              + ", after which clients refuse it. Replace it with `"
              + command.apply("cert renew")
              + "`, or with `cert request` and `cert install`, and restart the gateway.";
      case CLIENT ->
          "The certificate of the client "
              + LogText.quote(subject)
              + when
              + ", after which the gateway refuses that client."
              + fix;
      case AUTHORITY ->
          "The certificate of the authority "
              + LogText.quote(subject)
              + when
              + ", after which all that it has issued are refused."
              + fix;
    };
  }
}
