package flnet.gateway.opcua.security;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.cert.CertPathBuilder;
import java.security.cert.CertStore;
import java.security.cert.CollectionCertStoreParameters;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.PKIXCertPathBuilderResult;
import java.security.cert.TrustAnchor;
import java.security.cert.X509CRL;
import java.security.cert.X509CertSelector;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;

/**
 * Judges a client's certificate against one reading of the trust list. Milo's validator is not
 * used: it gives no reason, cannot trust one issued certificate without its authority, and on Java
 * 17 its revocation check needs access to the JDK's internals.
 */
record TrustRules(List<X509Certificate> trusted, List<X509CRL> revocationLists, Instant now) {
  /**
   * Why a client is refused.
   *
   * @param status what the client is told, which does not say whether it is unknown or revoked
   * @param reason for the log; it follows the words "its certificate"
   * @param unknown whether trusting the certificate would admit the client
   */
  record Refusal(long status, String reason, boolean unknown) {}

  static TrustRules read(TrustList list) throws IOException {
    return new TrustRules(list.trusted(), list.revocationLists(), Instant.now());
  }

  /** Returns why a client is refused, or empty to admit it. Its own certificate comes first. */
  Optional<Refusal> judge(List<X509Certificate> chain) {
    X509Certificate client = chain.get(0);
    Optional<String> invalid = Certificates.timeProblem(client, now);
    if (invalid.isPresent()) {
      return refuse(
          StatusCodes.Bad_CertificateTimeInvalid,
          invalid.get() + ". Check both clocks, or make the client a new certificate");
    }
    if (!Certificates.hasUsableKey(client)) {
      return refuse(
          StatusCodes.Bad_CertificatePolicyCheckFailed,
          "needs an RSA key of 2048 to 4096 bits. Make the client a new certificate");
    }
    if (Certificates.isAuthority(client)) {
      return refuse(
          StatusCodes.Bad_CertificateUseNotAllowed,
          "is an authority's and has no application URI. Make the client one of its own");
    }
    List<X509Certificate> path = pathToAuthority(chain);
    if (isRevoked(client) || path.stream().anyMatch(this::isRevoked)) {
      return refuse(
          StatusCodes.Bad_SecurityChecksFailed,
          (isRevoked(client) ? "is revoked" : "comes from a revoked authority")
              + ". Have a new one issued");
    }
    if (trusted.contains(client)) {
      return Optional.empty();
    }
    if (path.isEmpty()) {
      return Optional.of(new Refusal(StatusCodes.Bad_SecurityChecksFailed, "is not trusted", true));
    }
    return Certificates.timeProblem(path.get(path.size() - 1), now)
        .flatMap(
            problem ->
                refuse(
                    StatusCodes.Bad_CertificateIssuerTimeInvalid,
                    "comes from an authority whose own "
                        + problem
                        + ". Trust the authority's new certificate"));
  }

  private boolean isRevoked(X509Certificate certificate) {
    return revocationLists.stream().anyMatch(list -> list.isRevoked(certificate));
  }

  /**
   * Returns the certificates from the client's to a trusted authority's, with their signatures
   * checked; empty if there is no such path.
   */
  private List<X509Certificate> pathToAuthority(List<X509Certificate> chain) {
    Set<TrustAnchor> anchors =
        trusted.stream()
            .filter(Certificates::isAuthority)
            .map(authority -> new TrustAnchor(authority, null))
            .collect(Collectors.toSet());
    if (anchors.isEmpty()) {
      return List.of();
    }
    try {
      X509CertSelector target = new X509CertSelector();
      target.setCertificate(chain.get(0));
      PKIXBuilderParameters parameters = new PKIXBuilderParameters(anchors, target);
      parameters.addCertStore(
          CertStore.getInstance("Collection", new CollectionCertStoreParameters(chain)));
      parameters.setDate(Date.from(now));
      // The JDK would fetch revocation lists over the network. The caller checks the stored ones.
      parameters.setRevocationEnabled(false);
      PKIXCertPathBuilderResult found =
          (PKIXCertPathBuilderResult) CertPathBuilder.getInstance("PKIX").build(parameters);
      return Stream.concat(
              found.getCertPath().getCertificates().stream().map(X509Certificate.class::cast),
              Stream.of(found.getTrustAnchor().getTrustedCert()))
          .toList();
    } catch (GeneralSecurityException e) {
      return List.of();
    }
  }

  private static Optional<Refusal> refuse(long status, String reason) {
    return Optional.of(new Refusal(status, reason, false));
  }
}
