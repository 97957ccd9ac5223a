package flnet.gateway.core.message;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.ring.VirtualRing.Fate;
import flnet.gateway.core.ring.VirtualRing.Sent;
import flnet.gateway.core.table.MessagingState;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.AckLayout.Order;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.Port;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class AckLayoutTest extends OnRing {
  private static final String PLC_DATA = "a1a1a2a2";

  private final List<Sent> ourAcks = new ArrayList<>();

  static Stream<Arguments> layouts() {
    List<Arguments> all = new ArrayList<>();
    for (int flag : new int[] {0x0800_0000, 0x0400_0000, 0x0000_0001, 0x8000_0000}) {
      for (Order order : Order.values()) {
        for (int bits = 0; bits < 8; bits++) {
          AckLayout layout = new AckLayout(flag, (bits & 1) == 0, (bits & 2) == 0, order);
          all.add(Arguments.of(layout, (bits & 4) == 0 ? 2 : 600));
        }
      }
    }
    return all.stream();
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void adoptsTheRingsLayoutAndNobodyReadsAnAckAsData(AckLayout layout, int words) {
    start(layout, words, words);
    VirtualNode monitor = ring.add(NodeSettings.builder(250).monitor(true).build());
    ring.form();

    assertThat(result(plc.messages().echo(10, new byte[] {1}))).containsExactly(1);
    result(gateway.messages().sendTransparent(1, 10000, new byte[1]));
    result(plc.messages().sendTransparent(10, 10000, new byte[1]));

    assertThat(gateway.snapshot().self().messaging()).isEqualTo(MessagingState.ON);
    assertThat(monitor.snapshot().self().messaging()).isEqualTo(MessagingState.ON);
    assertThat(ourAcks).isNotEmpty();
    assertThat(plc.count(LogCounter.CYCLIC_ERRORS) + plc.count(LogCounter.MESSAGE_RETRIES))
        .isZero();
    assertNoWordEverChanged(plc, 1024, words);
    assertNoWordEverChanged(gateway, 0, words);
    assertNoWordEverChanged(monitor, 0, words);
  }

  @Test
  void writesTheAssumedLayout() {
    assertThat(ackFor(AckLayout.ASSUMED))
        .isEqualTo(
            "TFL 00000058 M_CTL 09000000 00010000"
                + "2710000100010001"
                + "VERSION00000002"
                + PLC_DATA);
  }

  @Test
  void writesTheOppositeLayout() {
    assertThat(ackFor(new AckLayout(0x0400_0000, false, false, Order.SPARE_STATUS_CODE)))
        .isEqualTo(
            "TFL 00000044 M_CTL 05000000 "
                + PLC_DATA
                + "00010000"
                + "0001271000010001"
                + "VERSION00000002");
  }

  @Test
  void turnsMessagesOffIfNothingFits() {
    start(AckLayout.ASSUMED, 2, 2);
    ring.tap(AckLayoutTest::makeLittleEndian);
    ring.form();
    ring.run(3000);

    assertThat(gateway.snapshot().self().messaging()).isEqualTo(MessagingState.OFF);
    assertThat(reason(gateway.messages().echo(1, new byte[1]))).isEqualTo(Reason.MESSAGES_OFF);
    assertThat(reason(plc.messages().echo(10, new byte[1]))).isEqualTo(Reason.NO_ANSWER);
    assertThat(gateway.events(NetworkEvent.Fault.class))
        .singleElement()
        .satisfies(fault -> assertThat(fault.text()).contains("4641434e", PLC_DATA));
    assertThat(ourAcks).isEmpty();
    assertNoWordEverChanged(gateway, 0, 2);

    result(gateway.write(CyclicWrite.words(Area.TWO, 1024, (short) 5)));
    assertThat(plc.snapshot().word(Area.TWO, 1024)).isEqualTo((short) 5);
  }

  @Test
  void turnsMessagesOffIfTheEntriesHoldTheirNumbersInAnotherOrder() {
    start(AckLayout.ASSUMED, 2, 2);
    ring.tap(
        sent -> {
          if (sent.frame().sender() == 1 && hasAcks(sent.frame())) {
            sent.bytes().putLong(76, Long.rotateLeft(sent.bytes().getLong(76), 32));
          }
        });
    ring.form();
    ring.run(3000);

    assertThat(gateway.snapshot().self().messaging()).isEqualTo(MessagingState.OFF);
  }

  @Test
  void takesNoAckForAnotherNodeAsAMisfitWhileItsOwnRequestsAreLost() {
    start(AckLayout.ASSUMED, 2, 2);
    other = ring.add(NodeSettings.builder(2).ackLayout(AckLayout.ASSUMED).build());
    ring.setCable(
        (sent, to) ->
            sent.port() == Port.MESSAGE && (sent.from() == gateway || to == gateway)
                ? Fate.DROP
                : Fate.DELIVER);
    ring.form();
    for (int i = 0; i < 3000; i++) {
      result(other.messages().echo(1, new byte[1]));
    }

    assertThat(gateway.snapshot().self().messaging()).isEqualTo(MessagingState.CHECKING);
    ring.setCable(VirtualRing.Cable.PERFECT);
    ring.runUntil(() -> gateway.snapshot().self().messaging() == MessagingState.ON, 60_000);
  }

  @Test
  void holdsItsAcksBackWhileNoPeerShowsWhereTheyGo() {
    start(new AckLayout(0x0400_0000, false, true, Order.CODE_SPARE_STATUS), 0, 2);
    ring.form();

    assertThat(result(gateway.messages().echo(1, new byte[] {1}))).containsExactly(1);
    result(gateway.messages().sendTransparent(1, 10000, new byte[1]));

    assertThat(gateway.snapshot().self().messaging()).isEqualTo(MessagingState.CHECKING);
    assertThat(ourAcks).isEmpty();
  }

  @Test
  void acknowledgesWithoutKnowingThePositionIfItHasNoData() {
    start(new AckLayout(0x0400_0000, false, false, Order.STATUS_SPARE_CODE), 0, 0);
    ring.form();

    result(plc.messages().sendTransparent(10, 10000, new byte[1]));

    assertThat(plc.count(LogCounter.MESSAGE_RETRIES)).isZero();
  }

  private void start(AckLayout layout, int plcWords, int gatewayWords) {
    plc = ring.add(NodeSettings.builder(1).area2(0, plcWords).ackLayout(layout).build());
    gateway = ring.add(NodeSettings.builder(10).area2(1024, gatewayWords).build());
    plc.node().preset(List.of(CyclicWrite.words(Area.TWO, 0, pattern(plcWords))));
    gateway.node().preset(List.of(CyclicWrite.words(Area.TWO, 1024, pattern(gatewayWords))));
    ring.tap(
        sent -> {
          if (sent.from() == gateway && hasAcks(sent.frame())) {
            ourAcks.add(sent);
          }
        });
  }

  /** Our cyclic frame with the ACK for the PLC's second message. */
  private String ackFor(AckLayout layout) {
    start(layout, 2, 2);
    ring.form();
    result(plc.messages().sendTransparent(10, 10000, new byte[1]));
    byte[] frame = ourAcks.get(ourAcks.size() - 1).bytes().array();
    HexFormat hex = HexFormat.of();
    String payload = hex.formatHex(frame, 64, frame.length);
    int version =
        payload.indexOf("00010001", payload.indexOf("2710") + (layout.beforeData() ? 8 : 4)) + 8;
    return String.format(
        "TFL %s M_CTL %s %sVERSION%s",
        hex.formatHex(frame, 4, 8),
        hex.formatHex(frame, 24, 28),
        payload.substring(0, version),
        payload.substring(version + 8));
  }

  /** A word's timestamp would show even a change that a later turn undid. */
  private static void assertNoWordEverChanged(VirtualNode node, int word, int count) {
    Snapshot view = node.snapshot();
    assertThat(view.quality(Area.TWO, word, count)).isEqualTo(Quality.GOOD);
    assertThat(view.words(Area.TWO, word, count)).isEqualTo(pattern(count));
    assertThat(view.changedAtMillis(Area.TWO, word, count) - VirtualRing.EPOCH_MILLIS)
        .as("when the ring formed")
        .isBetween(4200L, 4206L);
  }

  private static boolean hasAcks(Frame frame) {
    int lastFragmentBytes = 2 * frame.sizeWords(Area.TWO) % 1024;
    return frame.code() == 65001
        && frame.fragmentNumber() == frame.fragmentCount()
        && frame.sizeBytes() > 64 + lastFragmentBytes;
  }

  private static void makeLittleEndian(Sent sent) {
    if (sent.frame().sender() == 1 && hasAcks(sent.frame())) {
      for (int at = 68; at < 84; at += 4) {
        sent.bytes().putInt(at, Integer.reverseBytes(sent.bytes().getInt(at)));
      }
    }
  }

  private static short[] pattern(int count) {
    short[] words = new short[count];
    for (int i = 0; i < count; i++) {
      words[i] = (short) (0xA1A1 + 0x0101 * i);
    }
    return words;
  }
}
