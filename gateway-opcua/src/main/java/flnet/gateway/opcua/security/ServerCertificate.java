package flnet.gateway.opcua.security;

import flnet.gateway.core.Internal;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAPrivateCrtKey;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateBuilder;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateGenerator;

/** The gateway's own key and certificate. */
@Internal
public final class ServerCertificate {
  private static final Duration LIFETIME = Duration.ofDays(3653);
  private static final Duration EXPIRY_NOTICE = Duration.ofDays(60);
  private static final Pattern OWN_URI = Pattern.compile("urn:(.+):flnet-gateway");

  private final KeyPair keys;
  private final List<X509Certificate> chain;
  private final String applicationUri;

  /**
   * Pairs a key with its certificate and the issuers.
   *
   * @throws IllegalArgumentException with a clause for the user, if a server cannot use them
   */
  ServerCertificate(PrivateKey key, List<X509Certificate> certificates) {
    X509Certificate own =
        certificates.stream()
            .filter(candidate -> fits(key, candidate))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        certificates.isEmpty()
                            ? "it holds no certificate"
                            : "the certificate was not issued for this private key"));
    if (!Certificates.hasUsableKey(own)) {
      throw new IllegalArgumentException("the key must be RSA with 2048 to 4096 bits");
    }
    applicationUri =
        Certificates.applicationUri(own)
            .filter(uri -> !uri.equals("urn:flnet-gateway"))
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "its subject alternative name needs an application URI such as urn:HOST:flnet-gateway"));
    keys = new KeyPair(own.getPublicKey(), key);
    chain = Stream.concat(Stream.of(own), certificates.stream()).distinct().toList();
  }

  /** A new key and a self-signed certificate that lists the hosts, valid from two days ago. */
  static ServerCertificate create(String machine, List<String> hosts, Instant now) {
    try {
      KeyPair keys = SelfSignedCertificateGenerator.generateRsaKeyPair(Certificates.MIN_KEY_BITS);
      X509Certificate certificate =
          new SelfSignedCertificateGenerator()
              .generateSelfSigned(
                  keys,
                  Date.from(now.minus(Duration.ofDays(2))),
                  Date.from(now.plus(LIFETIME)),
                  "flnet-gateway@" + machine.substring(0, Math.min(machine.length(), 50)),
                  "flnet-gateway",
                  null,
                  null,
                  null,
                  null,
                  uriFor(machine),
                  names(hosts),
                  addresses(hosts),
                  SelfSignedCertificateBuilder.SA_SHA256_RSA);
      return new ServerCertificate(keys.getPrivate(), List.of(certificate));
    } catch (Exception e) {
      throw new IllegalStateException("this Java cannot make an RSA certificate", e);
    }
  }

  public X509Certificate certificate() {
    return chain.get(0);
  }

  /** Returns the URI in the certificate. The server uses it, since clients refuse any other. */
  public String applicationUri() {
    return applicationUri;
  }

  public boolean isSelfSigned() {
    return certificate().getSubjectX500Principal().equals(certificate().getIssuerX500Principal());
  }

  /**
   * What clients may object to, each a sentence with the fix.
   *
   * @param machine this machine's name
   * @param hosts the names and addresses that the server advertises
   * @param renewCommand how to spell {@code cert renew}
   */
  public List<String> problems(
      String machine, List<String> hosts, Instant now, String renewCommand) {
    String fix =
        (isSelfSigned()
                ? "Run `" + renewCommand + "`"
                : "Get a new one with `cert request` and `cert install`,")
            + " and restart the gateway"
            + (isSelfSigned() ? "; each client must then trust the new certificate." : ".");
    List<String> problems = new ArrayList<>();
    Optional<String> invalid = Certificates.timeProblem(certificate(), now);
    if (invalid.isPresent()) {
      problems.add(
          "The server certificate "
              + invalid.get()
              + ", so clients will refuse it. Check this machine's clock. "
              + fix);
    } else if (now.plus(EXPIRY_NOTICE).isAfter(certificate().getNotAfter().toInstant())) {
      problems.add(
          "The server certificate expires on "
              + Certificates.day(certificate().getNotAfter())
              + ". "
              + fix);
    }
    // An authority may choose a URI of its own form.
    if (!applicationUri.equalsIgnoreCase(uriFor(machine))
        && (isSelfSigned() || OWN_URI.matcher(applicationUri).matches())) {
      problems.add(
          "The server certificate has the application URI "
              + LogText.quote(applicationUri)
              + ", not "
              + uriFor(machine)
              + ": this machine was renamed, or the data folder was copied from another. The gateway goes on with the certificate's URI. "
              + fix);
    }
    List<String> missing = hosts.stream().filter(host -> !lists(host)).toList();
    if (!missing.isEmpty()) {
      problems.add(
          "The server certificate does not list "
              + String.join(", ", missing)
              + ", so a client that connects that way may refuse it. "
              + fix);
    }
    return problems;
  }

  /** A PKCS #10 request in PEM, for an authority to certify the present key. */
  public String signingRequest(String machine, List<String> hosts) {
    try {
      return CertificateUtil.getCsrPem(
          CertificateUtil.generateCsr(
              keys,
              certificate().getSubjectX500Principal().getName(),
              uriFor(machine),
              names(hosts),
              addresses(hosts),
              SelfSignedCertificateBuilder.SA_SHA256_RSA));
    } catch (Exception e) {
      throw new IllegalStateException("this Java cannot sign with RSA", e);
    }
  }

  public KeyPair keys() {
    return keys;
  }

  public List<X509Certificate> chain() {
    return chain;
  }

  /** Returns the private key and then the certificate chain, in PEM. */
  byte[] toPem() {
    StringBuilder text = new StringBuilder(pem("PRIVATE KEY", keys.getPrivate().getEncoded()));
    chain.forEach(
        certificate -> text.append(pem("CERTIFICATE", Certificates.encoded(certificate))));
    return text.toString().getBytes(StandardCharsets.US_ASCII);
  }

  /** The first key of a PEM text, in PKCS #8 or PKCS #1. */
  static PrivateKey parseKey(byte[] content) {
    String problem = "the private key must be an RSA key in PEM, without a passphrase";
    try {
      PrivateKeyInfo key =
          Certificates.firstKey(content).orElseThrow(() -> new IllegalArgumentException(problem));
      return KeyFactory.getInstance("RSA")
          .generatePrivate(new PKCS8EncodedKeySpec(key.getEncoded()));
    } catch (IOException | GeneralSecurityException | IllegalStateException e) {
      throw new IllegalArgumentException(problem, e);
    }
  }

  private boolean lists(String host) {
    byte[] address = NetUtil.createByteArrayFromIpAddressString(host);
    return address == null
        ? CertificateUtil.getSanDnsNames(certificate()).stream().anyMatch(host::equalsIgnoreCase)
        : CertificateUtil.getSanIpAddresses(certificate()).stream()
            .anyMatch(
                listed ->
                    Arrays.equals(address, NetUtil.createByteArrayFromIpAddressString(listed)));
  }

  private static boolean fits(PrivateKey key, X509Certificate certificate) {
    return key instanceof RSAPrivateCrtKey secret
        && certificate.getPublicKey() instanceof RSAPublicKey open
        && secret.getModulus().equals(open.getModulus());
  }

  private static String uriFor(String machine) {
    return "urn:" + machine + ":flnet-gateway";
  }

  private static List<String> names(List<String> hosts) {
    return hosts.stream()
        .filter(host -> NetUtil.createByteArrayFromIpAddressString(host) == null)
        .toList();
  }

  private static List<String> addresses(List<String> hosts) {
    return hosts.stream()
        .filter(host -> NetUtil.createByteArrayFromIpAddressString(host) != null)
        .toList();
  }

  private static String pem(String label, byte[] der) {
    String body = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
    return "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----\n";
  }
}
