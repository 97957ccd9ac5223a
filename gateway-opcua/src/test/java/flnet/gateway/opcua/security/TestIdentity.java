package flnet.gateway.opcua.security;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PublicKey;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.CRLReason;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.X509v2CRLBuilder;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CRLConverter;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.jspecify.annotations.Nullable;

/**
 * A key and its certificate chain, for a client or an authority, made without the product's code.
 */
public record TestIdentity(KeyPair keys, List<X509Certificate> chain) {
  private static final AtomicLong SERIALS = new AtomicLong();

  /** Keys are slow to make, so each name keeps its own for all tests. */
  private static final Map<String, KeyPair> KEYS = new ConcurrentHashMap<>();

  /** A self-signed application certificate that is valid now. */
  public static TestIdentity client(String name) {
    return client(name, -1, 365);
  }

  /** A self-signed application certificate, valid between two days counted from today. */
  public static TestIdentity client(String name, int fromDay, int toDay) {
    return make(name, keys("client", 2048), "urn:test:client", null, fromDay, toDay);
  }

  static TestIdentity weakClient() {
    return make("weak", keys("weak", 1024), "urn:test:client", null, -1, 365);
  }

  public static TestIdentity authority(String name, int toDay) {
    return make(name, keys("authority", 2048), null, null, -10, toDay);
  }

  /** Has the name of {@link #authority}, and another key. */
  static TestIdentity lookalikeAuthority(String name) {
    return make(name, keys("other", 2048), null, null, -10, 365);
  }

  TestIdentity issueAuthority(String name) {
    return make(name, keys("other", 2048), null, this, -10, 365);
  }

  public TestIdentity issueClient(String name) {
    return make(name, keys("client", 2048), "urn:test:client", this, -1, 365);
  }

  /** A certificate for localhost and 127.0.0.1. */
  public TestIdentity issueServer(String uri, int toDay) {
    return make("gateway", keys("other", 2048), uri, this, -10, toDay);
  }

  /** The same for a key that the gateway keeps to itself. */
  TestIdentity issueServer(String uri, PublicKey key) {
    return make("gateway", new KeyPair(key, null), uri, this, -10, 365);
  }

  public X509CRL revoke(Instant issued, TestIdentity... revoked)
      throws GeneralSecurityException, OperatorCreationException {
    X509v2CRLBuilder list = new X509v2CRLBuilder(subject(), Date.from(issued));
    for (TestIdentity each : revoked) {
      list.addCRLEntry(
          each.certificate().getSerialNumber(), Date.from(issued), CRLReason.keyCompromise);
    }
    return new JcaX509CRLConverter().getCRL(list.build(signer(keys)));
  }

  public X509Certificate certificate() {
    return chain.get(0);
  }

  public String thumbprint() {
    return Certificates.thumbprint(certificate());
  }

  /** Writes keys, certificates or revocation lists to a new file in the folder. */
  public static Path pem(Path folder, Object... blocks) throws IOException {
    Path file = Files.createTempFile(folder, "given", ".pem");
    try (JcaPEMWriter out = new JcaPEMWriter(Files.newBufferedWriter(file))) {
      for (Object block : blocks) {
        out.writeObject(block);
      }
    }
    return file;
  }

  private X500Name subject() {
    return X500Name.getInstance(certificate().getSubjectX500Principal().getEncoded());
  }

  private static TestIdentity make(
      String name,
      KeyPair keys,
      @Nullable String uri,
      @Nullable TestIdentity issuer,
      int fromDay,
      int toDay) {
    X500Name subject = new X500Name("CN=" + name);
    X509v3CertificateBuilder builder =
        new JcaX509v3CertificateBuilder(
            issuer == null ? subject : issuer.subject(),
            BigInteger.valueOf(SERIALS.incrementAndGet()),
            day(fromDay),
            day(toDay),
            subject,
            keys.getPublic());
    try {
      builder.addExtension(Extension.basicConstraints, true, new BasicConstraints(uri == null));
      builder.addExtension(
          Extension.keyUsage,
          true,
          new KeyUsage(
              uri == null
                  ? KeyUsage.keyCertSign | KeyUsage.cRLSign
                  : KeyUsage.digitalSignature
                      | KeyUsage.nonRepudiation
                      | KeyUsage.keyEncipherment
                      | KeyUsage.dataEncipherment));
      if (uri != null) {
        builder.addExtension(
            Extension.subjectAlternativeName,
            false,
            new GeneralNames(
                new GeneralName[] {
                  new GeneralName(GeneralName.uniformResourceIdentifier, uri),
                  new GeneralName(GeneralName.dNSName, "localhost"),
                  new GeneralName(GeneralName.iPAddress, "127.0.0.1")
                }));
      }
      X509Certificate made =
          new JcaX509CertificateConverter()
              .getCertificate(builder.build(signer(issuer == null ? keys : issuer.keys())));
      return new TestIdentity(
          keys,
          Stream.concat(Stream.of(made), issuer == null ? Stream.empty() : issuer.chain().stream())
              .toList());
    } catch (IOException | GeneralSecurityException | OperatorCreationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static ContentSigner signer(KeyPair keys) throws OperatorCreationException {
    return new JcaContentSignerBuilder("SHA256withRSA").build(keys.getPrivate());
  }

  private static Date day(int fromToday) {
    return Date.from(Instant.now().plus(Duration.ofDays(fromToday)));
  }

  private static KeyPair keys(String name, int bits) {
    return KEYS.computeIfAbsent(
        name,
        unused -> {
          try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
            generator.initialize(bits);
            return generator.generateKeyPair();
          } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
          }
        });
  }
}
