package flnet.gateway.opcua.security;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.fuzz.FuzzTarget;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.Signature;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;

/**
 * Reads one file of the {@code pki} folder, and uses it as a start and {@code cert list} do. The
 * input's first byte chooses the {@link Part}, and the rest is its content.
 */
class CertificateFolderFuzzTest extends FuzzTarget {
  private static final List<String> HOSTS = List.of("localhost", "127.0.0.1");
  private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");

  private enum Part {
    VERSION,
    /** The whole text of {@code server.pem}. */
    OWN_FILE,
    /** The key in {@code server.pem}, before it is put into Base64. */
    OWN_KEY,
    /** The certificate in {@code server.pem}, before it is put into Base64. */
    OWN_CERTIFICATE,
    TRUSTED,
    REVOCATION_LIST
  }

  private final byte[] ownFile = resource("v1/pki/own/server.pem");
  private final byte[] key = ServerCertificate.parseKey(ownFile).getEncoded();
  private final byte[] certificate = resource("v1/pki/own/server.der");
  private final X509Certificate client =
      CertificateFolder.open(VersionOne.folder()).clients().trusted().get(0);

  CertificateFolderFuzzTest() throws IOException {}

  @Override
  protected List<byte[]> seeds() throws IOException {
    byte[] list = resource("v1/pki/crl/fixture-ca.crl");
    return List.of(
        input(Part.VERSION, resource("v1/pki/version")),
        input(Part.OWN_FILE, ownFile),
        input(Part.OWN_KEY, key),
        input(Part.OWN_CERTIFICATE, certificate),
        input(Part.TRUSTED, Certificates.encoded(client)),
        input(Part.TRUSTED, pem("CERTIFICATE", certificate).getBytes(US_ASCII)),
        input(Part.REVOCATION_LIST, list),
        input(Part.REVOCATION_LIST, pem("X509 CRL", list).getBytes(US_ASCII)));
  }

  @Override
  protected int mutations() {
    return 400;
  }

  @Override
  protected void check(byte[] input) throws IOException, GeneralSecurityException {
    if (input.length == 0) {
      return;
    }
    Part part = Part.values()[Byte.toUnsignedInt(input[0]) % Part.values().length];
    byte[] content = Arrays.copyOfRange(input, 1, input.length);
    write("version", resource("v1/pki/version"));
    Path file =
        switch (part) {
          case VERSION -> write("version", content);
          case OWN_FILE -> write("own/server.pem", content);
          case OWN_KEY -> write("own/server.pem", ownFile(content, certificate));
          case OWN_CERTIFICATE -> write("own/server.pem", ownFile(key, content));
          case TRUSTED -> write("trusted/client.der", content);
          case REVOCATION_LIST -> write("crl/authority.crl", content);
        };
    try {
      CertificateFolder pki = CertificateFolder.open(folder());
      if (pki.own().isPresent()) {
        checkOwn(pki.own().get());
      }
      checkClients(pki.clients());
    } catch (IOException e) {
      assertThat(e).hasMessageContaining(file.toString());
      assertThat(e).message().doesNotContain("Exception", "null").doesNotContainPattern("\\p{Cc}");
    } finally {
      Files.delete(file);
    }
  }

  /** A certificate that is accepted can be shown and stored again, and its key can sign for it. */
  private static void checkOwn(ServerCertificate own) throws GeneralSecurityException {
    checkShown(own.certificate());
    assertThat(String.join(" ", own.problems("gw", HOSTS, NOW, "cert renew")))
        .doesNotContainPattern("\\p{Cc}");
    assertThat(Certificates.parse(own.toPem())).isEqualTo(own.chain());
    Signature signature = Signature.getInstance("SHA256withRSA");
    signature.initSign(own.keys().getPrivate());
    byte[] signed = signature.sign();
    signature.initVerify(own.keys().getPublic());
    assertThat(signature.verify(signed)).as("the key signs for the certificate").isTrue();
  }

  private void checkClients(TrustList clients) throws IOException {
    TrustRules rules = new TrustRules(clients.trusted(), clients.revocationLists(), NOW);
    for (X509Certificate trusted : rules.trusted()) {
      checkShown(trusted);
      rules.judge(List.of(trusted)).ifPresent(refusal -> assertThat(refusal.reason()).isNotBlank());
    }
    for (X509CRL list : rules.revocationLists()) {
      assertThat(list.getIssuerX500Principal().getName()).isNotNull();
      assertThat(list.getThisUpdate()).isNotNull();
    }
    if (rules.judge(List.of(client)).isEmpty()) {
      assertThat(rules.trusted()).as("what admits the client").contains(client);
    }
  }

  private static void checkShown(X509Certificate shown) {
    assertThat(Certificates.describe(shown)).doesNotContainPattern("\\p{Cc}");
    assertThat(Certificates.parse(Certificates.encoded(shown))).containsExactly(shown);
  }

  private static Path write(String name, byte[] content) throws IOException {
    Path file = folder().resolve("pki").resolve(name);
    Files.createDirectories(file.getParent());
    return Files.write(file, content);
  }

  private static byte[] ownFile(byte[] key, byte[] certificate) {
    return (pem("PRIVATE KEY", key) + pem("CERTIFICATE", certificate)).getBytes(US_ASCII);
  }

  private static String pem(String label, byte[] der) {
    return "-----BEGIN %s-----\n%s\n-----END %s-----\n"
        .formatted(label, Base64.getMimeEncoder().encodeToString(der), label);
  }

  private static byte[] input(Part part, byte[] content) {
    return ByteBuffer.allocate(1 + content.length).put((byte) part.ordinal()).put(content).array();
  }
}
