package flnet.gateway.enip.window;

import static flnet.gateway.enip.bench.Cell.SECOND;
import static flnet.gateway.enip.bench.Cell.THIRD;
import static flnet.gateway.enip.bench.Cell.ZEROS;
import static flnet.gateway.enip.bench.Cell.owner;
import static flnet.gateway.enip.bench.Cell.setOutput;
import static flnet.gateway.enip.bench.Link.FIRST_OUTPUT;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.FlnetException;
import flnet.gateway.enip.bench.Cell;
import flnet.gateway.enip.bench.Client;
import flnet.gateway.enip.bench.Link;
import flnet.gateway.enip.bench.OnBench;
import flnet.gateway.enip.settings.Window;
import flnet.gateway.scanner.Hex;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Set_Attribute_Single on an output's data. */
class SetOutputTest extends OnBench {
  private static final String VALUE = "01 02 03 04";

  @Test
  void isAnsweredOnceItsTurnHasGoneOutAndNoTimeoutClearsIt() {
    bench.ring.freeze(true);
    offerSet(VALUE);
    bench.run(100);
    assertThat(codes()).isEmpty();
    assertThat(scanner.get(4, 150, 3)).isEqualTo(ZEROS);
    bench.ring.freeze(false);
    assertThat(bench.nextTurn()).isEqualTo(VALUE);
    assertThat(codes()).containsExactly("00");
    bench.run(200_000);
    assertThat(scanner.isOpen()).isFalse();
    assertThat(bench.nextTurn()).isEqualTo(VALUE);
  }

  @Test
  void isRefusedAndDiscardedOutOfTheRing() {
    bench.ring.leave();
    assertThat(scanner.request(setOutput(VALUE)).code()).isEqualTo("10");
    bench.ring.join();
    assertThat(bench.nextTurn()).isEqualTo(ZEROS);
    assertThat(scanner.get(4, 150, 3)).isEqualTo(ZEROS);
  }

  @Test
  void isRefusedAndDiscardedIfNoTurnComes() {
    scanner.requestAndWait(setOutput(FIRST_OUTPUT));
    bench.ring.freeze(true);
    offerSet(VALUE);
    bench.run(5000);
    assertThat(codes()).containsExactly("10");
    bench.ring.freeze(false);
    assertThat(bench.nextTurn()).isEqualTo(FIRST_OUTPUT);
  }

  @Test
  void isRefusedUnlessTheScannerIsAWriter() {
    assertThat(bench.session(THIRD).request(setOutput(VALUE)).code()).isEqualTo("0F");
    assertThat(bench.ring.requests()).isZero();
  }

  @Test
  void sixteenMayWaitAndEachGetsItsOwnTurn() {
    for (int i = 1; i <= 16; i++) {
      offerSet(Hex.u32(i));
    }
    assertThat(scanner.request(setOutput(VALUE)).code()).isEqualTo("02");
    for (int i = 1; i <= 16; i++) {
      assertThat(bench.nextTurn()).isEqualTo(Hex.u32(i));
      assertThat(codes()).containsExactly("00");
    }
  }

  @Test
  void keepsAnOwnerOutUntilItHasEnded() {
    offerSet(VALUE);
    Client other = bench.session(SECOND);
    assertThat(other.tryOpen(owner())).isEqualTo("01 0106");
    assertThat(bench.nextTurn()).isEqualTo(VALUE);
    other.keep(owner());
    assertThat(bench.nextTurn()).isEqualTo(FIRST_OUTPUT);
  }

  @Test
  void isNotUndoneByTheLateClearingOfAnEarlierOwner() {
    Link owner = scanner.keep(owner());
    bench.nextTurn();
    bench.ring.answerPresetsWith(
        CompletableFuture.failedFuture(
            new FlnetException(FlnetException.Reason.QUEUE_FULL, "Full")));
    scanner.tryClose(owner.opened.request());
    bench.ring.answerPresetsWith(CompletableFuture.completedFuture(null));
    bench.ring.freeze(true);
    offerSet(VALUE);
    bench.run(200);
    bench.ring.freeze(false);
    bench.run(200);
    assertThat(codes()).containsExactly("00");
    assertThat(bench.nextTurn()).isEqualTo(VALUE);
  }

  @Test
  void aStopClearsIt() {
    scanner.requestAndWait(setOutput(VALUE));

    CompletableFuture<Void> stopped = bench.adapter.stop();

    assertThat(bench.nextTurn()).isEqualTo(ZEROS);
    assertThat(stopped).isCompleted();
  }

  @Test
  void aStopWaitsForItsTurnIfTheOutputHolds() {
    start(Cell.settings(Set.of(), Cell.press(Window.Fallback.ZERO, Window.Fallback.HOLD)));
    offerSet(VALUE);
    CompletableFuture<Void> stopped = bench.adapter.stop();
    bench.run(0);
    assertThat(stopped).isNotDone();
    assertThat(bench.nextTurn()).isEqualTo(VALUE);
    assertThat(stopped).isCompleted();
    assertThat(bench.nextTurn()).isEqualTo(VALUE);
  }

  private void offerSet(String value) {
    assertThat(scanner.offer(scanner.unconnected(setOutput(value)))).isEmpty();
  }

  private List<String> codes() {
    return scanner.read().stream().map(answer -> answer.reply().code()).toList();
  }
}
