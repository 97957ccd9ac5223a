package flnet.gateway.core.message;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.NetworkParameters;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.ParameterChange;
import flnet.gateway.core.wire.Profile;
import flnet.gateway.core.wire.VendorKey;
import flnet.gateway.core.wire.WordRange;
import flnet.gateway.core.wire.Words;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ClientTest extends OnRing {
  private MessageClient client;

  @BeforeEach
  void start() {
    form();
    client = gateway.messages();
  }

  @Test
  void writesWordsLowByteFirstUnderABigEndianHeader() {
    result(client.writeWords(1, 0x0123, new short[] {0x1122, 0x3344}));

    byte[] frame = sent(65006).get(0).bytes().array();
    assertThat(HexFormat.of().formatHex(frame, 0, 16))
        .isEqualTo("4641434e000000440001000a00010001");
    assertThat(HexFormat.of().formatHex(frame, 24, 28)).isEqualTo("02000000");
    assertThat(HexFormat.of().formatHex(frame, 30, 36)).isEqualTo("000200000123");
    assertThat(HexFormat.of().formatHex(frame, 56, 60)).isEqualTo("01010044");
    assertThat(HexFormat.of().formatHex(frame, 64, 68)).isEqualTo("22114433");
    assertThat(result(client.readBytes(1, 0x0247, 2))).containsExactly(0x11, 0x44);
  }

  @Test
  void splitsBlocksAbove1024Bytes() {
    byte[] block = new byte[2500];
    new Random(1).nextBytes(block);

    result(client.writeBytes(1, 100, block));

    assertThat(sent(65004))
        .extracting(sent -> sent.frame().sizeBytes() - 64)
        .containsExactly(1024, 1024, 452);
    assertThat(Words.toBytes(result(client.readWords(1, 50, 1250)))).isEqualTo(block);
  }

  @Test
  void aBlockThatFailsHalfWayIsAnUnknownOutcome() {
    FlnetException failure = failure(client.writeBytes(1, 3000, new byte[2000]));

    assertThat(failure.reason()).isEqualTo(Reason.NO_ANSWER);
    assertThat(failure).hasMessageContaining("first 1024 of 2000 bytes");
  }

  @Test
  void givesTheDevicesErrorCode() {
    FlnetException failure = failure(client.readWords(1, 5000, 1));

    assertThat(failure.reason()).isEqualTo(Reason.DEVICE_ERROR);
    assertThat(failure.errorCode()).containsExactly(2, 0);
  }

  @Test
  void readsAndWritesParameters() {
    result(
        client.writeParameters(
            1,
            new ParameterChange(true, new WordRange(8, 2), new WordRange(200, 10), true, "NEW")));
    ring.run(200);
    ring.form();

    NetworkParameters parameters = result(client.readParameters(1));
    assertThat(parameters.identity().name()).isEqualTo("NEW");
    assertThat(parameters.area2()).isEqualTo(new WordRange(200, 10));
    assertThat(gateway.snapshot().owner(Area.TWO, 209)).isEqualTo(1);
    assertThat(gateway.snapshot().node(1).identity().name()).isEqualTo("NEW");
  }

  @Test
  void stopsAndStarts() {
    result(client.stop(1));
    ring.run(50);
    assertThat(gateway.snapshot().quality(1)).isEqualTo(Quality.STOPPED);

    result(client.start(1));
    ring.run(50);
    assertThat(gateway.snapshot().quality(1)).isEqualTo(Quality.GOOD);
    assertThat(gateway.events(NetworkEvent.NodeChanged.class)).hasSize(2);
  }

  @Test
  void readsTheProfileAndEchoes() {
    assertThat(result(client.readProfile(1)).entries())
        .contains(new Profile.Entry("DVMODEL", "PLC-1"));
    assertThat(result(client.echo(1, new byte[] {1, 2, 3}))).containsExactly(1, 2, 3);
  }

  @Test
  void clearsOneLogOrAll() {
    assertThat(result(client.readLog(1)).get(LogCounter.JOINS)).isOne();

    result(client.clearLog(1));
    assertThat(plc.count(LogCounter.JOINS)).isZero();
    assertThat(other.count(LogCounter.JOINS)).isOne();

    result(client.clearLog(MessageClient.BROADCAST));
    ring.run(200);
    assertThat(other.count(LogCounter.JOINS)).isZero();
    assertThat(sent(65214)).hasSize(1);
  }

  @Test
  void deliversTransparentMessages() {
    result(client.sendTransparent(1, 12345, new byte[] {7}));
    result(client.sendTransparent(MessageClient.BROADCAST, 20000, new byte[] {8}));
    ring.run(200);

    assertThat(plc.events(NetworkEvent.MessageReceived.class))
        .extracting(event -> event.sender() + " " + event.code() + " " + event.data()[0])
        .containsExactly("10 12345 7", "10 20000 8");
    assertThat(other.events(NetworkEvent.MessageReceived.class)).hasSize(1);
  }

  @Test
  void sendsVendorMessages() {
    byte[] subcode = {1};

    assertThat(result(client.sendVendorMessage(1, new VendorKey("MAKER", subcode), new byte[] {5})))
        .containsExactly(5, 9);
    assertThat(reason(client.sendVendorMessage(1, new VendorKey("OTHER", subcode), new byte[1])))
        .isEqualTo(Reason.NOT_IMPLEMENTED);
  }

  @Test
  void learnsTheNamesOfNodesThatJoinedEarlier() {
    gateway.restart();
    ring.run(1000);
    ring.form();

    assertThat(gateway.snapshot().node(2).identity())
        .isEqualTo(new NodeIdentity("ROBOT", "SIMULATED", "SIM-PLC"));
  }

  @Test
  void aBlockHas128KiB() {
    // The PLC's memory is smaller, so its own error shows that the request was sent.
    assertThat(reason(client.readBytes(1, 0, 131_072))).isEqualTo(Reason.DEVICE_ERROR);
    assertThatIllegalArgumentException().isThrownBy(() -> client.readBytes(1, 0, 131_073));
    assertThatIllegalArgumentException().isThrownBy(() -> client.readWords(1, 0, 65_537));
  }
}
