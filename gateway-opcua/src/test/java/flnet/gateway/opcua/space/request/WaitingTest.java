package flnet.gateway.opcua.space.request;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import flnet.gateway.opcua.space.model.Refusal;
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
        Stream.generate(() -> waiting.enter(request(0), Waiting.Purpose.WRITE)).limit(256).toList();

    assertThatThrownBy(() -> waiting.enter(request(0), Waiting.Purpose.WRITE))
        .isInstanceOfSatisfying(
            Refusal.class,
            refusal ->
                assertThat(refusal.status().value())
                    .isEqualTo(StatusCodes.Bad_ResourceUnavailable));
    places.get(0).close();
    assertThat(waiting.enter(request(0), Waiting.Purpose.WRITE).expired()).isFalse();
  }

  @Test
  void readsLeaveRoomForCallsAndBothForWrites() {
    assertThat(Stream.of(Waiting.Purpose.values()).map(this::fill)).containsExactly(128, 64, 64);
  }

  private int fill(Waiting.Purpose purpose) {
    int entered = 0;
    while (entered < 1000 && catchThrowable(() -> waiting.enter(request(0), purpose)) == null) {
      entered++;
    }
    return entered;
  }

  @Test
  void givesUpAtTheDeadlineButKeepsWhatHasArrived() {
    try (Waiting.Place place = waiting.enter(request(20), Waiting.Purpose.WRITE)) {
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
