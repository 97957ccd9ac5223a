package flnet.gateway.opcua;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.loopback.Ports;
import flnet.gateway.opcua.space.BrowseMemory;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Milo's client cannot wait for a server's call, so the test takes the call and hands it over. */
class ReverseConnectIT extends ServerRig {
  private final int clientPort = Ports.claim();

  @BeforeEach
  void startServer() throws IOException {
    start(
        with(
            defaults(),
            OpcUaSettings.DEFAULTS.modes(),
            BrowseMemory.BITS,
            URI.create("opc.tcp://127.0.0.1:" + clientPort)));
    trust(scada);
  }

  @Test
  void dialsUntilTheClientListensAndThenKeepsASpareConnection() throws Exception {
    logged("Cannot reach the OPC UA client at opc.tcp://127.0.0.1:" + clientPort);
    ServerSocket calls = listen(clientPort);
    ServerSocket forMilo = listen(0);
    EndpointDescription endpoint =
        altered(
            "opc.tcp://127.0.0.1:" + forMilo.getLocalPort(),
            SecurityPolicy.Basic256Sha256,
            MessageSecurityMode.SignAndEncrypt,
            own -> own);

    for (int session = 1; session <= 2; session++) {
      Socket call = calls.accept();
      assertThat(reverseHello(call))
          .containsExactly(endpoint.getServer().getApplicationUri(), server.endpointUrls().get(0));
      CompletableFuture<OpcUaClient> client = new CompletableFuture<>();
      new Thread(
              () -> {
                try {
                  client.complete(connect(endpoint, scada, ANONYMOUS, config -> {}));
                } catch (UaException e) {
                  client.completeExceptionally(e);
                }
              })
          .start();
      join(forMilo.accept(), call);
      assertServed(client.get(1, TimeUnit.MINUTES));
    }

    assertThat(server.clients()).hasSize(2);
    assertThat(log)
        .filteredOn(line -> line.contains("reverse-connect"))
        .as("unreachable, reached and taken")
        .hasSize(3);
  }

  @Test
  void dialsAgainAfterAClientTurnsItDown() throws Exception {
    ServerSocket calls = listen(clientPort);

    for (int i = 0; i < 2; i++) {
      try (Socket call = calls.accept()) {
        reverseHello(call);
        // Part 6, 7.1.2.5: an Error with Bad_TcpEndpointUrlInvalid and no reason.
        call.getOutputStream()
            .write(HexFormat.of().parseHex("45525246" + "10000000" + "00008380" + "ffffffff"));
        call.getInputStream().readAllBytes();
      }
    }

    assertThat(logged("did not take the gateway's connection"))
        .contains("127.0.0.1:" + clientPort, "Bad_TcpEndpointUrlInvalid");
    assertThat(log).filteredOn(line -> line.contains("did not take")).hasSize(1);
  }

  private ServerSocket listen(int on) throws IOException {
    ServerSocket socket = new ServerSocket(on, 10, InetAddress.getLoopbackAddress());
    socket.setSoTimeout(60_000);
    opened.push(socket);
    return socket;
  }

  /** Part 6, 7.1.2.6: the header, then ServerUri and EndpointUrl. */
  private static List<String> reverseHello(Socket call) throws IOException {
    DataInputStream in = new DataInputStream(call.getInputStream());
    assertThat(in.readNBytes(4)).asString(StandardCharsets.US_ASCII).isEqualTo("RHEF");
    int size = Integer.reverseBytes(in.readInt());
    List<String> texts = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      texts.add(
          new String(in.readNBytes(Integer.reverseBytes(in.readInt())), StandardCharsets.UTF_8));
    }
    assertThat(size).isEqualTo(16 + String.join("", texts).length());
    return texts;
  }
}
