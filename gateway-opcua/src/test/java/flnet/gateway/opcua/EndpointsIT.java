package flnet.gateway.opcua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flnet.gateway.opcua.security.Role;
import flnet.gateway.opcua.security.VersionOne;
import flnet.gateway.opcua.space.BrowseMemory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.client.DiscoveryClient;
import org.eclipse.milo.opcua.sdk.client.identity.IdentityProvider;
import org.eclipse.milo.opcua.sdk.client.identity.SignedIdentityToken;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.SignatureData;
import org.eclipse.milo.opcua.stack.core.types.structured.UserNameIdentityToken;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EndpointsIT extends ServerRig {
  @Test
  void servesThreePoliciesSignedAndEncryptedAndNothingWeaker() throws Exception {
    start(defaults());
    trust(scada);
    VersionOne.copyUsersTo(data);
    List<EndpointDescription> endpoints = discover(server.endpointUrls().get(0));

    assertThat(endpoints)
        .map(endpoint -> endpoint.getSecurityPolicyUri().split("#", -1)[1])
        .containsExactlyInAnyOrder(
            "Basic256Sha256", "Aes128_Sha256_RsaOaep", "Aes256_Sha256_RsaPss");
    for (EndpointDescription endpoint : endpoints) {
      assertThat(endpoint.getSecurityMode()).isEqualTo(MessageSecurityMode.SignAndEncrypt);
      assertServed(connect(endpoint, scada, user("operator"), config -> {}));
    }
    assertThat(log).noneMatch(line -> line.startsWith("WARN"));

    // The server hangs up after saying why, and the client reports whichever it notices first.
    assertThatThrownBy(() -> connectWith(SecurityPolicy.None, MessageSecurityMode.None))
        .extracting(failure -> UaException.extractStatusCode(failure).orElseThrow().value())
        .isIn(StatusCodes.Bad_SecurityPolicyRejected, StatusCodes.Bad_ConnectionClosed);
    assertThatThrownBy(() -> connectWith(SecurityPolicy.Basic256Sha256, MessageSecurityMode.Sign))
        .isInstanceOf(UaException.class);
    assertThatThrownBy(
            () -> connectWith(SecurityPolicy.Basic128Rsa15, MessageSecurityMode.SignAndEncrypt))
        .isInstanceOf(UaException.class);
    assertThat(server.clients()).hasSize(3);
  }

  @Test
  void servesNoneIfListedAndWarnsOfIt() throws Exception {
    start(unencrypted(Optional.of(Role.OPERATOR)));

    assertServed(connect(ANONYMOUS));
    assertThat(logged("lists None")).startsWith("WARN").contains("is operator without a password");
    assertThat(server.clients())
        .singleElement()
        .extracting("application", "address", "user", "role", "security")
        .containsExactly("test client", "127.0.0.1", "(anonymous)", "operator", "None");
  }

  @Test
  void aClientGetsTheAddressThatItDialledAlsoThroughNat() throws Exception {
    start(defaults());
    trust(scada);
    for (String host : List.of("127.0.0.1", "localhost")) {
      String url = "opc.tcp://" + host + ":" + port;
      assertThat(discover(url)).map(EndpointDescription::getEndpointUrl).containsOnly(url);
    }

    String outside = "opc.tcp://127.0.0.1:" + forwardedPort();
    EndpointDescription endpoint = discover(outside).get(0);

    assertThat(endpoint.getEndpointUrl()).isEqualTo(outside);
    assertThat(DiscoveryClient.findServers(outside).join().get(0).getDiscoveryUrls())
        .containsExactly(outside);
    assertServed(connect(endpoint, scada, ANONYMOUS, config -> {}));
  }

  @ParameterizedTest
  @ValueSource(strings = {"/", "/OPCUA/Server", "/discovery", "/a/b/"})
  void aUrlMayHaveAnyPath(String path) throws Exception {
    start(defaults());
    trust(scada);
    String url = "opc.tcp://127.0.0.1:" + port + path;

    EndpointDescription endpoint = discover(url).get(0);

    assertThat(endpoint.getEndpointUrl()).isEqualTo(url);
    assertServed(connect(endpoint, scada, ANONYMOUS, config -> {}));
  }

  @Test
  void servesSignIfListedAndStillHasPasswordsEncrypted() throws Exception {
    start(
        with(
            defaults(),
            List.of(OpcUaSettings.Mode.SIGN, OpcUaSettings.Mode.SIGN_AND_ENCRYPT),
            BrowseMemory.BITS));
    trust(scada);
    VersionOne.copyUsersTo(data);

    List<EndpointDescription> endpoints = discover(server.endpointUrls().get(0));

    assertThat(endpoints)
        .map(endpoint -> endpoint.getSecurityMode().name())
        .containsExactly(
            "SignAndEncrypt", "SignAndEncrypt", "SignAndEncrypt", "Sign", "Sign", "Sign");
    for (EndpointDescription signed : endpoints.subList(3, 6)) {
      assertServed(connect(signed, scada, user("operator"), config -> {}));
    }
    assertThat(server.clients()).map(ConnectedClient::security).contains("Basic256Sha256 (Sign)");
    IdentityProvider inTheClear =
        (endpoint, nonce) ->
            new SignedIdentityToken(
                new UserNameIdentityToken(
                    "username-Basic256Sha256",
                    "operator",
                    ByteString.of("operator-password".getBytes(StandardCharsets.UTF_8)),
                    null),
                new SignatureData(null, null));
    assertRefused(
        StatusCodes.Bad_IdentityTokenRejected,
        () -> connect(endpoints.get(3), scada, inTheClear, config -> {}));
  }

  @Test
  void namesAPortInUse() throws IOException {
    try (ServerSocket taken = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      assertThatThrownBy(() -> start(defaults()))
          .isInstanceOf(IOException.class)
          .hasMessageContaining("port " + port + " is in use")
          .hasMessageContaining("opcua.port");
    }
  }

  private void connectWith(SecurityPolicy policy, MessageSecurityMode mode) throws UaException {
    connect(
        altered(endpoint().getEndpointUrl(), policy, mode, own -> own),
        scada,
        ANONYMOUS,
        config -> {});
  }

  /** A port whose connections are passed on to the server's, as a router would. */
  private int forwardedPort() throws IOException {
    ServerSocket outside = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
    opened.push(outside);
    new Thread(
            () -> {
              try {
                while (!outside.isClosed()) {
                  Socket client = outside.accept();
                  Socket inside = new Socket(InetAddress.getLoopbackAddress(), port);
                  join(client, inside);
                }
              } catch (IOException e) {
                // The test has closed the port.
              }
            })
        .start();
    return outside.getLocalPort();
  }
}
