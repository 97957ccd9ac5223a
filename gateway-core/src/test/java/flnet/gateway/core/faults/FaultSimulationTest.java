package flnet.gateway.core.faults;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.faults.Simulation.Result;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code -Dfaults.seed=N} runs one seed, and {@code -Dfaults.seeds=N} the first N. */
class FaultSimulationTest {
  private static final @Nullable Long SEED = Long.getLong("faults.seed");
  private static final long SEEDS = Long.getLong("faults.seeds", 300);

  private static final int SHOWN_FAILURES = 20;

  @Test
  void everySeedKeepsEveryInvariant() {

    List<Result> results = runAll(seed -> new Simulation(seed).run());

    System.out.printf(
        "Fault simulation: %d seeds, %d with more than 32 members, up to %d, %d Good cyclic writes, %d Good block writes;"
            + " the slowest recovery took %d %% of its bound%n",
        results.size(),
        results.stream().filter(run -> run.members() > 32).count(),
        most(results, Result::members),
        results.stream().mapToLong(Result::goodWrites).sum(),
        results.stream().mapToLong(Result::goodBlockWrites).sum(),
        most(results, run -> (int) (100 * run.recoveryMillis() / run.boundMillis())));
    if (SEED == null) {
      assertThat(most(results, Result::goodWrites))
          .as("cyclic writes under faults")
          .isGreaterThan(50);
      assertThat(most(results, Result::goodBlockWrites)).as("block writes").isGreaterThan(50);
    }
  }

  @Test
  void noOutputIsOnUnlessItsMasterCommandedRunOrToldItToHold() {
    int runs =
        runAll(seed -> new RemoteIoSimulation(seed).run()).stream().mapToInt(each -> each).sum();

    System.out.printf("Fault simulation of remote I/O: %d starts of a slave%n", runs);
    if (SEED == null) {
      assertThat((long) runs).as("starts under faults").isGreaterThan(SEEDS);
    }
  }

  /** Rare faults that the first few hundred seeds do not meet. */
  @ParameterizedTest(name = "{0}: {1}")
  @CsvSource({
    "3726, three turns in a row are mixed",
    "3740, a retry comes after six seconds",
    "9181, two tokens share a slow wire"
  })
  void aRareSeedKeepsEveryInvariant(long seed, String what) {
    assertThat(new Simulation(seed).run().goodWrites()).as(what).isPositive();
  }

  @Test
  void aSeedRunsTheSameWayEveryTime() {
    assertThat(new Simulation(7).run()).isEqualTo(new Simulation(7).run());
  }

  private static <T> List<T> runAll(LongFunction<T> simulation) {
    LongStream seeds = SEED == null ? LongStream.rangeClosed(1, SEEDS) : LongStream.of(SEED);
    List<String> failures = Collections.synchronizedList(new ArrayList<>());
    List<T> results =
        seeds
            .parallel()
            .boxed()
            .<T>flatMap(
                seed -> {
                  try {
                    return Stream.of(simulation.apply(seed));
                  } catch (AssertionError e) {
                    failures.add(e.getMessage());
                    return Stream.empty();
                  }
                })
            .toList();
    assertThat(failures.size())
        .withFailMessage(
            () ->
                failures.size()
                    + " seeds failed:\n"
                    + failures.stream().limit(SHOWN_FAILURES).collect(Collectors.joining("\n\n")))
        .isZero();
    return results;
  }

  private static int most(List<Result> results, ToIntFunction<Result> measure) {
    return results.stream().mapToInt(measure).max().orElseThrow();
  }
}
