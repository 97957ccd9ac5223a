package flnet.gateway.app.config.hocon;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.app.config.FuzzedText;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.fuzz.FuzzTarget;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;

/** Reads any text as HOCON. A tree with no error is written out, and must be read back the same. */
class HoconFuzzTest extends FuzzTarget {
  @BeforeAll
  static void writeIncludedFiles() throws IOException {
    Files.writeString(folder().resolve("a.conf"), "x = 1, y = ${x} ${?z}\ninner { list += 2 }");
    Files.writeString(folder().resolve("b.conf"), "b { include \"a\" }");
    Files.writeString(folder().resolve("c.conf"), "include \"c\"");
  }

  @Override
  protected List<byte[]> seeds() {
    List<String> texts =
        List.of(
            "{\"a\": {\"b\": [1, 2.50, \"x\\u0041\\n\"], \"c\": null}, \"d\": false}",
            "a.b.c = 1, a { b { d = 2 } }, a.\"b.c\" = 3, a b = 4, 1.5 = x // note",
            "a += 1\na += 2\nb { c = [0], c += ${d} }\nd = 5 # note",
            "a = x, a = ${a} y, a = ${?unset}, c = [${?unset}, 2], d = x${?unset}y",
            "t { a { x = 1 } }, b = ${t} { a = null, a { y = 2 } }, c = ${b} ${t}",
            "a { x = ${b.y}, y = 1 }, b { x = ${a.y}, y = 2 }, a = ${a}, a { z = 3 }",
            "a = [1, 2] [3], b = ${a} ${a}, c = [\n1 # one\n2,\n]",
            "a = \"\"\"x\n\"y\" \\t\"\"\"\"\r\n名前 : \"荷重①\"",
            "z = 3\ninclude \"a.conf\"\nq {\n  include required(file(\"b\"))\n}\n");
    // Jazzer is slow to try inputs that are longer than its longest seed.
    return Stream.concat(texts.stream(), Stream.of(String.join("\n", texts.subList(1, 9))))
        .map(text -> text.getBytes(StandardCharsets.UTF_8))
        .toList();
  }

  @Override
  protected int mutations() {
    return 2000;
  }

  @Override
  protected void check(byte[] input) {
    String text = new String(input, StandardCharsets.UTF_8);
    if (!FuzzedText.staysInItsFolder(text)) {
      return;
    }
    Path file = folder().resolve("main.conf");
    Problems problems = new Problems();
    Block root = new Block();
    try {
      root = Hocon.read(text, file, problems);
    } catch (UnreadableException e) {
      problems.error(e);
    }
    FuzzedText.assertForTheUser(problems.errors(), folder().toString(), text);
    if (problems.hasErrors()) {
      return;
    }
    String written = write(root);
    // Substitutions can build a value that is longer than one may be written.
    if (written.length() < Budget.MAX_VALUE_CHARS) {
      Block again = Hocon.read(written, file, problems);
      assertThat(problems.errors()).as(written).isEmpty();
      assertThat(write(again)).isEqualTo(written);
    }
  }

  /** It fails on a value that is broken or still unresolved, since no error has been reported. */
  private static String write(Value value) {
    if (value instanceof Block block) {
      List<String> fields = new ArrayList<>();
      block.forEach((key, field) -> fields.add(Hocon.key(key) + " = " + write(field.value())));
      return "{" + String.join("\n", fields) + "}";
    }
    return value instanceof Value.Items items
        ? items.texts().stream().map(Hocon::quoted).collect(Collectors.joining(", ", "[", "]"))
        : Hocon.quoted(((Value.Text) value).text());
  }
}
