package flnet.gateway.opcua;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.opcua.security.TestIdentity;
import java.io.IOException;
import java.time.Instant;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ClientTrustIT extends ServerRig {
  @BeforeEach
  void startServer() throws IOException {
    start(defaults());
  }

  @Test
  void anUnknownClientIsQuarantinedThenTrustedThenRemovedWithoutARestart() throws Exception {
    server.configFile(data.resolve("line 1.conf"));

    assertRefused(StatusCodes.Bad_SecurityChecksFailed, () -> connect(scada));
    assertThat(logged("is not trusted"))
        .endsWith(
            "flnet-gateway cert trust "
                + scada.thumbprint()
                + " --config \""
                + data.resolve("line 1.conf")
                + '"');
    assertThat(trustList().quarantined()).containsExactly(scada.certificate());

    trustList().trust(scada.thumbprint());
    assertServed(connect(scada));
    assertThat(trustList().quarantined()).isEmpty();

    trustList().remove(scada.thumbprint());
    assertThat(logged("Closed the session")).contains("its certificate is not trusted");
    assertRefused(StatusCodes.Bad_SecurityChecksFailed, () -> connect(scada));
  }

  @Test
  void aTrustedClientIsRefusedOnceExpiredOrUnderAnotherUri() throws Exception {
    TestIdentity expired = TestIdentity.client("expired", -10, -1);
    trust(expired);
    trust(scada);

    assertRefused(StatusCodes.Bad_CertificateTimeInvalid, () -> connect(expired));
    // The daily warning of an expiry also says "expired on", and may come first.
    assertThat(logged("Check both clocks")).contains("CN=expired", "expired on");

    assertRefused(
        StatusCodes.Bad_CertificateUriInvalid,
        () ->
            connect(endpoint(), scada, ANONYMOUS, config -> config.setApplicationUri("urn:other")));
    assertThat(logged("calls itself \"urn:other\""))
        .contains("urn:test:client", "Correct the client's application URI");
  }

  @Test
  void revocationClosesOneClientsSessionAndKeepsItOut() throws Exception {
    TestIdentity authority = TestIdentity.authority("plant", 365);
    TestIdentity lost = authority.issueClient("lost laptop");
    trust(authority);
    OpcUaClient other = connect(authority.issueClient("historian"));
    assertServed(connect(lost));

    trustList().addRevocationLists(TestIdentity.pem(data, authority.revoke(Instant.now(), lost)));

    assertThat(logged("Closed the session")).contains("is revoked");
    assertThat(server.clients()).hasSize(1);
    assertRefused(StatusCodes.Bad_SecurityChecksFailed, () -> connect(lost));
    assertThat(trustList().quarantined()).isEmpty();
    assertServed(other);
  }
}
