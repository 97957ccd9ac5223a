package flnet.gateway.enip.window;

import static flnet.gateway.enip.bench.Cell.FIRST;
import static flnet.gateway.enip.bench.Cell.THIRD;
import static flnet.gateway.enip.bench.Cell.ZEROS;
import static flnet.gateway.enip.bench.Cell.owner;
import static flnet.gateway.enip.bench.Link.FIRST_OUTPUT;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.wire.Area;
import flnet.gateway.enip.bench.Cell;
import flnet.gateway.enip.bench.Client;
import flnet.gateway.enip.bench.Link;
import flnet.gateway.enip.bench.OnBench;
import flnet.gateway.enip.bench.SteppedRing;
import flnet.gateway.enip.settings.Window;
import flnet.gateway.enip.settings.Window.Fallback;
import flnet.gateway.scanner.Hex;
import flnet.gateway.scanner.IoDatagram;
import flnet.gateway.scanner.OpenRequest;
import flnet.gateway.scanner.Opened;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What the ring gets of an output that a connection owns. */
class OwnedOutputTest extends OnBench {
  enum End {
    IDLE,
    CLOSE,
    TIMEOUT,
    STOP
  }

  @ParameterizedTest(name = "{0} with on-idle {1} and on-timeout {2}")
  @CsvSource({
    "IDLE, ZERO, HOLD, true",
    "IDLE, HOLD, ZERO, false",
    "CLOSE, HOLD, ZERO, true",
    "CLOSE, ZERO, HOLD, false",
    "TIMEOUT, HOLD, ZERO, true",
    "TIMEOUT, ZERO, HOLD, false",
    "STOP, HOLD, ZERO, true",
    "STOP, ZERO, HOLD, false"
  })
  void clearsOrHoldsAsConfigured(End end, Fallback onIdle, Fallback onTimeout, boolean clears) {
    start(Cell.settings(Set.of(), Cell.press(onIdle, onTimeout)));
    end(running(), end);
    assertThat(bench.nextTurn()).isEqualTo(clears ? ZEROS : FIRST_OUTPUT);
  }

  @ParameterizedTest
  @EnumSource(End.class)
  void clearsWhileOutOfTheRingSoThatTheFirstTurnBackIsZero(End end) {
    Link owner = running();
    bench.ring.leave();
    end(owner, end);
    bench.ring.join();
    assertThat(bench.nextTurn()).isEqualTo(ZEROS);
  }

  @ParameterizedTest
  @EnumSource(End.class)
  void clearsOnceTheNodeTakesPresetsAgain(End end) {
    Link owner = running();
    bench.ring.leave();
    bench.ring.answerPresetsWith(
        CompletableFuture.failedFuture(
            new FlnetException(FlnetException.Reason.QUEUE_FULL, "Full")));
    int before = bench.ring.requests();
    end(owner, end);
    bench.run(1000);
    assertThat(bench.ring.requests() - before).as("the tries, one every 100 ms").isBetween(10, 13);
    bench.ring.answerPresetsWith(CompletableFuture.completedFuture(null));
    bench.run(100);
    bench.ring.join();
    assertThat(bench.nextTurn()).isEqualTo(ZEROS);
  }

  @Test
  void startsAtZeroAndIgnoresTheDataOfAnIdlePacket() {
    Link owner = scanner.link(scanner.open(owner()));
    assertThat(bench.nextTurn()).isEqualTo(ZEROS);
    owner.idle();
    assertThat(bench.nextTurn()).isEqualTo(ZEROS);
  }

  @Test
  void onlyBitZeroOfTheHeaderMeansRun() {
    Opened opened = scanner.open(owner());
    bench.send(FIRST, new IoDatagram(opened.toAdapterId(), 1, 1, "FE FF FF FF" + FIRST_OUTPUT));
    assertThat(bench.nextTurn()).isEqualTo(ZEROS);
    bench.send(FIRST, new IoDatagram(opened.toAdapterId(), 2, 2, "FF FF FF FF" + FIRST_OUTPUT));
    assertThat(bench.nextTurn()).isEqualTo(FIRST_OUTPUT);
  }

  @Test
  void aSlowNodeGetsOneRequestAtATimeAndThenTheNewestValue() {
    Link owner = running();
    CompletableFuture<Void> taken = new CompletableFuture<>();
    bench.ring.answerPresetsWith(taken);
    for (int i = 1; i <= 100; i++) {
      owner.run(Hex.u32(i));
    }
    assertThat(bench.ring.requests()).isEqualTo(2);
    taken.complete(null);
    assertThat(bench.nextTurn()).isEqualTo("64 00 00 00");
    bench.run(1000);
    assertThat(bench.ring.requests()).isEqualTo(3);
  }

  @Test
  void aStopEndsWhenTheRingHasHeardTheClearedOutput() {
    running();
    CompletableFuture<Void> stopped = bench.adapter.stop();
    bench.run(0);
    assertThat(stopped).isNotDone();
    assertThat(bench.nextTurn()).isEqualTo(ZEROS);
    assertThat(stopped).isCompleted();
  }

  @Test
  void aPacketAfterTheCloseChangesNothing() {
    Link owner = running();
    end(owner, End.CLOSE);
    owner.run("01 02 03 04");
    assertThat(bench.nextTurn()).isEqualTo(ZEROS);
  }

  @Test
  void theLargestOutputStandsBesideAnotherThatHasItsOwnOwner() {
    Window.Output large =
        new Window.Output(
            new Region(Area.TWO, SteppedRing.OWN_START + 2, 248),
            Set.of(THIRD),
            Fallback.ZERO,
            Fallback.ZERO);
    start(
        Cell.settings(
            Set.of(),
            Cell.press(Fallback.ZERO, Fallback.ZERO),
            new Window("large", 5, "line1", new Region(Area.TWO, 0, 1), large)));
    String words = Hex.words(IntStream.rangeClosed(1, 248).toArray());
    Link press = running();
    Client third = bench.session(THIRD);
    third.link(third.open(OpenRequest.owner(5, 496, 6))).run(words);
    bench.nextTurn();
    assertThat(bench.ring.sent(251)).isEqualTo(Hex.join(FIRST_OUTPUT, words, "00 00"));
    end(press, End.CLOSE);
    bench.nextTurn();
    assertThat(bench.ring.sent(251)).isEqualTo(Hex.join(ZEROS, words, "00 00"));
  }

  private Link running() {
    Link owner = scanner.keep(owner());
    assertThat(bench.nextTurn()).isEqualTo(FIRST_OUTPUT);
    return owner;
  }

  private void end(Link owner, End end) {
    switch (end) {
      case IDLE -> owner.idle();
      case CLOSE -> scanner.tryClose(owner.opened.request());
      case TIMEOUT -> {
        owner.stop();
        bench.run(400);
      }
      case STOP -> assertThat(bench.adapter.stop()).isNotCancelled();
    }
    bench.run(0);
  }
}
