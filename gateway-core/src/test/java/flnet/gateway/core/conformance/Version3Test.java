package flnet.gateway.core.conformance;

import static flnet.gateway.core.conformance.Packet.PARTICIPATION_REQUEST;
import static flnet.gateway.core.conformance.Packet.SOLICITATION;
import static flnet.gateway.core.conformance.Packet.TOKEN;
import static flnet.gateway.core.conformance.Packet.sent;
import static flnet.gateway.core.conformance.Parameters.node;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.wire.Area;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The subject with no remote I/O, beside the frames that JEM 1480 shows Ver.3 nodes sending on the
 * ring.
 */
class Version3Test {

  /** The solicitation of V2-007, which gives node 1 new areas. */
  private static final byte[] ALLOCATION =
      Data.words(0x8001, 0x0000, 4, 0x0100, 4, 0x8000, 0x8400, 128);

  private final Bench bench = new Bench();
  private final Subject subject =
      bench.startSubject(
          node(1).frameInterval(10).area1(0, 4).area2(0, 64), OptionalService.values());
  private final Parameters master = node(128).frameInterval(10).area1(4, 4).area2(64, 64);

  @ParameterizedTest(name = "MODE {0}")
  @ValueSource(ints = {0x8200, 0x8300})
  @DisplayName("Forms a ring with a Ver.3 master that solicits 1200 ms after its trigger")
  void formsRingWithMaster(int mode) {
    Tester tester = new Tester(master.mode(mode));

    Packet trigger = bench.equipment.trigger(tester);
    assertThat(bench.next(sent(PARTICIPATION_REQUEST)).millisSince(trigger))
        .isCloseTo(4, within(2.0));
    bench.run(1195);
    bench.send(tester.frame(Packet.JOIN_PORT, SOLICITATION, 255, ALLOCATION));

    Packet token = bench.next(sent(TOKEN));
    assertThat(token.millisSince(trigger)).isBetween(1198.0, 1250.0);
    assertThat(token.areas()).containsExactly(0, 4, 0, 64);
    bench.settle();
    bench.assertUndisturbed();
  }

  @ParameterizedTest(name = "port {0}, MODE {1}")
  @CsvSource({"55000, 0x8200", "55001, 0x8200", "55002, 0x8200", "55000, 0x8300"})
  @DisplayName("Ignores solicitations and command server frames, even between two fragments")
  void ignoresVersion3Frames(int port, int mode) {
    Tester tester = bench.start(master.mode(mode).area2(64, 1024));
    bench.settle();
    Trace trace = bench.record();

    for (int code :
        IntStream.concat(
                IntStream.rangeClosed(SOLICITATION, 65029), IntStream.rangeClosed(65218, 65229))
            .toArray()) {
      tester.script =
          turn -> {
            turn.add(1, tester.frame(port, code, 255, ALLOCATION));
            turn.add(1, tester.frame(port, code, 1, Arrays.copyOf(ALLOCATION, 1024)));
          };
      tester.write(0, Data.incremental(code, tester.memory.length));
      bench.run(50);

      assertThat(subject.snapshot().words(Area.TWO, 64, 1024))
          .isEqualTo(Data.asWords(Data.incremental(code + 4, 2048)));
    }

    bench.assertUndisturbed();
    assertThat(subject.snapshot().quality(128)).isEqualTo(Quality.GOOD);
    assertThat(trace.messages()).isEmpty();
    assertThat(trace.acks()).isEmpty();
    assertThat(trace.sent(TOKEN)).map(Packet::areas).containsOnly(List.of(0, 4, 0, 64));
  }
}
