package flnet.gateway.core.ring;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.table.TokenResponse;
import flnet.gateway.core.wire.LogCounter;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A token that is read after a pause, on a socket that tells when it came. */
class TokenAgeTest {
  private final VirtualRing ring = new VirtualRing();
  private final VirtualNode slow =
      ring.add(NodeSettings.builder(1).tokenWatchdogMillis(255).build());
  private final VirtualNode gateway = ring.add(NodeSettings.builder(10).area2(8, 8).build());
  private final VirtualNode next = ring.add(NodeSettings.builder(20).build());

  @BeforeEach
  void letTheSlowNodeHoldTheToken() {
    gateway.keepReceiveTimes();
    ring.form();
    slow.setResponseNanos(() -> 150_000_000);
    ring.run(10);
    slow.setResponseNanos(() -> 0);
  }

  @Test
  void aFreshTokenIsAnsweredHoweverLongThePauseWas() {
    long sent = gateway.count(LogCounter.TOKENS_SENT);
    gateway.pause();
    awaitTokenAnd(30);

    gateway.resume();

    assertThat(gateway.count(LogCounter.TOKENS_SENT)).isEqualTo(sent + 1);
    ring.run(100);
    assertThat(next.count(LogCounter.TOKENS_REISSUED)).isZero();
    assertThat(gateway.snapshot().self().tokenWatchdogError()).isFalse();
    TokenResponse response = gateway.node().tokenResponse();
    assertThat(response.worstMicros()).isEqualTo(30_000);
    assertThat(response.marginMicros()).isEqualTo(20_000);
  }

  @Test
  void aTokenThatHasAlmostRunOutIsHeldBack() {
    long sent = gateway.count(LogCounter.TOKENS_SENT);
    gateway.pause();
    awaitTokenAnd(49);

    gateway.resume();

    assertThat(gateway.count(LogCounter.TOKENS_SENT)).isEqualTo(sent);
    assertThat(gateway.node().tokenResponse().marginMicros()).isEqualTo(1000);
  }

  /** At 51.2 ms the next node's reissued turn has arrived, and its token has not gone round yet. */
  @ParameterizedTest
  @ValueSource(doubles = {51.2, 400})
  void aTokenThatAPausedKernelStampedLateIsNotAnsweredOnceTheRingHasGoneOn(double millis) {
    long sent = gateway.count(LogCounter.TOKENS_SENT);
    gateway.pauseWholeMachine();
    awaitTokenAnd(millis);

    gateway.resume();

    assertThat(next.count(LogCounter.TOKENS_REISSUED)).isPositive();
    assertThat(gateway.count(LogCounter.TOKENS_SENT)).isEqualTo(sent);
    assertThat(gateway.snapshot().self().tokenWatchdogError()).isTrue();
    assertThat(gateway.node().tokenResponse().marginMicros()).isNegative();
  }

  @Test
  void aTokenThatIsStampedAsTheMachineWakesWaitsForFramesThatAreStillOnTheirWay() {
    long sent = gateway.count(LogCounter.TOKENS_SENT);
    gateway.pauseWholeMachine();
    awaitTokenAnd(50.6);

    gateway.resume();
    ring.run(0.6);

    assertThat(gateway.count(LogCounter.TOKENS_SENT)).isEqualTo(sent);
    assertThat(gateway.snapshot().self().tokenWatchdogError()).isTrue();
  }

  private void awaitTokenAnd(double millis) {
    ring.runUntil(() -> next.snapshot().ring().tokenHolder() == 10, 200);
    ring.run(millis);
  }
}
