package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.junit.jupiter.api.Test;

/**
 * The gateway's ring process stops for a while, as on a host that swaps or a paused virtual
 * machine.
 */
class FreezeSystemIT extends OnCable {
  private static final int WATCHDOG_MILLIS = 50;
  private static final String TURNS = "udp dst port 55000";

  /** The PLCs stop for a moment first, so that the gateway is idle when it is frozen. */
  private static final String WHILE_IDLE =
      "kill -STOP $2 $3; sleep 0.05; kill -STOP $1; kill -CONT $2 $3; sleep $0; kill -CONT $1";

  private static final String AT_ANY_TIME = "kill -STOP $1; sleep $0; kill -CONT $1";

  @Test
  void neverAnswersATokenThatWasReissuedAndRejoins() throws Exception {
    join(WATCHDOG_MILLIS);
    List<DataValue> values = client.subscribe(data(1));

    for (int millis : List.of(30, 200, 2000)) {
      List<Frame> frames = freeze(WHILE_IDLE, millis, 3);

      assertThat(outOfTurn(frames)).as("frozen for %d ms", millis).isEmpty();
      if (millis > WATCHDOG_MILLIS) {
        assertThat(tokensLeftUnanswered(frames)).isGreaterThanOrEqualTo(3);
      }
      awaitFlowing(values);
    }

    assertThat(gateway.awaitLine("keeps being dropped", 2)).contains("waits 2 s", "overran");
  }

  @Test
  void sendsNoSecondTokenWhenItIsFrozenInItsOwnTurn() throws Exception {
    join(WATCHDOG_MILLIS);

    // A third of these strike in the gateway's own turn. One may fall between its last look at the
    // clock and the system call, a gap of microseconds that no program can close.
    List<Frame> frames = freeze(AT_ANY_TIME, 120, 24);
    assertThat(outOfTurn(frames)).hasSizeLessThanOrEqualTo(1);
    assertThat(tokensLeftUnanswered(frames)).isPositive();
  }

  @Test
  void answersAFreshTokenAfterALongPause() throws Exception {
    join(120);
    // The gateway sleeps through 150 ms of the PLCs' silence, and wakes just after their token.
    String script =
        "kill -STOP $2 $3; sleep 0.02; kill -STOP $1; sleep $0; kill -CONT $2 $3; sleep 0.02; kill -CONT $1";
    long before = counter("TokenHoldTimeouts");

    freeze(script, 130, 8);

    // Without the kernel's receive times every one is lost. A busy machine may still cost a few.
    assertThat(counter("TokenHoldTimeouts") - before).isLessThan(4);
  }

  private List<Frame> freeze(String script, int millis, int times) throws IOException {
    Capture capture = capture(TURNS);
    for (int i = 0; i < times; i++) {
      Launcher.of("sh", "-c", script)
          .run(millis / 1000.0, gateway.ringProcess().pid(), plcs.get(1).pid(), plcs.get(2).pid())
          .orFail();
      awaitWholeRing();
    }
    capture.stop();
    return capture.frames();
  }

  /**
   * The gateway's frames at times when the last token was another node's. After a silence as long
   * as that node's watchdog, it is the gateway's duty to reissue.
   */
  private static List<String> outOfTurn(List<Frame> frames) {
    List<String> found = new ArrayList<>();
    Frame token = null;
    for (Frame frame : frames) {
      if (token != null
          && frame.sender() == GATEWAY_NODE
          && token.destination() != GATEWAY_NODE
          && frame.time().isBefore(token.time().plus(PLC_WATCHDOG).minusMillis(5))) {
        found.add(frame + ", after " + token);
      }
      token = frame.isToken() ? frame : token;
    }
    return found;
  }

  private static long tokensLeftUnanswered(List<Frame> frames) {
    List<Frame> tokens = frames.stream().filter(Frame::isToken).toList();
    return IntStream.range(1, tokens.size())
        .filter(i -> tokens.get(i - 1).destination() == GATEWAY_NODE)
        .filter(i -> tokens.get(i).sender() != GATEWAY_NODE)
        .count();
  }
}
