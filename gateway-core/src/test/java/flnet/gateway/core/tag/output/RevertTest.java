package flnet.gateway.core.tag.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.wire.Area;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RevertTest extends OnOutputs {
  private static final Duration AFTER = Duration.ofMillis(500);

  private final Tag jog = bit("Jog", 0).revertAfter(AFTER).build();
  private final Tag auto = bit("Auto", 1).build();
  private final Tag speed =
      output("Speed", 100, TagType.INT16).initial(30).revertAfter(AFTER).build();

  @Test
  void anOutputGoesBackToItsInitialValueOnTimeAndOnce() throws IOException {
    start(jog, auto, speed);
    writeWell(jog, true);
    writeWell(auto, true);
    writeWell(speed, 900);

    time.pass(499);
    assertThat(List.of(sent(jog), sent(speed))).containsExactly(true, 900);
    time.pass(1);
    assertThat(List.of(sent(jog), sent(auto), sent(speed))).containsExactly(false, true, 30);
    time.pass(60_000);
    assertThat(reverted).containsExactlyInAnyOrder("Jog", "Speed");
  }

  @Test
  void eachWriteOfTheSameValueBeginsTheTimeAgain() throws IOException {
    start(jog);
    for (int i = 0; i < 10; i++) {
      writeWell(jog, true);
      time.pass(499);
      assertThat(sent(jog)).isEqualTo(true);
    }
    time.pass(1);
    assertThat(sent(jog)).isEqualTo(false);
  }

  @Test
  void anOutputThatWasPutBackOrNeverWrittenIsNotReverted() throws IOException {
    start(jog, speed);
    writeWell(jog, true);
    writeWell(jog, false);
    time.pass(5000);

    assertThat(reverted).isEmpty();
  }

  @Test
  void aWriteOfTheWholeWordCountsAndOneOfAnotherBitDoesNot() throws IOException {
    Tag word =
        Tag.builder("Word", new Address.Cyclic(Area.ONE, 8, 0), Format.of(TagType.UINT16))
            .writable()
            .build();
    start(jog, auto);
    writeWell(word, 0xF1);
    time.pass(400);
    writeWell(auto, true);
    time.pass(100);

    assertThat(sent(word)).isEqualTo(0xF2);
  }

  @Test
  void itIsRevertedWhileTheRingIsAwayAndWritesThatFailGainNoTime() throws IOException {
    start(jog);
    writeWell(jog, true);
    ring = () -> CompletableFuture.failedFuture(new IllegalStateException("not in the ring"));
    time.pass(400);
    assertFailed(write(jog, true), "not in the ring");
    time.pass(100);

    assertThat(sent(jog)).isEqualTo(false);
    assertThat(reverted).containsExactly("Jog");
  }

  @Test
  void aWriteThatIsAnsweredAfterItsTimeIsRevertedAtOnce() throws IOException {
    start(jog);
    CompletableFuture<Void> turn = new CompletableFuture<>();
    ring = () -> turn;
    CompletableFuture<Void> result = write(jog, true);
    time.pass(2000);
    turn.complete(null);
    time.pass(0);

    assertThat(result).isCompleted();
    assertThat(sent(jog)).isEqualTo(false);
    assertThat(reverted).containsExactly("Jog");
  }

  @Test
  void writesThatAreRefusedLeaveNothingToAudit() throws IOException {
    start(jog);
    ring = () -> CompletableFuture.failedFuture(new IllegalStateException("not in the ring"));
    assertFailed(write(jog, true), "not in the ring");
    time.pass(5000);

    assertThat(reverted).isEmpty();
  }

  @Test
  void aWriteThatIsOnItsWayWhenAReloadAddsTheKeyIsRevertedToo() throws IOException {
    start(auto);
    CompletableFuture<Void> turn = new CompletableFuture<>();
    ring = () -> turn;
    CompletableFuture<Void> result = write(auto, true);
    reload(bit("Auto", 1).revertAfter(AFTER).build());
    turn.complete(null);
    time.pass(500);

    assertThat(result).isCompleted();
    assertThat(sent(auto)).isEqualTo(false);
  }

  @Test
  void aRevertThatTheNodeCannotTakeIsTriedUntilItCan() throws IOException {
    start(jog);
    writeWell(jog, true);
    takesPresets = false;
    time.pass(3000);
    assertThat(reverted).isEmpty();

    takesPresets = true;
    time.pass(Reverts.RETRY_MILLIS);
    assertThat(sent(jog)).isEqualTo(false);
  }

  @Test
  void aReloadNeitherEndsNorExtendsARunningTime() throws IOException {
    start(jog);
    writeWell(jog, true);
    time.pass(300);
    reload(bit("Jog", 0).revertAfter(Duration.ofMinutes(1)).description("new").build(), auto);

    time.pass(199);
    assertThat(sent(jog)).isEqualTo(true);
    time.pass(1);
    assertThat(sent(jog)).isEqualTo(false);
  }

  @ParameterizedTest
  @ValueSource(strings = {"removed", "moved", "without the key"})
  void aReloadLeavesNoBitSetThatNothingWouldRevert(String how) throws IOException {
    start(jog);
    writeWell(jog, true);
    reload(
        switch (how) {
          case "removed" -> auto;
          case "moved" -> bit("Jog", 5).revertAfter(AFTER).build();
          default -> bit("Jog", 0).build();
        });

    assertThat(sent(jog)).isEqualTo(false);
  }

  @Test
  void anOutputThatGainsTheKeyWhileItIsSetIsRevertedAfterThatTime() throws IOException {
    start(auto);
    writeWell(auto, true);
    reload(bit("Auto", 1).revertAfter(AFTER).build());

    time.pass(499);
    assertThat(sent(auto)).isEqualTo(true);
    time.pass(1);
    assertThat(sent(auto)).isEqualTo(false);
  }

  @Test
  void itIsRefusedWithRetainAndOnWhatIsWrittenByMessage() {
    assertThatThrownBy(() -> bit("A", 0).retain().revertAfter(AFTER).build())
        .hasMessageContaining("remove one");
    Address.Block block = new Address.Block(1, Address.Space.WORD_BLOCK, 0, 0, 1000);
    assertThatThrownBy(
            () -> output("A", 0, TagType.INT16).writeVia(block).revertAfter(AFTER).build())
        .hasMessageContaining("only for tags in this node's areas");
  }
}
