package flnet.gateway.core.ring;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.ring.VirtualRing.Fate;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.Port;
import flnet.gateway.core.wire.TransactionCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A token that is late, or never comes. */
class LostTokenTest {
  private final VirtualRing ring = new VirtualRing();
  private final VirtualNode first = ring.add(NodeSettings.builder(1).area2(0, 8).build());
  private final VirtualNode gateway = ring.add(NodeSettings.builder(10).area2(8, 8).build());

  @ParameterizedTest(name = "{0} ms, reading port {1} first")
  @CsvSource({"55, CYCLIC", "110, JOIN", "200, CYCLIC", "2000, MESSAGE", "30000, CYCLIC"})
  void afterAPauseNoTokenIsAnsweredThatHasBeenReissued(int pauseMillis, Port readFirst) {
    VirtualNode last = ring.add(NodeSettings.builder(20).build());
    ring.form();
    ring.runUntil(() -> last.snapshot().ring().tokenHolder() == 1, 10);
    gateway.pause();
    ring.run(pauseMillis);
    long tokensSent = gateway.count(LogCounter.TOKENS_SENT);

    gateway.resume(readFirst);
    ring.run(0);

    assertThat(last.count(LogCounter.TOKENS_REISSUED)).isPositive();
    assertThat(gateway.count(LogCounter.TOKENS_SENT)).isEqualTo(tokensSent);
    assertThat(gateway.snapshot().self().tokenWatchdogError()).isTrue();
    ring.run(200);
    ring.form();
    assertThat(first.count(LogCounter.DUPLICATE_TOKENS)).isZero();
    assertThat(last.count(LogCounter.DUPLICATE_TOKENS)).isZero();
  }

  @Test
  void aPauseWithinTheWatchdogCostsNothing() {
    ring.form();

    gateway.pause();
    ring.run(30);
    gateway.resume();
    ring.run(100);

    assertThat(first.count(LogCounter.TOKENS_REISSUED)).isZero();
    assertThat(gateway.count(LogCounter.TOKENS_REISSUED)).isZero();
    assertThat(gateway.snapshot().self().tokenWatchdogError()).isFalse();
  }

  @Test
  void aTurnThatAPauseCutsShortIsNotFinished() {
    ring.add(NodeSettings.builder(20).minFrameIntervalMicros(2000).build());
    ring.form();
    ring.runUntil(gateway.node()::holdsToken, 100);
    long sent = gateway.count(LogCounter.SENDS);
    gateway.pause();
    ring.run(49);

    gateway.resume();
    ring.run(0);

    assertThat(gateway.count(LogCounter.SENDS)).isEqualTo(sent);
    assertThat(gateway.count(LogCounter.TOKEN_HOLD_TIMEOUTS)).isEqualTo(1);
  }

  @Test
  void aRingWhoseFirstTokenNeverCameIsGivenUp() {
    ring.setCable(
        (sent, to) -> sent.frame().code() == TransactionCode.TOKEN ? Fate.DROP : Fate.DELIVER);
    ring.runUntil(() -> gateway.snapshot().self().inRing(), 5000);

    first.restart();
    ring.setCable(VirtualRing.Cable.PERFECT);

    assertThat(ring.reaches(ring::isWhole, 10_000)).isTrue();
  }
}
