package flnet.gateway.core.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flnet.gateway.core.transport.AddressWait.Outcome;
import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.Test;

class AddressWaitTest {
  private final Queue<Object> script = new ArrayDeque<>();
  private final Queue<Runnable> later = new ArrayDeque<>();
  private final List<String> problems = new ArrayList<>();
  private final AddressWait wait =
      new AddressWait(
          InetAddress.getLoopbackAddress(), "web.bind", this::attempt, problems::add, later::add);

  @Test
  void triesUntilTheSocketIsOpenAndReportsEachProblemOnce() throws IOException {
    play(
        Outcome.NO_ADDRESS,
        Outcome.NO_ADDRESS,
        "The port is in use.",
        "The port is in use.",
        Outcome.DONE);

    assertThat(later).isEmpty();
    assertThat(problems).hasSize(2).endsWith("The port is in use. Trying again every second.");
    assertThat(problems.get(0))
        .contains(
            "does not have the address 127.0.0.1; it has ", "127.0.0.1/8", "Correct web.bind");
  }

  @Test
  void anUnexpectedFailureIsReportedAndDoesNotEndTheAttempts() throws IOException {
    play(Outcome.NO_ADDRESS, new IllegalStateException("odd"), Outcome.DONE);

    assertThat(problems).hasSize(2).last().asString().contains("odd");
  }

  @Test
  void anAddressThatGoesAgainIsReportedAgain() throws IOException {
    play(Outcome.NO_ADDRESS, Outcome.AGAIN, Outcome.NO_ADDRESS);

    assertThat(problems).hasSize(2);
  }

  @Test
  void aFailureOfTheFirstAttemptIsTheCallers() {
    assertThatThrownBy(() -> play("The port is in use.")).hasMessage("The port is in use.");
    assertThat(later).isEmpty();
  }

  @Test
  void makesNoAttemptOnceClosed() throws IOException {
    play(Outcome.NO_ADDRESS);
    script.add(Outcome.DONE);

    wait.close();
    later.remove().run();

    assertThat(script).hasSize(1);
  }

  private void play(Object... outcomes) throws IOException {
    script.addAll(List.of(outcomes));
    wait.start();
    while (!script.isEmpty()) {
      later.remove().run();
    }
  }

  private Outcome attempt() throws IOException {
    Object next = script.remove();
    if (next instanceof Outcome outcome) {
      return outcome;
    }
    if (next instanceof RuntimeException unexpected) {
      throw unexpected;
    }
    throw new IOException(next.toString());
  }
}
