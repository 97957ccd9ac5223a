package flnet.gateway.opcua.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import flnet.gateway.core.sim.SimulatedPlc;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.transport.Network;
import java.io.IOException;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.junit.jupiter.api.Test;

class OverlapIT extends Line {
  @Override
  List<Tag> tags() {
    return List.of(tag("Output", 1024, TagType.UINT16).writable().build());
  }

  /** The node that comes later gives way, so the gateway comes last. */
  @Override
  void formRing(Network gateway) throws IOException {
    startPlcs();
    startPlc(SimulatedPlc.settings(2, "ROBOT").area2(1080, 8));
    PATIENTLY.until(() -> plc.network().snapshot().ring().nodeCount() == 2);
    gateway.start();
  }

  @Test
  void refusesWritesToAreasThatItGaveUp() throws Exception {
    client.awaitValue("Self/AddressOverlap", true);
    client.awaitValue("Self/InRing", true);

    assertThat(client.write("Tags/Output", ushort(1)))
        .isEqualTo(StatusCodes.Bad_ConfigurationError);
    assertThat(client.write("Memory/Area2/1080", ushort(1)))
        .isEqualTo(StatusCodes.Bad_ConfigurationError);
    assertThat(client.value("Self/Area2Size")).isEqualTo(ushort(0));
    assertThat(log).anyMatch(line -> line.contains("action=write") && line.contains("overlap"));
  }
}
