package flnet.gateway.opcua.milo.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.junit.jupiter.api.Test;

class RequestQueueTest {
  private final Map<String, CompletableFuture<UaResponseMessageType>> started =
      new LinkedHashMap<>();
  private long nowNanos;
  private int refusals;
  private final RequestQueue queue =
      new RequestQueue(Runnable::run, () -> nowNanos, () -> refusals++);

  @Test
  void writesToOneNodeKeepTheirOrderAndHoldUpNothingElse() {
    submit("press", "Jog");
    submit("release", "Jog", "Lamp");
    submit("lamp", "Lamp");
    submit("speed", "Speed");
    submit("read");
    assertThat(started.keySet()).containsExactly("press", "speed", "read");

    finish("press");
    assertThat(started).containsKey("release").doesNotContainKey("lamp");

    finish("release");
    assertThat(started).containsKey("lamp");
  }

  @Test
  void runs32AndKeeps1000WaitingAndRefusesTheNext() {
    IntStream.range(0, 1032).forEach(i -> submit("read " + i));
    assertThat(started).hasSize(32);
    assertThat(refusals).isZero();

    assertTooBusy(submit("one more"));

    finish("read 0");
    assertThat(started).hasSize(33).containsKey("read 32");
  }

  @Test
  void aWriteRunsThoughReadsHaveTakenAllTheirPlaces() {
    IntStream.range(0, 1032).forEach(i -> submit("read " + i));

    submit("write", "Jog");

    assertThat(started).hasSize(33).containsKey("write");
  }

  @Test
  void aWriteThatHasWaitedTooLongIsNeverCarriedOut() {
    submit("first", "Jog");
    CompletableFuture<UaResponseMessageType> late = submit("late", "Jog").get();

    nowNanos += Duration.ofSeconds(6).toNanos();
    finish("first");

    assertTooBusy(() -> late);
    assertThat(started).doesNotContainKey("late");
  }

  @Test
  void startsNothingWhilePausedOrAfterTheClientHasGone() {
    queue.setPaused(true);
    submit("kept", "Jog");
    submit("dropped", "Jog");
    assertThat(started).isEmpty();

    queue.setPaused(false);
    queue.clear();
    finish("kept");

    assertThat(started).containsOnlyKeys("kept");
  }

  private Supplier<CompletableFuture<UaResponseMessageType>> submit(String name, String... writes) {
    CompletableFuture<UaResponseMessageType> answer =
        queue.submit(
            () -> started.computeIfAbsent(name, unused -> new CompletableFuture<>()),
            Set.of(writes));
    return () -> answer;
  }

  private void finish(String name) {
    started.get(name).complete(null);
  }

  private void assertTooBusy(Supplier<CompletableFuture<UaResponseMessageType>> answer) {
    assertThatThrownBy(() -> answer.get().getNow(null)).hasMessageContaining("Bad_ServerTooBusy");
    assertThat(refusals).isOne();
  }
}
