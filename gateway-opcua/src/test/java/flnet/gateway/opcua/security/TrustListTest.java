package flnet.gateway.opcua.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509CRL;
import java.time.Instant;
import java.util.HexFormat;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrustListTest {
  @TempDir Path folder;
  private final TestIdentity authority = TestIdentity.authority("plant", 365);
  private TrustList list;

  @BeforeEach
  void open() throws IOException {
    list = CertificateFolder.open(folder).clients();
  }

  @Test
  void trustingAChainDoesNotTrustItsAuthority() throws IOException {
    TestIdentity scada = authority.issueClient("scada");

    list.trust(
        TestIdentity.pem(
            folder, scada.keys().getPrivate(), scada.certificate(), authority.certificate()));

    assertThat(list.trusted()).containsExactly(scada.certificate());
  }

  @Test
  void theQuarantineIsBounded() throws IOException {
    TestIdentity last = TestIdentity.client("last");
    for (int i = 0; i < TrustList.MAX_QUARANTINED; i++) {
      list.quarantine(TestIdentity.client("client " + i).certificate());
    }

    list.quarantine(last.certificate());

    assertThat(list.quarantined()).hasSize(100).contains(last.certificate());
  }

  @Test
  void aRevocationListReplacesOnlyAnOlderOne() throws Exception {
    X509CRL older = authority.revoke(Instant.now().minusSeconds(3600));
    X509CRL newer = authority.revoke(Instant.now(), authority.issueClient("lost"));
    list.addRevocationLists(TestIdentity.pem(folder, older));
    list.addRevocationLists(TestIdentity.pem(folder, newer));

    assertThatThrownBy(() -> list.addRevocationLists(TestIdentity.pem(folder, older)))
        .hasMessageContaining("is older");
    assertThat(list.revocationLists()).containsExactly(newer);
  }

  @Test
  void aDamagedRevocationListIsNotSkipped() throws IOException {
    Files.writeString(
        Files.createDirectories(folder.resolve("pki/crl")).resolve("plant.crl"), "rubbish");

    assertThatThrownBy(() -> TrustRules.read(list))
        .hasMessageContaining("plant.crl is not a revocation list");
  }

  @Test
  void takesAWholeThumbprintAsClientsShowIt() {
    assertThat(TrustList.parseThumbprint("AB:".repeat(19) + "AB")).contains("ab".repeat(20));
    assertThat(TrustList.parseThumbprint("ab".repeat(19))).isEmpty();
  }

  @Test
  void aFileOfEndlesslyNestedSequencesIsNeitherACertificateNorARevocationList() {
    byte[] nested = HexFormat.of().parseHex("3080".repeat(100_000));

    assertThat(Certificates.parse(nested)).isEmpty();
    assertThat(Certificates.parseRevocationLists(nested)).isEmpty();
  }
}
