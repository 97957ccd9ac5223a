package flnet.gateway.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A parser with some valid inputs, and the rules that must hold for any input at all. The ordinary
 * build tries the same mutations of the valid inputs every time, and loads none of Jazzer's native
 * code. The Maven profile {@code fuzz} lets Jazzer search for inputs instead.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class FuzzTarget {
  /** One input may allocate this much in all, which is the whole heap of a run with Jazzer. */
  private static final long MAX_ALLOCATED_BYTES = 256 << 20;

  @TempDir private static Path folder;

  /** Valid inputs, from which the mutations start. */
  protected abstract List<byte[]> seeds() throws Exception;

  /** Gives the input to the parser, and throws if the outcome breaks a rule. */
  protected abstract void check(byte[] input) throws Exception;

  /** How many mutations the ordinary build tries. They should take about a second. */
  protected abstract int mutations();

  @Test
  @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  protected void seedsAndTheirMutationsKeepTheRules() throws Exception {
    List<byte[]> seeds = seeds();
    for (int i = 0; i < seeds.size(); i++) {
      checkNamed("Seed " + i, seeds.get(i));
    }
    Mutations mutations = new Mutations(seeds, new Random(1));
    for (int i = 0; i < Integer.getInteger("fuzz.mutations", mutations()); i++) {
      checkNamed("Mutation " + i, mutations.next());
    }
  }

  /** Replays the files in the folder where Jazzer puts the inputs that broke a rule. */
  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  protected void earlierFindingsKeepTheRules() throws Exception {
    URL findings = getClass().getResource(getClass().getSimpleName() + "Inputs");
    if (findings != null) {
      try (Stream<Path> files = Files.walk(Path.of(findings.toURI()))) {
        for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
          checkNamed(file.getFileName().toString(), Files.readAllBytes(file));
        }
      }
    }
  }

  @MethodSource("seeds")
  @Timeout(20)
  @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
  @FuzzTest
  protected void fuzz(byte[] input) throws Exception {
    check(input);
  }

  /** A temporary folder of this target's own, which keeps its files from input to input. */
  protected static Path folder() {
    return folder;
  }

  /** The bytes of a resource, named relative to the target's package. */
  protected final byte[] resource(String name) throws IOException {
    try (InputStream in = getClass().getResourceAsStream(name)) {
      return in.readAllBytes();
    }
  }

  private void checkNamed(String name, byte[] input) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    try {
      check(input.clone());
      assertThat(threads.getCurrentThreadAllocatedBytes() - before)
          .as("the bytes allocated")
          .isLessThan(MAX_ALLOCATED_BYTES);
    } catch (Exception | AssertionError | StackOverflowError e) {
      throw new AssertionError(
          name + ": " + e + "\nThe input in hexadecimal: " + HexFormat.of().formatHex(input), e);
    }
  }
}
