package flnet.gateway.core.conformance;

import static flnet.gateway.core.conformance.Packet.SOLICITATION;
import static flnet.gateway.core.conformance.Packet.TRIGGER;
import static flnet.gateway.core.conformance.Packet.sent;
import static flnet.gateway.core.conformance.Parameters.node;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.slave.Slave;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;

/**
 * JEM 1480, tables 153 to 157: when a master solicits its flexible slaves, and with which bytes.
 */
class MasterJoiningTest {
  private static final byte[] ENTRY = Data.words(0x8001, 0x0000, 4, 0x0100, 4, 0x8000, 0x9000, 100);

  private final Bench bench = new Bench();
  private final Trace trace = bench.record();
  private final ScriptedSlave slave =
      new ScriptedSlave(node(1).area1(0, 4).area2(0, 16), 0, 0xBFBF).obey(bench, 100, 0x1000);

  @Test
  @DisplayName("V3-072 pattern 1: solicits ten slaves in one frame, 1200 ms after each trigger")
  void aloneWithTenSlaves() {
    startPattern1();

    for (int attempt = 0; attempt < 3; attempt++) {
      assertSolicitation(
          solicitationAfterTrigger(), 100, entries(MasterJoiningTest::pattern1, 0, 10), 160);
    }
    bench.run(1000);
    assertThat(trace.sent(SOLICITATION)).hasSize(3);
  }

  @Test
  @DisplayName("V3-072 pattern 2: solicits a hundred slaves in two frames, 5 ms apart")
  void aloneWithAHundredSlaves() {
    startPattern2();

    Packet first = solicitationAfterTrigger();
    Packet second = bench.next(sent(SOLICITATION));
    bench.run(1000);

    assertSolicitation(first, 254, entries(MasterJoiningTest::pattern2, 0, 64), 1024);
    assertSolicitation(second, 254, entries(MasterJoiningTest::pattern2, 64, 100), 576);
    assertThat(second.millisSince(first)).isCloseTo(5, within(2.0));
    assertThat(trace.sent(SOLICITATION)).hasSize(2);
  }

  @Test
  @DisplayName("V3-073 pattern 1: joins a controller, and repeats one frame at more than 7200 ms")
  void inRingWithTenSlaves() {
    bench.start(node(85).frameInterval(10));
    startPattern1();

    solicitationsInRing()
        .forEach(
            frame ->
                assertSolicitation(frame, 100, entries(MasterJoiningTest::pattern1, 0, 10), 160));
  }

  @Test
  @DisplayName(
      "V3-073 pattern 2: joins a controller, and sends two frames in turn at more than 7200 ms")
  void inRingWithAHundredSlaves() {
    bench.start(node(85).frameInterval(10));
    startPattern2();

    List<Packet> frames = solicitationsInRing();

    for (int i = 0; i + 1 < frames.size(); i += 2) {
      assertSolicitation(frames.get(i), 254, entries(MasterJoiningTest::pattern2, 0, 64), 1024);
      assertSolicitation(
          frames.get(i + 1), 254, entries(MasterJoiningTest::pattern2, 64, 100), 576);
    }
  }

  @Test
  @DisplayName("V3-074 forms a ring with the slave that it solicits, and then solicits no more")
  void formsRing() {
    slave.await(bench, ENTRY);
    startWithOneSlave();

    assertSolicitation(solicitationAfterTrigger(), 100, ENTRY, 16);

    assertJoinsAndFallsQuiet();
    bench.assertUndisturbed();
  }

  @Test
  @DisplayName("V3-075 starts over when its only slave leaves")
  void onlySlaveLeaves() {
    slave.await(bench, ENTRY);
    Subject subject = startWithOneSlave();
    bench.settle();

    bench.equipment.switchOff(slave.tester);
    slave.await(bench, ENTRY);

    assertSolicitation(solicitationAfterTrigger(), 100, ENTRY, 16);
    assertThat(subject.self().inRing()).isFalse();
    assertJoinsAndFallsQuiet();
  }

  @Test
  @DisplayName("V3-076 stays in the ring when its slave leaves, and solicits it with the token")
  void slaveLeavesRing() {
    bench.start(node(130).frameInterval(10).area1(4, 4).area2(16, 16));
    slave.await(bench, ENTRY);
    Subject subject = startWithOneSlave();
    bench.next(sent(SOLICITATION));
    bench.settle();

    bench.equipment.switchOff(slave.tester);
    slave.await(bench, ENTRY);
    Packet solicitation = bench.next(sent(SOLICITATION));

    assertSolicitation(solicitation, 100, ENTRY, 16);
    assertThat(trace.tokens().get(trace.tokens().size() - 1).to())
        .as("the token's holder")
        .isEqualTo(100);
    assertJoinsAndFallsQuiet();
    assertThat(subject.events).noneMatch(NetworkEvent.Left.class::isInstance);
  }

  private Subject startWithOneSlave() {
    return bench.startMaster(
        node(100).frameInterval(10).area1(256, 40).area2(4096, 160),
        List.of(SlaveSettings.flexible(ENTRY, false)));
  }

  private void startPattern1() {
    bench.startMaster(
        node(100).frameInterval(10).area1(256, 40).area2(1024, 160),
        slaves(MasterJoiningTest::pattern1, 10));
  }

  private void startPattern2() {
    bench.startMaster(
        node(254).frameInterval(10).area1(256, 200).area2(2048, 1600),
        slaves(MasterJoiningTest::pattern2, 100));
  }

  private Packet solicitationAfterTrigger() {
    Packet trigger = bench.next(sent(TRIGGER));
    Packet solicitation = bench.next(sent(SOLICITATION));
    assertThat(solicitation.millisSince(trigger)).isCloseTo(1200, within(2.0));
    return solicitation;
  }

  private List<Packet> solicitationsInRing() {
    bench.settle();
    bench.run(40_000);
    bench.assertUndisturbed();
    List<Packet> frames = trace.sent(SOLICITATION);
    assertThat(frames).hasSizeGreaterThanOrEqualTo(5);
    for (int i = 1; i < frames.size(); i++) {
      assertThat(frames.get(i).millisSince(frames.get(i - 1))).isGreaterThan(7200);
    }
    return frames;
  }

  private void assertJoinsAndFallsQuiet() {
    bench.settle();
    Trace later = bench.record();
    bench.run(20_000);
    assertThat(later.all(Packet.tokenTo(1))).isNotEmpty();
    assertThat(later.sent(SOLICITATION)).isEmpty();
  }

  /** The port, the receiver and the byte order are assumed. */
  private static void assertSolicitation(Packet frame, int master, byte[] data, int sizeBytes) {
    assertThat(frame.from()).isEqualTo(master);
    assertThat(frame.data()).hasSize(sizeBytes).isEqualTo(data);
    assertThat(List.of(frame.port, frame.to())).containsExactly(55002, 255);
    assertThat(List.of(frame.get(Field.TFL), frame.get(Field.BSIZE))).containsOnly(64 + sizeBytes);
    assertThat(List.of(frame.get(Field.CBN), frame.get(Field.TBN))).containsOnly(1);
  }

  private static byte[] entries(IntFunction<byte[]> pattern, int from, int to) {
    return Data.join(IntStream.range(from, to).mapToObj(pattern).toArray(byte[][]::new));
  }

  private static List<Slave> slaves(IntFunction<byte[]> pattern, int count) {
    return IntStream.range(0, count)
        .mapToObj(n -> SlaveSettings.flexible(pattern.apply(n), false))
        .toList();
  }

  private static byte[] pattern1(int n) {
    return Data.words(
        0x8001 + n, 4 * n, 4, 0x0100 + 4 * n, 4, 0x8000 + 16 * n, 0x8400 + 16 * n, 100);
  }

  private static byte[] pattern2(int n) {
    return Data.words(
        0x8063 + n, 2 * n, 2, 0x0100 + 2 * n, 2, 0x8000 + 16 * n, 0x8800 + 16 * n, 254);
  }
}
