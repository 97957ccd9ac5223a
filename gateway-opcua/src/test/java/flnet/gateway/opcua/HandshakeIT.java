package flnet.gateway.opcua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flnet.gateway.opcua.security.TestIdentity;
import flnet.gateway.opcua.security.VersionOne;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.eclipse.milo.opcua.sdk.client.identity.IdentityProvider;
import org.eclipse.milo.opcua.sdk.client.identity.SignedIdentityToken;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.structured.AnonymousIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.SignatureData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each way to fail at connecting gives one line, with who, what it asked, what is on offer and the
 * fix.
 */
class HandshakeIT extends ServerRig {
  private static final String OFFER =
      "On offer: Basic256Sha256 (SignAndEncrypt), Aes128_Sha256_RsaOaep (SignAndEncrypt)";

  @ParameterizedTest
  @CsvSource({
    "Basic128Rsa15, SignAndEncrypt, the security policy \"Basic128Rsa15\", Choose one of these",
    "Basic256Sha256, Sign, Basic256Sha256 with the mode Sign, add Sign to opcua.modes",
    "None, None, a session with the security policy None, add None to opcua.security"
  })
  void securityThatIsNotOnOffer(
      SecurityPolicy policy, MessageSecurityMode mode, String asked, String fix) throws Exception {
    start(defaults());
    trust(scada);

    assertLoggedOnce(
        () -> connect(altered(url(), policy, mode, own -> own), scada, ANONYMOUS, config -> {}),
        "asked for " + asked,
        OFFER,
        fix);
  }

  @Test
  void anOldServerCertificate() throws Exception {
    start(defaults());
    TestIdentity old = TestIdentity.client("old gateway");
    ByteString encoded = ByteString.of(old.certificate().getEncoded());
    EndpointDescription outdated =
        altered(
            url(),
            SecurityPolicy.Basic256Sha256,
            MessageSecurityMode.SignAndEncrypt,
            own -> encoded);

    assertLoggedOnce(
        () -> connect(outdated, scada, ANONYMOUS, config -> {}),
        old.thumbprint(),
        "discover the endpoints again");
  }

  @Test
  void anUntrustedCertificate() throws Exception {
    start(defaults());

    assertLoggedOnce(() -> connect(scada), "scada", "cert trust " + scada.thumbprint());
  }

  @Test
  void aKeyThatIsNotTheCertificates() throws Exception {
    start(defaults());
    trust(scada);
    TestIdentity mixedUp =
        new TestIdentity(TestIdentity.authority("other", 10).keys(), scada.chain());

    assertLoggedOnce(() -> connect(mixedUp), "private key belongs to its certificate");
  }

  @Test
  void noUserName() throws Exception {
    VersionOne.copyUsersTo(data);
    OpcUaSettings all = defaults();
    start(new OpcUaSettings(all.bind(), port, List.of(), all.security(), Optional.empty()));
    trust(scada);
    IdentityProvider nobody =
        (endpoint, nonce) ->
            new SignedIdentityToken(
                new AnonymousIdentityToken("anonymous"), new SignatureData(null, null));

    assertLoggedOnce(
        () -> connect(nobody),
        "with no user name",
        "with a user name and password.",
        "opcua.anonymous = viewer");
  }

  @Test
  void aBrowser() throws Exception {
    start(defaults());

    assertLoggedOnce(
        () -> {
          try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket
                .getOutputStream()
                .write("GET / HTTP/1.1\r\n\r\n".getBytes(StandardCharsets.US_ASCII));
            assertThat(
                    new String(socket.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1))
                .startsWith("ERRF");
            throw new UaException(StatusCodes.Bad_TcpMessageTypeInvalid);
          }
        },
        "it sent \"GET \" where OPC UA has a Hello",
        "opc.tcp");
  }

  private String url() {
    return "opc.tcp://127.0.0.1:" + port;
  }

  private void assertLoggedOnce(ThrowingCallable attempt, String... parts) {
    for (int i = 0; i < 3; i++) {
      assertThatThrownBy(attempt).isInstanceOf(UaException.class);
    }

    assertThat(logged("Refused")).contains("at 127.0.0.1").contains(parts);
    assertThat(log).filteredOn(line -> line.startsWith("WARN")).hasSize(1);
  }
}
