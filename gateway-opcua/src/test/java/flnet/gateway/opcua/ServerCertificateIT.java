package flnet.gateway.opcua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flnet.gateway.opcua.security.CertificateFolder;
import flnet.gateway.opcua.security.TestIdentity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.CertificateValidator;
import org.eclipse.milo.opcua.stack.core.security.DefaultClientCertificateValidator;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.security.MemoryTrustListManager;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.eclipse.milo.opcua.stack.core.util.validation.ValidationCheck;
import org.junit.jupiter.api.Test;

class ServerCertificateIT extends ServerRig {
  @Test
  void isMadeAtTheFirstStartAndReplacedOnlyByRenewal() throws Exception {
    startAsIs(defaults("gateway.example", "127.0.0.77"));
    X509Certificate first = served();
    assertThat(CertificateUtil.getSanUri(first))
        .contains(endpoint().getServer().getApplicationUri());
    assertThat(CertificateUtil.getSanDnsNames(first))
        .contains("gateway.example", "localhost", HostNames.machine());
    assertThat(CertificateUtil.getSanIpAddresses(first)).contains("127.0.0.77", "127.0.0.1");

    server.close();
    startAsIs(defaults("alias.example"));
    assertThat(served()).isEqualTo(first);
    assertThat(logged("does not list alias.example")).contains("flnet-gateway cert renew --config");

    server.close();
    CertificateFolder.open(data)
        .renew(HostNames.machine(), HostNames.certified(defaults("alias.example")));
    startAsIs(defaults("alias.example"));
    assertThat(CertificateUtil.getSanDnsNames(served())).contains("alias.example");
  }

  @Test
  void aRenamedMachineIsReportedAndItsClientsCarryOn() throws Exception {
    X509Certificate old =
        CertificateFolder.open(data)
            .renew("old-name", List.of("localhost", "127.0.0.1"))
            .certificate();
    trust(scada);

    startAsIs(defaults());

    assertThat(logged("was renamed")).contains("urn:old-name:flnet-gateway", "cert renew");
    assertServed(connectTrusting(old));
  }

  @Test
  void servesOneFromTheSitesAuthorityAndWarnsBeforeItExpires() throws Exception {
    TestIdentity authority = TestIdentity.authority("plant", 365);
    TestIdentity issued = authority.issueServer("urn:plant:line1", 30);
    CertificateFolder.open(data)
        .install(
            TestIdentity.pem(data, issued.chain().toArray()),
            TestIdentity.pem(data, issued.keys().getPrivate()));
    trust(scada);

    startAsIs(defaults());

    assertServed(connectTrusting(authority.certificate()));
    assertThat(endpoint().getServer().getApplicationUri()).isEqualTo("urn:plant:line1");
    assertThat(logged("certificate expires on")).contains("cert request", "cert install");
  }

  @Test
  void aDamagedOneStopsTheStartAndIsLeftAlone() throws IOException {
    Path file =
        Files.writeString(
            Files.createDirectories(data.resolve("pki/own")).resolve("server.pem"), "rubbish");

    assertThatThrownBy(() -> startAsIs(defaults()))
        .hasMessageContaining(file.toString())
        .hasMessageContaining("cert renew");
    assertThat(file).hasContent("rubbish");
  }

  private X509Certificate served() throws UaException {
    return CertificateUtil.decodeCertificate(endpoint().getServerCertificate().bytesOrEmpty());
  }

  /** A client that checks the server's chain, host name, URI and dates. */
  private OpcUaClient connectTrusting(X509Certificate anchor) throws UaException {
    MemoryTrustListManager trusted = new MemoryTrustListManager();
    trusted.addTrustedCertificate(anchor);
    CertificateValidator strict =
        new DefaultClientCertificateValidator(
            trusted,
            Set.of(
                ValidationCheck.HOSTNAME,
                ValidationCheck.VALIDITY,
                ValidationCheck.APPLICATION_URI,
                ValidationCheck.KEY_USAGE_END_ENTITY),
            new MemoryCertificateQuarantine());
    return connect(endpoint(), scada, ANONYMOUS, config -> config.setCertificateValidator(strict));
  }
}
