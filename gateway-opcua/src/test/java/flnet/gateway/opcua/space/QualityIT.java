package flnet.gateway.opcua.space;

import static flnet.gateway.opcua.space.Client.nodeId;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import flnet.gateway.core.message.Device;
import flnet.gateway.core.sim.SimulatedPlc;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.transport.Network;
import flnet.gateway.core.wire.Profile;
import flnet.gateway.core.wire.UpperLayerStatus;
import flnet.gateway.opcua.space.Client.Watched;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.junit.jupiter.api.Test;

class QualityIT extends Line {
  private static final QualifiedName NODE_NUMBER = new QualifiedName(2, "NodeNumber");

  @Override
  List<Tag> tags() {
    return List.of(
        tag("Count", 1, TagType.UINT16).build(),
        tag("Bcd", 2, TagType.BCD16).build(),
        tag("Straddling", 1023, TagType.INT32).build(),
        tag("Robot", 2000, TagType.UINT16).build());
  }

  @Test
  void aMisplacedOrMistypedTagIsAConfigurationError() throws Exception {
    Watched bcd = client.watch("Tags/Bcd");
    plcSends(2, 0x00FA);

    bcd.awaitStatus(StatusCodes.Bad_ConfigurationError);
    assertThat(client.status("Tags/Straddling")).isEqualTo(StatusCodes.Bad_ConfigurationError);
  }

  @Test
  void notifiesAChangeOfStatusAlone() throws Exception {
    plcSends(1, 7);
    client.awaitValue("Tags/Count", ushort(7));
    List<Watched> views =
        List.of(
            client.watch("Tags/Count"),
            client.watch("Memory/Area2/1/0"),
            client.watch("Nodes/1/Area2"));
    Watched running = client.watch("Nodes/1/Running");
    List<List<Object>> changes =
        client.events(
            nodeId(""),
            "NodeStateChangedEventType",
            NODE_NUMBER,
            new QualifiedName(2, "Alarm"),
            new QualifiedName(2, "ErrorCode"));

    plc.network().setStatus(UpperLayerStatus.STOP);
    views.forEach(view -> view.awaitStatus(StatusCodes.Uncertain_LastUsableValue));
    views.get(0).awaitValue(ushort(7));
    running.awaitValue(false);

    plc.network().setStatus(new UpperLayerStatus(0xC123));
    views.forEach(view -> view.awaitStatus(StatusCodes.Bad_DeviceFailure));
    assertThat(client.value("Tags/Count")).isNull();
    assertThat(client.value("Nodes/1/ErrorCode")).isEqualTo(ushort(0x123));
    assertThat(client.status("Memory/Area2")).isZero();

    plc.network().setStatus(UpperLayerStatus.RUN);
    views.forEach(view -> view.awaitStatus(0));
    PATIENTLY.untilAsserted(
        () -> assertThat(changes).contains(List.of(ushort(1), true, ushort(0x123))));
  }

  @Test
  void followsANodeFromBeforeItIsSwitchedOnUntilItLeaves() throws Exception {
    Watched tag = client.watch("Tags/Robot");
    Watched name = client.watch("Nodes/2/Name");
    Watched participating = client.watch("Nodes/2/Participating");
    List<List<Object>> joined =
        client.events(
            NodeIds.Server, "NodeJoinedEventType", NODE_NUMBER, new QualifiedName(0, "SourceNode"));
    List<List<Object>> left = client.events(nodeId(""), "NodeLeftEventType", NODE_NUMBER);
    tag.awaitStatus(StatusCodes.Bad_WaitingForInitialData);

    SimulatedPlc robot = startPlc(SimulatedPlc.settings(2, "ROBOT").area2(2000, 8));
    tag.awaitStatus(0);
    name.awaitValue("ROBOT");
    participating.awaitValue(true);

    robot.close();
    tag.awaitStatus(StatusCodes.Bad_NoCommunication);
    name.awaitStatus(StatusCodes.Bad_NoCommunication);
    participating.awaitValue(false);
    assertThat(participating.seen()).allMatch(value -> value.statusCode().isGood());
    assertThat(client.children(nodeId("Nodes"))).contains("2");
    PATIENTLY.untilAsserted(
        () -> {
          assertThat(joined).contains(List.of(ushort(2), nodeId("")));
          assertThat(left).contains(List.of(ushort(2)));
        });
  }

  @Test
  void aNodeThatHangsLeavesTheOutcomeUnknown() throws Exception {
    Semaphore released = new Semaphore(0);
    Device hanging =
        new Device() {
          @Override
          public Profile profile() {
            return Profile.decode(new byte[0]);
          }

          @Override
          public Optional<byte[]> read(long byteAddress, int sizeBytes) {
            return Optional.empty();
          }

          @Override
          public boolean write(long byteAddress, byte[] block) {
            released.acquireUninterruptibly();
            return true;
          }
        };
    try (Network node = new Network(onLoopback(SimulatedPlc.settings(3, "HANGS")), hanging)) {
      node.start();
      client.awaitValue("Nodes/3/Name", "HANGS");

      try {
        assertThat(client.callStatus("Nodes/3/WriteWords", uint(0), Client.words(1)))
            .isEqualTo(StatusCodes.Bad_Timeout);
      } finally {
        released.release();
      }
    }
  }
}
