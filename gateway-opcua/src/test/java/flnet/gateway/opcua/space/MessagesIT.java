package flnet.gateway.opcua.space;

import static flnet.gateway.core.sim.DeviceMemory.DATA_REGISTERS;
import static flnet.gateway.opcua.space.Client.nodeId;
import static flnet.gateway.opcua.space.Client.reading;
import static flnet.gateway.opcua.space.Client.words;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.message.MessageClient;
import flnet.gateway.core.sim.SimulatedPlc;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.VendorKey;
import flnet.gateway.opcua.security.Role;
import flnet.gateway.opcua.space.Client.Watched;
import flnet.gateway.opcua.space.model.Method;
import flnet.gateway.opcua.space.tree.MessageMethods;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessagesIT extends Line {
  private static final long NOWHERE = 0x7000_0000;
  private static final int HOUR_MILLIS = 3_600_000;
  private static final ByteString DATA = ByteString.of(new byte[] {1, 2, 3});

  @Override
  List<Tag> tags() {
    return List.of(
        block("Polled", 1, DATA_REGISTERS, 20).build(),
        block("Cached", 1, DATA_REGISTERS + 1000, HOUR_MILLIS).writable().build(),
        block("Nowhere", 1, NOWHERE, 1000).writable().build(),
        block("Absent", 77, 0, 1000).writable().build(),
        tag("Via", 5, TagType.UINT16)
            .writeVia(new Address.Block(1, Address.Space.WORD_BLOCK, DATA_REGISTERS + 2000))
            .build());
  }

  @Override
  void startPlcs() throws IOException {
    super.startPlcs();
    startPlc(SimulatedPlc.settings(2, "PLAIN").services(Set.of()));
  }

  @BeforeEach
  void awaitBothPlcs() {
    client.awaitValue("Nodes/2/Name", "PLAIN");
    client.awaitValue("Self/MessagingState", "On");
  }

  @Test
  void pollsAMessageTagOnlyWhileItIsMonitored() throws Exception {
    Watched polled = client.watch("Tags/Polled");
    polled.awaitValue(ushort(0));
    plc.memory().setWords(DATA_REGISTERS, (short) 9);
    polled.awaitValue(ushort(9));

    polled.subscription().delete();

    AtomicLong sent = new AtomicLong(-1);
    PATIENTLY
        .during(Duration.ofMillis(500))
        .until(
            () -> {
              long now = service.network().snapshot().log().get(LogCounter.MESSAGES_SENT);
              return sent.getAndSet(now) == now;
            });
  }

  @Test
  void aReadHonoursMaxAgeAndShowsEveryWrite() throws Exception {
    assertThat(client.write("Tags/Cached", ushort(1))).isZero();
    assertThat(cached()).isEqualTo(ushort(1));

    plc.memory().setWords(DATA_REGISTERS + 1000, (short) 2);
    assertThat(cached()).isEqualTo(ushort(1));
    assertThat(client.value("Tags/Cached")).isEqualTo(ushort(2));

    client.outputs("Nodes/1/WriteWords", uint(DATA_REGISTERS + 1000), words(3));
    assertThat(cached()).isEqualTo(ushort(3));
  }

  @Test
  void writesViaAMessage() throws Exception {
    assertThat(client.write("Tags/Via", ushort(321))).isZero();

    assertThat(plc.memory().words(DATA_REGISTERS + 2000, 1)).containsExactly(321);
  }

  @Test
  void saysWhyAMessageTagHasNoValue() throws Exception {
    ReadResponse response =
        client.read(
            0,
            reading("Tags/Nowhere", null),
            reading("Tags/Absent", null),
            reading("Tags/Polled", null));

    assertThat(response.getResults())
        .extracting(value -> value.statusCode().value())
        .containsExactly(StatusCodes.Bad_DeviceFailure, StatusCodes.Bad_WaitingForInitialData, 0L);
    assertThat(response.getDiagnosticInfos()[0].additionalInfo()).contains("error code");
    assertThat(client.write("Tags/Nowhere", ushort(1))).isEqualTo(StatusCodes.Bad_DeviceFailure);
    assertThat(client.write("Tags/Absent", ushort(1))).isEqualTo(StatusCodes.Bad_NoCommunication);
  }

  @Test
  void movesBlocksOfAnySize() throws Exception {
    UShort[] block = words(IntStream.range(65_000 - 1500, 65_000).toArray());

    client.outputs("Nodes/1/WriteWords", uint(DATA_REGISTERS + 5000), block);
    client.outputs("Nodes/1/WriteBytes", uint(7), DATA);

    assertThat(
            client.outputs("Nodes/1/ReadWords", uint(DATA_REGISTERS + 5000), ushort(1500)).get(0))
        .isEqualTo(block);
    assertThat(client.outputs("Nodes/1/ReadBytes", uint(7), ushort(3))).containsExactly(DATA);
  }

  @Test
  void asksANodeAboutItself() throws Exception {
    assertThat(client.outputs("Nodes/1/Echo", DATA)).containsExactly(DATA);
    assertThat(client.outputs("Nodes/1/ReadNetworkParameters"))
        .hasSize(22)
        .startsWith(
            "PRESS",
            SimulatedPlc.VENDOR,
            "SIM-PLC",
            ushort(0),
            ushort(4),
            ushort(0),
            ushort(1024),
            true);
    assertThat((String[]) client.outputs("Nodes/1/ReadProfile").get(1)).contains("SIM-PLC");
    List<Object> counters = client.outputs("Nodes/1/ReadLog");
    assertThat((UInteger[]) counters.get(1)).hasSameSizeAs((String[]) counters.get(0));
    assertThat((UShort[]) counters.get(2)).contains(words(2, 10));
  }

  @Test
  void commandsANode() throws Exception {
    client.outputs("Nodes/1/Stop");
    client.awaitValue("Nodes/1/Running", false);
    client.outputs("Nodes/1/Start");
    client.awaitValue("Nodes/1/Running", true);

    for (String name : List.of("RENAMED", "PRESS")) {
      client.outputs(
          "Nodes/1/WriteNetworkParameters",
          false,
          ushort(0),
          ushort(0),
          ushort(0),
          ushort(0),
          true,
          name);
      PATIENTLY.until(() -> plc.network().snapshot().self().entry().identity().name().equals(name));
    }
    assertThat(client.outputs("Nodes/1/SendVendorMessage", SimulatedPlc.VENDOR, null, DATA))
        .containsExactly(DATA);
  }

  @ParameterizedTest
  @CsvSource({"Nodes/1, false", "Ring, true"})
  void sendsToOneNodeOrToAll(String object, boolean broadcast) throws Exception {
    List<NetworkEvent> received = new CopyOnWriteArrayList<>();
    plc.network().onEvent(received::add);

    client.outputs(object + "/SendTransparent", ushort(10_001), DATA);

    PATIENTLY.untilAsserted(
        () ->
            assertThat(received)
                .anyMatch(
                    event ->
                        event instanceof NetworkEvent.MessageReceived message
                            && message.code() == 10_001
                            && message.broadcast() == broadcast
                            && ByteString.of(message.data()).equals(DATA)));
    client.outputs(object + "/ClearLog");
    PATIENTLY.until(() -> plc.network().snapshot().log().get(LogCounter.JOINS) == 0);
  }

  @Test
  void raisesAnEventForAMessage() throws Exception {
    QualifiedName[] fields =
        Stream.of("Sender", "Tcd", "Vendor", "Data")
            .map(name -> new QualifiedName(2, name))
            .toArray(QualifiedName[]::new);
    List<List<Object>> fromNetwork = client.events(nodeId(""), "MessageReceivedEventType", fields);
    List<List<Object>> fromServer =
        client.events(NodeIds.Server, "MessageReceivedEventType", fields);

    plc.network().messages().sendTransparent(10, 12_345, DATA.bytesOrEmpty()).join();
    plc.network()
        .messages()
        .sendVendorMessage(
            MessageClient.BROADCAST, new VendorKey("ACME", new byte[0]), DATA.bytesOrEmpty())
        .join();

    PATIENTLY.untilAsserted(
        () ->
            assertThat(fromNetwork)
                .containsExactly(
                    List.of(ushort(1), ushort(12_345), "", DATA),
                    List.of(ushort(1), ushort(65_016), "ACME", DATA))
                .isEqualTo(fromServer));
  }

  @Test
  void tellsFailuresApartAndPassesOnTheDevicesCode() throws Exception {
    assertThat(client.callStatus("Nodes/2/ReadWords", uint(0), ushort(1)))
        .isEqualTo(StatusCodes.Bad_NotImplemented);
    assertThat(client.callStatus("Nodes/77/Echo", DATA)).isEqualTo(StatusCodes.Bad_NoCommunication);

    CallResponse refused = client.call("Nodes/1/ReadWords", uint(NOWHERE), ushort(1));

    assertThat(refused.getResults()[0].getStatusCode().value())
        .isEqualTo(StatusCodes.Bad_DeviceFailure);
    String reason = refused.getDiagnosticInfos()[0].additionalInfo();
    assertThat(reason).containsPattern("error code \\[[0-9A-F ]+]");
    assertThat(client.value("Nodes/1/LastError")).isEqualTo(reason);
    assertThat(log)
        .contains("line: ReadWords failed: " + reason)
        .anyMatch(line -> line.contains("action=call") && line.contains(reason));
  }

  @Test
  void checksArguments() throws Exception {
    assertThat(client.callStatus("Nodes/1/ReadWords", uint(0)))
        .isEqualTo(StatusCodes.Bad_ArgumentsMissing);
    assertThat(client.callStatus("Nodes/1/Stop", 1)).isEqualTo(StatusCodes.Bad_TooManyArguments);
    assertThat(client.callStatus("Nodes/1/ReadWords", uint(0), ushort(0)))
        .isEqualTo(StatusCodes.Bad_InvalidArgument);
    assertThat(client.callStatus("Nodes/1/Echo", ByteString.of(new byte[1025])))
        .isEqualTo(StatusCodes.Bad_InvalidArgument);
    assertThat(client.callStatus("Ring/SendTransparent", ushort(65_009), DATA))
        .isEqualTo(StatusCodes.Bad_InvalidArgument);
    assertThat(client.callStatus("Ring/Stop")).isEqualTo(StatusCodes.Bad_MethodInvalid);
    assertThat(
            client.call("Nodes/1/ReadWords", uint(0), 1).getResults()[0].getInputArgumentResults())
        .containsExactly(StatusCode.GOOD, new StatusCode(StatusCodes.Bad_TypeMismatch));
  }

  @Test
  void takesTheTypesMethodButNotAnotherNodes() throws Exception {
    Variant[] data = {new Variant(DATA)};
    CallResponse response =
        client.milo.call(
            List.of(
                new CallMethodRequest(nodeId("Nodes/1"), new NodeId(2, "/NodeType/Echo"), data),
                new CallMethodRequest(nodeId("Nodes/1"), nodeId("Nodes/2/Echo"), data)));

    assertThat(response.getResults())
        .extracting(result -> result.getStatusCode().value())
        .containsExactly(0L, StatusCodes.Bad_MethodInvalid);
  }

  @Test
  void anOperatorMayCallOnlyWhatReadsAndAViewerNothing() throws Exception {
    Client viewer = connect(Role.VIEWER);
    Client operator = connect(Role.OPERATOR);
    List<String> allowed = new ArrayList<>();

    for (Method method : MessageMethods.to(77)) {
      String path = "Nodes/77/" + method.name();
      assertThat(viewer.callStatus(path)).isEqualTo(StatusCodes.Bad_UserAccessDenied);
      boolean may = operator.callStatus(path) != StatusCodes.Bad_UserAccessDenied;
      assertThat(operator.attribute(nodeId(path), AttributeId.UserExecutable)).isEqualTo(may);
      if (may) {
        allowed.add(method.name());
      }
    }

    assertThat(allowed)
        .containsExactly(
            "ReadWords", "ReadBytes", "Echo", "ReadNetworkParameters", "ReadProfile", "ReadLog");
    assertThat(operator.callStatus("Ring/ClearLog")).isEqualTo(StatusCodes.Bad_UserAccessDenied);
  }

  private Object cached() throws UaException {
    return client.read(HOUR_MILLIS, reading("Tags/Cached", null)).getResults()[0].value().value();
  }

  private static Tag.Builder block(String name, int node, long address, int pollMillis) {
    return Tag.builder(
        name,
        new Address.Block(node, Address.Space.WORD_BLOCK, address, 0, pollMillis),
        Format.of(TagType.UINT16));
  }
}
