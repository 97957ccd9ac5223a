package flnet.gateway.opcua.space;

import static flnet.gateway.opcua.space.Client.nodeId;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.opcua.space.Client.Watched;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.junit.jupiter.api.Test;

/** This test ends its ring, so it shares that ring with no other. */
class RingLossIT extends Line {
  @Override
  List<Tag> tags() {
    return List.of(tag("Output", 1024, TagType.UINT16).writable().build());
  }

  @Test
  void outOfTheRingOnlySelfIsGoodAndNoWriteIsKept() throws Exception {
    List<Watched> views =
        List.of(
            client.watch("Tags/Output"),
            client.watch("Memory/Area1"),
            client.watch("Ring/RefreshCycleTime"));
    Watched inRing = client.watch("Self/InRing");
    List<List<Object>> left =
        client.events(nodeId(""), "RingLeftEventType", new QualifiedName(0, "Severity"));

    plc.close();
    views.forEach(view -> view.awaitStatus(StatusCodes.Bad_NoCommunication));
    inRing.awaitValue(false);
    assertThat(client.status("Ring/NodeCount")).isZero();
    assertThat(client.writeOnce("Tags/Output", null, ushort(5)))
        .isEqualTo(StatusCodes.Bad_NotConnected);
    assertThat(client.writeOnce("Memory/Area2/1024/0", null, true))
        .isEqualTo(StatusCodes.Bad_NotConnected);
    PATIENTLY.untilAsserted(() -> assertThat(left).contains(List.of(ushort(800))));

    startPlcs();
    views.forEach(view -> view.awaitStatus(0));
    assertThat(client.value("Tags/Output")).isEqualTo(ushort(0));
  }
}
