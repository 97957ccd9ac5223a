package flnet.gateway.app.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each limit that the manual states for a configuration is met exactly, and then passed by one. */
class ConfigLimitsTest {
  private static final String WORD = " { area = 2, word = 0 }\n";

  @TempDir Path folder;

  @Test
  void aNameHas200Characters() {
    assertLimit(200, length -> "x".repeat(length) + WORD, "longer than 200 characters");
  }

  @Test
  void aPathHas16Names() {
    assertLimit(16, names -> "F.".repeat(names - 1) + "T" + WORD, "at most 16 names");
  }

  @Test
  void aPollTakes24Hours() {
    assertLimit(86_400_000, "T { node = 1, word-block = 0, poll = %dms }"::formatted, "poll");
  }

  @Test
  void aMessageTagTakes128KiB() {
    assertLimit(65_536, "T { node = 1, word-block = 0, count = %d }"::formatted, "128 KiB");
  }

  @Test
  void includesGo16Deep() throws IOException {
    for (int i = 0; i < 17; i++) {
      Files.writeString(folder.resolve(i + ".conf"), "include \"" + (i + 1) + ".conf\"");
    }
    Files.writeString(folder.resolve("17.conf"), Configs.withTags(""));

    assertThat(Configs.errors(folder.resolve("1.conf"))).isEmpty();
    assertThat(Configs.errors(folder.resolve("0.conf")))
        .singleElement()
        .asString()
        .contains("16 deep");
  }

  @Test
  void aNetworkHas200000Tags() {
    String tags = lines(200_001, i -> "F" + i / 1000 + ".T" + i + WORD);

    // The tags start on line 2, so this is the line of the last one.
    assertThat(Configs.errors(Configs.withTags(tags)))
        .singleElement()
        .asString()
        .startsWith("test.conf:200002: ")
        .contains("at most 200,000 tags");
  }

  @Test
  void aThousandErrorsAreListedAndTheRestCounted() {
    List<String> errors =
        Configs.errors(Configs.withTags(lines(1003, i -> "T" + i + " { area = 3, word = 0 }\n")));

    assertThat(errors).hasSize(1001).endsWith("and 3 more errors");
  }

  private static void assertLimit(int most, IntFunction<String> tags, String message) {
    assertThat(Configs.errors(Configs.withTags(tags.apply(most)))).isEmpty();
    assertThat(Configs.errors(Configs.withTags(tags.apply(most + 1))))
        .singleElement()
        .asString()
        .contains(message);
  }

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining());
  }
}
