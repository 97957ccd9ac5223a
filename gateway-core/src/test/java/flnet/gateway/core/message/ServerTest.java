package flnet.gateway.core.message;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.ParameterChange;
import flnet.gateway.core.wire.Profile;
import flnet.gateway.core.wire.VendorKey;
import flnet.gateway.core.wire.WordRange;
import java.util.List;
import org.junit.jupiter.api.Test;

class ServerTest extends OnRing {
  @Test
  void alwaysServesWhatOnlyReadsItsOwnState() {
    form();
    MessageClient client = plc.messages();

    assertThat(result(client.readParameters(10)).area2()).isEqualTo(new WordRange(1024, 64));
    assertThat(result(client.readProfile(10)).entries())
        .contains(new Profile.Entry("DVCATEGORY", "COMPUTER"));
    assertThat(result(client.readLog(10)).members().stream()).containsExactly(1, 2, 10);
    assertThat(result(client.echo(10, new byte[1024]))).hasSize(1024);
    result(client.clearLog(10));
    assertThat(gateway.count(LogCounter.JOINS)).isZero();
  }

  @Test
  void servesNothingElseUnlessListed() {
    form();
    MessageClient client = plc.messages();
    ParameterChange name = new ParameterChange(false, WordRange.EMPTY, WordRange.EMPTY, true, "X");

    assertThat(
            List.of(
                client.readWords(10, 0, 1),
                client.readBytes(10, 0, 1),
                client.writeWords(10, 64, new short[1]),
                client.writeBytes(10, 128, new byte[1]),
                client.writeParameters(10, name),
                client.start(10),
                client.stop(10)))
        .extracting(this::reason)
        .containsOnly(Reason.NOT_IMPLEMENTED);
    assertThat(gateway.snapshot().self().entry().status().running()).isTrue();
  }

  @Test
  void readsCommonMemoryButNotWordsThatAreBad() {
    form(OptionalService.BLOCK_READ);
    result(other.write(CyclicWrite.words(Area.TWO, 64, (short) 0x1234)));
    ring.run(50);

    assertThat(result(plc.messages().readWords(10, 512 + 64, 1))).containsExactly((short) 0x1234);
    assertThat(result(plc.messages().readBytes(10, 2 * (512 + 64) + 1, 1))).containsExactly(0x12);
    assertThat(reason(plc.messages().readWords(10, 8703, 2))).isEqualTo(Reason.DEVICE_ERROR);

    other.stop();
    ring.run(500);
    assertThat(reason(plc.messages().readWords(10, 512 + 64, 1))).isEqualTo(Reason.DEVICE_ERROR);
  }

  @Test
  void writesOnlyItsOwnAreasAndOnlyWholeBlocks() {
    form(OptionalService.BLOCK_WRITE);

    result(plc.messages().writeWords(10, 512 + 1024, new short[] {0x1122}));
    result(plc.messages().writeBytes(10, 2 * (512 + 1024) + 1, new byte[] {0x33}));
    assertThat(reason(plc.messages().writeWords(10, 67, new short[] {1, 1})))
        .isEqualTo(Reason.DEVICE_ERROR);
    ring.run(50);

    assertThat(other.snapshot().word(Area.TWO, 1024)).isEqualTo((short) 0x3322);
    assertThat(other.snapshot().word(Area.ONE, 67)).isZero();
  }

  @Test
  void reportsAVendorMessageThatItCannotActOn() {
    form();

    assertThat(
            reason(
                plc.messages()
                    .sendVendorMessage(10, new VendorKey("MAKER", new byte[] {4}), new byte[] {5})))
        .isEqualTo(Reason.NOT_IMPLEMENTED);

    NetworkEvent.MessageReceived event = gateway.events(NetworkEvent.MessageReceived.class).get(0);
    assertThat(event.vendor().vendor()).isEqualTo("MAKER");
    assertThat(event.data()).containsExactly(5);
  }

  @Test
  void refusesAMessageThatItHasNoRoomFor() {
    form();
    gateway.refuseEvents(true);

    FlnetException failure = failure(plc.messages().sendTransparent(10, 10000, new byte[1]));

    assertThat(failure.reason()).isEqualTo(Reason.REFUSED);
    assertThat(failure).hasMessageContaining("buffer full");
  }
}
