package flnet.gateway.opcua.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.AddressSpace.WriteContext;
import org.eclipse.milo.opcua.sdk.server.DiagnosticsContext;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.junit.jupiter.api.Test;

class WaitingTest {
  private final Waiting waiting = new Waiting();

  @Test
  void refusesAtOnceWhenFullAndAdmitsAgainLater() {
    List<Waiting.Place> places =
        Stream.generate(() -> waiting.enter(request(0))).limit(256).toList();

    assertThatThrownBy(() -> waiting.enter(request(0)))
        .isInstanceOfSatisfying(
            Refusal.class,
            refusal ->
                assertThat(refusal.status().value())
                    .isEqualTo(StatusCodes.Bad_ResourceUnavailable));
    places.get(0).close();
    assertThat(waiting.enter(request(0)).expired()).isFalse();
  }

  @Test
  void givesUpAtTheDeadlineButKeepsWhatHasArrived() {
    try (Waiting.Place place = waiting.enter(request(20))) {
      assertThatThrownBy(() -> place.await(new CompletableFuture<>()))
          .isInstanceOfSatisfying(
              Refusal.class,
              refusal -> assertThat(refusal.status().value()).isEqualTo(StatusCodes.Bad_Timeout));
      assertThat(place.await(CompletableFuture.completedFuture("done"))).isEqualTo("done");
    }
  }

  private static WriteContext request(int timeoutHintMillis) {
    return new WriteContext(
        null, null, new DiagnosticsContext<>(), "", uint(timeoutHintMillis), null);
  }
}
