package flnet.gateway.app.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What HOCON would misread in silence is an error, and what could exhaust the machine is refused.
 */
class HoconTrapTest {
  private static final String NETWORK = "networks.a.address = 127.0.250.10\n";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          data-dir = "C:\\temp\\new"                        | write / or \\\\ in its place
          data-dir = "data\\new"                            | write / or \\\\ in its place
          data-dir = "C:\\Users"                            | write / or \\\\ in its place
          data-dir = C:/temp                                | in double quotes
          data-dir = 'data'                                 | ASCII double quote
          data-dir ＝ data                                  | full-width punctuation
          data-dir = ${nowhere}                             | ${nowhere} is not set
          data-dir = ${data-dir}                            | depends on itself
          networks.a.node = 16#1F                           | write hexadecimal like 0x1F
          networks.a.node = 1,024                           | stands alone after a comma
          networks.a.name = Press #1                        | starts a comment
          networks.a { node = 1 name = x }                  | between two keys
          networks.a { node = 1                             | no closing }
          networks.a { node = 1 } }                         | one } too many
          include "absent.conf"                             | absent.conf is missing
          include classpath("reference.conf")               | only files can be included
          include url("file:absent.conf")                   | only files can be included
          """)
  void reportsATrapAtItsLine(String line, String message) {
    assertThat(Configs.errors(NETWORK + line))
        .singleElement()
        .asString()
        .startsWith("test.conf:2: ")
        .contains(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "T { area = 2, word = 1, type = int32 }\nT { area = 2, word = 5 }",
        "F.T { area = 2, word = 1 }\nF { T { area = 2, word = 5 } }",
        "T { area = 2, word = 1\nword = 5 }"
      })
  void refusesATagThatIsDefinedTwice(String tags) {
    assertThat(Configs.errors(Configs.withTags(tags)))
        .singleElement()
        .asString()
        .startsWith("test.conf:3: ")
        .contains("defined twice, here and at test.conf:2");
  }

  @Test
  void refusesATagThatTwoFilesDefine() throws IOException {
    write("one.conf", "T { area = 2, word = 1 }");
    Path two = write("two.conf", "\nT { area = 2, word = 5 }");

    assertThat(
            Configs.errors(
                write("main.conf", Configs.withTags("include \"one\"\ninclude \"two\""))))
        .singleElement()
        .asString()
        .startsWith(two + ":2: tag T is defined twice");
  }

  @Test
  void reusesOneMachinesTagsFromAFileInAnotherEncoding() throws Exception {
    Files.createDirectory(folder.resolve("型"));
    Files.writeString(
        folder.resolve("型/press.conf"),
        "\u3000荷重① { node = ${plc}, word-block = １６ }\r\n",
        Charset.forName("windows-31j"));
    String tags =
        """
        A { plc = 1, include "型/press.conf" }
        B { plc = 2, include "型/press.conf" }
        B."荷重①".unit = kN
        """;

    assertThat(
            ConfigLoader.load(write("main.conf", Configs.withTags(tags)))
                .networks()
                .get(0)
                .tags()
                .tags())
        .extracting(tag -> tag.pathText() + ", " + tag.address() + ", " + tag.unit())
        .containsExactly(
            "A/荷重①, node 1 word-block 0x00000010, ", "B/荷重①, node 2 word-block 0x00000010, kN");
  }

  @Test
  void refusesAnIncludeCycle() throws IOException {
    Path inner = write("inner.conf", "\ninclude \"./main.conf\"");

    assertThat(Configs.errors(write("main.conf", NETWORK + "include \"inner.conf\"")))
        .singleElement()
        .asString()
        .startsWith(inner + ":2: the includes form a cycle");
  }

  @Test
  void refusesIncludesThatMultiply() throws IOException {
    for (int i = 0; i < 12; i++) {
      write(i + ".conf", ("include \"" + (i + 1) + ".conf\"\n").repeat(10));
    }
    write("12.conf", "");

    assertThat(Configs.errors(folder.resolve("0.conf")))
        .singleElement()
        .asString()
        .contains("20,000 in all");
  }

  static Stream<Arguments> excesses() {
    return Stream.of(
        Arguments.of("nested more than 32", "a {".repeat(100_000)),
        Arguments.of("nested more than 32", "a" + ".a".repeat(40_000) + " = 1"),
        Arguments.of("nested more than 32", "a = " + "[".repeat(100_000)),
        Arguments.of("nested more than 32", "a { b = ${a} }"),
        Arguments.of("100,000 characters", "a = " + "x".repeat(100_001)),
        Arguments.of("100,000 characters", "k0 = xx\n" + chain(60, "k%2$d = ${k%1$d}${k%1$d}")),
        Arguments.of(
            "2,000,000 keys", "k0 {}\n" + chain(30, "k%2$d { a = ${k%1$d}, b = ${k%1$d} }")),
        Arguments.of(
            "merge more blocks than fit",
            "t {" + chain(2000, "k%d = 1") + "}\na = " + "${t}".repeat(3000)),
        Arguments.of("shorten the chain", chain(10_000, "k%d = ${k%d}")));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("excesses")
  void refusesWhatIsPastALimit(String message, String text) {
    assertThat(Configs.errors(text)).singleElement().asString().contains(message);
  }

  @Test
  void answersAnyDamageWithAConfigurationOrWithErrors() throws IOException {
    String sound =
        Configs.withTags(Files.readString(Path.of("../conf/tags/orders.conf")))
                .replace("start = 1024", "start = 2048")
            + "define.t { a = [1], a += 2, b = \"\"\"x\"\"\" }, define.u = ${define.t} { c = ${?define.t.b} }";
    List<String> pieces =
        List.of(
            "{",
            "}",
            "[",
            "]",
            "\"",
            "\\",
            "${",
            "$",
            "=",
            "+=",
            ",",
            ".",
            "\n",
            "#",
            "-",
            "9999999999",
            "null",
            "");
    int refused = 0;
    for (int seed = 0; seed < 2000; seed++) {
      Random random = new Random(seed);
      StringBuilder text = new StringBuilder(sound);
      for (int i = random.nextInt(4); i >= 0; i--) {
        int at = random.nextInt(text.length());
        text.replace(at, at + random.nextInt(4), pieces.get(random.nextInt(pieces.size())));
      }
      List<String> errors = Configs.errors(text.toString());
      assertThat(errors)
          .as("seed %d", seed)
          .allMatch(error -> error.matches("test\\.conf:\\d+: .+"));
      refused += errors.isEmpty() ? 0 : 1;
    }
    assertThat(refused).isBetween(1000, 1999);
  }

  @Test
  @Timeout(value = 10, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void refusesAnIncludeWithALongRunOfSpacesInLinearTime() {
    String line = "include \"a\"" + " ".repeat(99_000) + "x\n";

    assertThat(Configs.errors(NETWORK + line.repeat(5)))
        .hasSize(5)
        .allMatch(error -> error.contains("include takes a file's name"));
  }

  @ParameterizedTest
  @MethodSource("unexportable")
  void refusesWhatAnExportWouldChange(String message, String tag) {
    assertThat(Configs.errors(Configs.withTags(tag))).singleElement().asString().contains(message);
  }

  static Stream<Arguments> unexportable() {
    String output = "T { area = 2, word = 1024, type = float64, %s }";
    return Stream.of(
        Arguments.of("is too small", output.formatted("initial = 1e-999")),
        Arguments.of("is too small", output.formatted("range = [-1e-330, 1]")),
        Arguments.of(
            "400 decimal places", output.formatted("initial = 1." + "1".repeat(200) + "e-300")),
        Arguments.of("half a character", "\"T\\ud83d\" { area = 2, word = 0 }"));
  }

  private static String chain(int length, String line) {
    return IntStream.range(0, length)
        .mapToObj(i -> line.formatted(i, i + 1))
        .collect(Collectors.joining("\n"));
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
