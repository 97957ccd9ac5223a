package flnet.gateway.opcua.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.pkcs.PKCS10CertificationRequest;
import org.bouncycastle.pkcs.jcajce.JcaPKCS10CertificationRequest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class CertificateFolderTest {
  private static final List<String> HOSTS = List.of("localhost", "127.0.0.1");

  @TempDir Path data;
  private final TestIdentity authority = TestIdentity.authority("plant", 365);
  private CertificateFolder folder;

  @BeforeEach
  void open() throws IOException {
    folder = CertificateFolder.open(data);
  }

  @Test
  void readsVersionOne() throws IOException {
    CertificateFolder stored = CertificateFolder.open(VersionOne.folder());

    assertThat(stored.own().orElseThrow().applicationUri()).isEqualTo("urn:fixture:flnet-gateway");
    assertThat(stored.clients().trusted())
        .map(Certificates::describe)
        .singleElement()
        .asString()
        .contains("fixture-scada");
    assertThat(stored.clients().quarantined())
        .map(Certificates::describe)
        .singleElement()
        .asString()
        .contains("fixture-laptop");
    assertThat(stored.clients().revocationLists())
        .map(list -> list.getIssuerX500Principal().getName())
        .containsExactly("CN=fixture-ca");
    assertThat(data.resolve("pki/version"))
        .hasSameTextualContentAs(VersionOne.folder().resolve("pki/version"));
  }

  @Test
  void refusesALaterVersion() throws IOException {
    Files.writeString(data.resolve("pki/version"), "flnet-gateway pki 2\n");

    assertThatThrownBy(() -> CertificateFolder.open(data))
        .hasMessageContaining("newer flnet-gateway");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void renewingKeepsWhatItReplacesAndEveryKeyIsPrivate() throws IOException {
    ServerCertificate first = folder.renew("gw", HOSTS);
    ServerCertificate second = folder.renew("gw", HOSTS);

    assertThat(folder.own().orElseThrow().certificate()).isEqualTo(second.certificate());
    assertThat(second.keys().getPublic()).isNotEqualTo(first.keys().getPublic());
    assertThat(folder.publicFile()).hasBinaryContent(Certificates.encoded(second.certificate()));
    List<Path> files = PrivateFiles.list(data.resolve("pki/own"));
    assertThat(files.get(0)).hasBinaryContent(first.toPem());
    assertThat(files)
        .hasSize(3)
        .allSatisfy(
            file ->
                assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                    .isEqualTo("rw-------"));
  }

  @Test
  void reportsEachProblemWithItsFix() {
    Instant now = Instant.now();
    ServerCertificate own = ServerCertificate.create("gw", List.of("gw", "::1"), now);

    assertThat(own.problems("GW", List.of("GW", "0:0:0:0:0:0:0:1"), now, "RENEW")).isEmpty();
    assertThat(own.problems("new", List.of(), now, "RENEW"))
        .singleElement()
        .asString()
        .contains("renamed", "urn:new:flnet-gateway", "RENEW");
    assertThat(own.problems("gw", List.of("127.0.0.9"), now, "RENEW"))
        .singleElement()
        .asString()
        .contains("does not list 127.0.0.9", "RENEW");
    assertThat(own.problems("gw", List.of(), now.plus(Duration.ofDays(3590)), "RENEW")).isEmpty();
    assertThat(own.problems("gw", List.of(), now.plus(Duration.ofDays(3600)), "RENEW"))
        .singleElement()
        .asString()
        .contains("expires on", "RENEW");
    assertThat(own.problems("gw", List.of(), now.plus(Duration.ofDays(3700)), "RENEW"))
        .singleElement()
        .asString()
        .contains("expired on", "clock", "RENEW");
  }

  @Test
  void installsWhatAnAuthorityIssuesForItsRequest() throws Exception {
    String request = folder.renew("gw", HOSTS).signingRequest("gw", HOSTS);
    PublicKey requested =
        new JcaPKCS10CertificationRequest(
                (PKCS10CertificationRequest) new PEMParser(new StringReader(request)).readObject())
            .getPublicKey();
    TestIdentity issued = authority.issueServer("urn:gw:flnet-gateway", requested);

    folder.install(TestIdentity.pem(data, authority.certificate(), issued.certificate()), null);

    assertThat(folder.own().orElseThrow().chain()).isEqualTo(issued.chain());
    assertThat(folder.own().orElseThrow().problems("gw", HOSTS, Instant.now(), "RENEW")).isEmpty();
  }

  @Test
  void aCertificateThatCannotServeChangesNothing() throws IOException {
    X509Certificate before = folder.renew("gw", HOSTS).certificate();
    TestIdentity expired = authority.issueServer("urn:gw:flnet-gateway", -1);
    Path both = TestIdentity.pem(data, expired.certificate(), expired.keys().getPrivate());
    Path noUri = TestIdentity.pem(data, authority.certificate(), authority.keys().getPrivate());

    assertThatThrownBy(() -> folder.install(both, null))
        .hasMessageContaining("not issued for this private key");
    assertThatThrownBy(() -> folder.install(both, both)).hasMessageContaining("expired on");
    assertThatThrownBy(() -> folder.install(noUri, noUri)).hasMessageContaining("application URI");
    assertThatThrownBy(() -> folder.install(both, folder.publicFile()))
        .hasMessageContaining("RSA key in PEM");
    assertThat(folder.own().orElseThrow().certificate()).isEqualTo(before);
  }

  @Test
  void refusesAKeyThatHasTheRightModulusButCannotSign() throws Exception {
    ServerCertificate sound = CertificateFolder.open(VersionOne.folder()).own().orElseThrow();
    byte[] der = sound.keys().getPrivate().getEncoded();
    der[der.length - 1] ^= 1;
    PrivateKey key = KeyFactory.getInstance("RSA").generatePrivate(new PKCS8EncodedKeySpec(der));
    Path file = Files.createDirectories(data.resolve("pki/own")).resolve("server.pem");
    Files.write(file, new ServerCertificate(key, sound.chain()).toPem());

    assertThatThrownBy(folder::own).hasMessageContainingAll(file.toString(), "is damaged");
    assertThatThrownBy(() -> folder.install(file, file))
        .hasMessageContainingAll("is damaged", "Nothing was changed");
  }
}
