package flnet.gateway.opcua.security;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.opcua.security.TrustRules.Refusal;
import java.math.BigInteger;
import java.security.KeyFactory;
import java.security.spec.RSAKeyGenParameterSpec;
import java.security.spec.RSAPublicKeySpec;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrustRulesTest {
  private final TestIdentity authority = TestIdentity.authority("plant", 365);

  @Test
  void admitsOnlyTheVeryCertificateThatIsTrusted() {
    TestIdentity scada = TestIdentity.client("scada");

    assertThat(judge(scada, scada)).isEmpty();
    assertThat(judge(TestIdentity.client("scada"), scada).orElseThrow().unknown()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"-10,-1,expired on", "1,10,is not valid before"})
  void refusesATrustedCertificateOutsideItsTime(int fromDay, int toDay, String reason) {
    TestIdentity scada = TestIdentity.client("scada", fromDay, toDay);

    Refusal refusal = judge(scada, scada).orElseThrow();

    assertThat(refusal.status()).isEqualTo(StatusCodes.Bad_CertificateTimeInvalid);
    assertThat(refusal.reason()).startsWith(reason);
  }

  @Test
  void refusesAShortKey() {
    TestIdentity weak = TestIdentity.weakClient();

    assertThat(judge(weak, weak).orElseThrow().reason()).contains("2048");
  }

  @Test
  void anAuthorityStandsForWhatItAndItsSubordinatesIssue() {
    assertThat(judge(authority.issueClient("scada"), authority)).isEmpty();
    assertThat(judge(authority.issueAuthority("line").issueClient("scada"), authority)).isEmpty();
    assertThat(judge(authority, authority).orElseThrow().status())
        .isEqualTo(StatusCodes.Bad_CertificateUseNotAllowed);
  }

  @Test
  void checksTheIssuersSignatureAndNotItsName() {
    assertThat(judge(TestIdentity.lookalikeAuthority("plant").issueClient("scada"), authority))
        .isPresent();
  }

  @Test
  void aTrustedClientStandsForNobodyElse() {
    TestIdentity scada = authority.issueClient("scada");

    assertThat(judge(scada, scada)).isEmpty();
    assertThat(judge(authority.issueClient("laptop"), scada)).isPresent();
    assertThat(judge(scada.issueClient("laptop"), scada)).isPresent();
    assertThat(judge(scada.issueClient("laptop"), authority)).isPresent();
  }

  @Test
  void refusesWhatAnExpiredAuthorityIssued() {
    TestIdentity expired = TestIdentity.authority("old", -1);

    assertThat(judge(expired.issueClient("scada"), expired).orElseThrow().status())
        .isEqualTo(StatusCodes.Bad_CertificateIssuerTimeInvalid);
  }

  @Test
  void revocationOutranksTrust() throws Exception {
    TestIdentity lost = authority.issueClient("lost");
    TestIdentity line = authority.issueAuthority("line");
    TrustRules rules =
        new TrustRules(
            List.of(authority.certificate(), lost.certificate()),
            List.of(authority.revoke(Instant.now(), lost, line)),
            Instant.now());

    assertThat(rules.judge(lost.chain()).orElseThrow().reason()).startsWith("is revoked");
    assertThat(rules.judge(line.issueClient("scada").chain()).orElseThrow().reason())
        .startsWith("comes from a revoked authority");
    assertThat(rules.judge(authority.issueClient("scada").chain())).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"2047, false", "2048, true", "4096, true", "4097, false"})
  void takesKeysOf2048To4096Bits(int bits, boolean taken) throws Exception {
    // Nothing is signed with this key, so any odd number of the right length will do.
    RSAPublicKeySpec key =
        new RSAPublicKeySpec(BigInteger.ONE.setBit(bits - 1), RSAKeyGenParameterSpec.F4);
    TestIdentity client =
        authority.issueServer("urn:test:client", KeyFactory.getInstance("RSA").generatePublic(key));

    assertThat(judge(client, authority).isEmpty()).isEqualTo(taken);
  }

  private static Optional<Refusal> judge(TestIdentity client, TestIdentity trusted) {
    return new TrustRules(List.of(trusted.certificate()), List.of(), Instant.now())
        .judge(client.chain());
  }
}
