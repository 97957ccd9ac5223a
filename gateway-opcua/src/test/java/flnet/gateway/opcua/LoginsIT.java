package flnet.gateway.opcua;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.opcua.security.UserFile;
import flnet.gateway.opcua.security.VersionOne;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.identity.IdentityProvider;
import org.eclipse.milo.opcua.sdk.client.identity.SignedIdentityToken;
import org.eclipse.milo.opcua.sdk.client.identity.UsernameProvider;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityAlgorithm;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.AnonymousIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteNodesItem;
import org.eclipse.milo.opcua.stack.core.types.structured.SignatureData;
import org.eclipse.milo.opcua.stack.core.types.structured.UserIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.UserNameIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LoginsIT extends ServerRig {
  @BeforeEach
  void startServer() throws IOException {
    start(unencrypted(Optional.empty()));
    VersionOne.copyUsersTo(data);
  }

  @Test
  void nobodyGetsInWithoutAnAccount() {
    assertThat(logged("No client can log in")).contains("flnet-gateway user add");
    assertThat(endpoint().getUserIdentityTokens())
        .extracting(UserTokenPolicy::getTokenType)
        .containsOnly(UserTokenType.UserName);

    assertRefused(
        StatusCodes.Bad_IdentityTokenInvalid, () -> connect(token(AnonymousIdentityToken::new)));
    assertRefused(StatusCodes.Bad_UserAccessDenied, () -> connect(user("admin")));
    assertRefused(
        StatusCodes.Bad_UserAccessDenied, () -> connect(new UsernameProvider("viewer", "")));
    assertThat(server.clients()).isEmpty();
  }

  @Test
  void aPasswordIsTakenOnlyEncryptedEvenOnANoneEndpoint() throws UaException {
    ByteString clear = ByteString.of("operator-password".getBytes(StandardCharsets.UTF_8));

    assertRefused(
        StatusCodes.Bad_IdentityTokenRejected,
        () -> connect(token(id -> new UserNameIdentityToken(id, "operator", clear, null))));
    assertRefused(
        StatusCodes.Bad_IdentityTokenInvalid,
        () ->
            connect(
                token(
                    id ->
                        new UserNameIdentityToken(
                            id, "operator", clear, SecurityAlgorithm.RsaOaepSha1.getUri()))));
    assertThat(logged("sent the password unencrypted")).contains("change the password");
    assertThat(logged("result=Bad_IdentityTokenInvalid"))
        .contains("action=login user=\"operator\"");

    assertServed(connect(user("operator")));
    assertServed(connect(new UsernameProvider("保全", "合言葉は八文字以上")));
    assertThat(server.clients())
        .extracting(ConnectedClient::user)
        .containsExactly("operator", "保全");
    assertThat(log).noneMatch(line -> line.contains("operator-password"));
  }

  @Test
  void repeatedFailuresAreSlowedButLockNobodyOut() throws UaException {
    long startedNanos = System.nanoTime();
    for (int i = 0; i < 4; i++) {
      assertRefused(
          StatusCodes.Bad_UserAccessDenied,
          () -> connect(new UsernameProvider("operator", "wrong")));
    }

    assertServed(connect(user("operator")));

    assertThat(Duration.ofNanos(System.nanoTime() - startedNanos))
        .isGreaterThan(Duration.ofMillis(2_990));
    assertThat(log)
        .filteredOn(line -> line.contains("action=login") && line.contains("Bad_UserAccessDenied"))
        .hasSize(4);
  }

  @Test
  void removingAUserClosesTheirSessionAndADamagedFileClosesNone() throws Exception {
    OpcUaClient stays = connect(user("viewer"));
    connect(user("engineer"));

    new UserFile(data).remove("engineer");
    assertThat(logged("Closed the session")).contains("\"engineer\"", "was removed");
    assertThat(server.clients()).extracting(ConnectedClient::user).containsExactly("viewer");

    Files.writeString(data.resolve("users"), "rubbish");
    logged("No user can log in");
    assertServed(stays);
    assertRefused(StatusCodes.Bad_ConfigurationError, () -> connect(user("viewer")));
  }

  @Test
  void theAuditLogKeepsAClientsTextAsText() throws UaException {
    assertRefused(StatusCodes.Bad_UserAccessDenied, () -> connect(user("x\nv=1 action=login")));
    OpcUaClient client = connect(user("engineer"));

    StatusCode written =
        client
            .writeValues(
                List.of(NodeIds.Server_ServerDiagnostics_EnabledFlag),
                List.of(DataValue.valueOnly(new Variant("a\r\nb"))))
            .get(0);
    client.call(
        List.of(
            new CallMethodRequest(
                new NodeId(0, "no\nobject"),
                NodeIds.Server_RequestServerStateChange,
                new Variant[] {new Variant(7)})));

    assertThat(written.value()).isEqualTo(StatusCodes.Bad_NotWritable);
    assertThat(logged("action=write"))
        .isEqualTo(
            "INFO v=1 action=write user=\"engineer\" role=engineer from=127.0.0.1 target=\"i=2294\" value=\"a\\u000d\\u000ab\" result=Bad_NotWritable");
    assertThat(logged("action=call"))
        .contains("no\\u000aobject", "value=[7] result=Bad_NodeIdUnknown");
    assertThat(log).noneMatch(line -> line.contains("\n"));
  }

  @Test
  void notEvenAnEngineerCanDeleteNodes() throws UaException {
    OpcUaClient client = connect(user("engineer"));

    assertRefused(
        StatusCodes.Bad_ServiceUnsupported,
        () ->
            client.deleteNodes(
                List.of(new DeleteNodesItem(NodeIds.Server_ServerStatus_State, true))));
    assertServed(client);
  }

  /** Sends a token as it is, under the endpoint's first policy. */
  private static IdentityProvider token(Function<String, UserIdentityToken> forPolicyId) {
    return (endpoint, nonce) ->
        new SignedIdentityToken(
            forPolicyId.apply(endpoint.getUserIdentityTokens()[0].getPolicyId()),
            new SignatureData(null, null));
  }
}
