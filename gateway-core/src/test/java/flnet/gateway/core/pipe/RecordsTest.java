package flnet.gateway.core.pipe;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.transport.NetworkSettings;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.LinkStatus;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.UpperLayerStatus;
import flnet.gateway.core.wire.VendorKey;
import flnet.gateway.core.wire.WordRange;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RecordsTest {
  private static final List<NetworkEvent> EVENTS =
      List.of(
          new NetworkEvent.Joined("第1ライン"),
          new NetworkEvent.Left(""),
          new NetworkEvent.NodeJoined(254),
          new NetworkEvent.NodeLeft(1),
          new NetworkEvent.NodeChanged(
              new NodeEntry(
                  3,
                  true,
                  new NodeIdentity("A", "B", "C"),
                  new WordRange(1, 2),
                  WordRange.EMPTY,
                  UpperLayerStatus.RUN,
                  new LinkStatus(0x60),
                  50,
                  100,
                  1)),
          new NetworkEvent.Fault(NetworkEvent.Fault.Kind.FLOOD, "why"),
          new NetworkEvent.MessageReceived(
              2, 65016, true, new VendorKey("V", new byte[] {1}), new byte[] {-1}));

  @Test
  void everyKindOfEventComesBackAsItWas() throws IOException {
    assertThat(EVENTS.stream().<Class<?>>map(Object::getClass))
        .containsExactlyInAnyOrder(NetworkEvent.class.getPermittedSubclasses());

    assertThat(copy(EVENTS)).usingRecursiveComparison().isEqualTo(EVENTS);
  }

  @Test
  void settingsAndRequestsComeBackAsTheyWere() throws IOException {
    Inet4Address address = (Inet4Address) InetAddress.getByName("127.0.250.7");
    NodeSettings.Builder node = NodeSettings.builder(7).services(Set.of(OptionalService.values()));
    NetworkSettings learning = new NetworkSettings("a", address, node.build(), true);
    NetworkSettings assumed =
        new NetworkSettings("b", address, node.ackLayout(AckLayout.ASSUMED).build());
    List<Object> requests =
        List.of(
            CyclicWrite.words(Area.TWO, 9, (short) -2, (short) 258),
            new Message(65005, 0, 0xFFFF_FFFFL, 1, new byte[0]),
            0.25);

    assertThat(copy(List.of(learning, assumed))).isEqualTo(List.of(learning, assumed));
    assertThat(copy(requests)).usingRecursiveComparison().isEqualTo(requests);
  }

  @Test
  void refusesWhatIsNotTheCoresOwn() {
    assertThatThrownBy(() -> copy(Thread.State.NEW)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> read("[warning]".getBytes(US_ASCII))).isInstanceOf(IOException.class);
  }

  private static Object copy(Object value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Records.write(new DataOutputStream(bytes), value);
    return read(bytes.toByteArray());
  }

  private static Object read(byte[] bytes) throws IOException {
    return Records.read(new DataInputStream(new ByteArrayInputStream(bytes)), Object.class);
  }
}
