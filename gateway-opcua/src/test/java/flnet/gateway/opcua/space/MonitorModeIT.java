package flnet.gateway.opcua.space;

import static flnet.gateway.opcua.space.Client.nodeId;
import static flnet.gateway.opcua.space.Client.reading;
import static flnet.gateway.opcua.space.Client.writing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.sim.SimulatedPlc;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import java.io.IOException;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.structured.CallResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteResponse;
import org.junit.jupiter.api.Test;

class MonitorModeIT extends Line {
  @Override
  List<Tag> tags() {
    Address.Block register = new Address.Block(1, Address.Space.WORD_BLOCK, 0);
    return List.of(
        tag("Count", 1, TagType.UINT16).writeVia(register).build(),
        Tag.builder("Recipe", register, Format.of(TagType.UINT16)).build());
  }

  @Override
  NodeSettings.Builder gateway() {
    return NodeSettings.builder(10).monitor(true);
  }

  @Override
  void startPlcs() throws IOException {
    super.startPlcs();
    startPlc(SimulatedPlc.settings(2, "ROBOT"));
  }

  @Test
  void mirrorsTheRing() throws Exception {
    Client.Watched count = client.watch("Tags/Count");
    plcSends(1, 5);

    count.awaitValue(ushort(5));
    assertThat(client.value("Self/State")).isEqualTo("Monitoring");
    client.awaitValue("Ring/NodeCount", ushort(2));
  }

  @Test
  void refusesWritesMethodsAndMessageTagsWithAReason() throws Exception {
    WriteResponse write = client.milo.write(List.of(writing("Tags/Count", null, ushort(1))));
    CallResponse call = client.call("Nodes/1/Stop");
    ReadResponse read = client.read(0, reading("Tags/Recipe", null));

    assertThat(write.getResults()[0].value()).isEqualTo(StatusCodes.Bad_NotWritable);
    assertThat(call.getResults()[0].getStatusCode().value())
        .isEqualTo(StatusCodes.Bad_NotExecutable);
    assertThat(read.getResults()[0].statusCode().value()).isEqualTo(StatusCodes.Bad_OutOfService);
    assertThat(
            List.of(
                write.getDiagnosticInfos(), call.getDiagnosticInfos(), read.getDiagnosticInfos()))
        .allMatch(reasons -> reasons[0].additionalInfo().contains("set mode = member"));
    client.watch("Tags/Recipe").awaitStatus(StatusCodes.Bad_OutOfService);
    assertThat(client.attribute(nodeId("Tags/Count"), AttributeId.AccessLevel)).isEqualTo(ubyte(1));
    assertThat(client.attribute(nodeId("Nodes/1/Stop"), AttributeId.Executable)).isEqualTo(false);
    assertThat(client.callStatus("ReloadTags")).isZero();
  }
}
