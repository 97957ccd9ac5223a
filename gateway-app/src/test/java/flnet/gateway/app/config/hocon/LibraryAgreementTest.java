package flnet.gateway.app.config.hocon;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import flnet.gateway.app.config.text.Problems;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Valid HOCON means to the gateway what it means to Typesafe Config, the format's reference. */
class LibraryAgreementTest {
  private static final int SEEDS = Integer.getInteger("seeds", 300);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"a\": {\"b\": [1, 2.50, \"x\"], \"c\": null}, \"d\": false}",
        "a.b.c = 1, a { b { d = 2 } }, a.\"b.c\" = 3, a b = 4, 1.5 = x",
        "a { x = 1 }, a = 5, a { y = 2 }",
        "a { x = 1 }, a = null, a { y = 2 }",
        "t { a = null, a { y = 2 } }, b = { a { x = 1 } } ${t}",
        "a += 1\na += 2\na += 3\nb { c = [0], c += 1 }",
        "a = x, a = ${a} y, a = ${a}\"/z\"",
        "a = 1, a = ${?unset}, b = ${?unset}, c = [${?unset}, 2], d = x${?unset}y",
        "a = ${unset}, a = 42",
        "t { a { x = 1 } }, b = ${t} { a = null, a { y = 2 } }",
        "a = ${b}, b = ${c}, c = 1.10",
        "a { x = 1, y = ${a.x} }, a { x = 2 }",
        "a { x = ${b.y}, y = 1 }, b { x = ${a.y}, y = 2 }",
        "a { x { z = 1 } }, a = ${a.x}, a { y = 2 }",
        "a = ${unset}, a = ${b}, b = 42",
        "a { x = 1 }, a = ${b}, a { y = 2 }, b = 5",
        "a = [1, 2] [3], b = ${a} ${a}, c = [\n1 # one\n2,\n]",
        "a = \"\"\"x\n\"y\" \\t\"\"\"\"",
        "a = ${PATH}",
        "includes = 1, \"include\" = 2, a.include = 3, b = include"
      })
  void agreesOnEachRuleOfTheFormat(String text) throws IOException {
    Path file = Files.writeString(folder.resolve("main.conf"), text);

    assertThat(ours(file)).isEqualTo(plain(library(file)));
  }

  @Test
  void agreesOnRandomDocumentsAndOnTheirJson() throws IOException {
    int compared = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      RandomHocon random = new RandomHocon(seed);
      String text = random.document();
      Path file = Files.writeString(folder.resolve("main.conf"), text);
      for (Map.Entry<String, String> included : random.files.entrySet()) {
        Files.writeString(folder.resolve(included.getKey()), included.getValue());
      }
      ConfigObject expected;
      try {
        expected = library(file);
      } catch (ConfigException e) {
        // The library gives up on some valid merges of substitutions.
        assertThat(e)
            .as("seed %d:%n%s", seed, text)
            .isInstanceOfAny(
                ConfigException.UnresolvedSubstitution.class, ConfigException.BugOrBroken.class);
        assertThat(ours(file)).as("seed %d:%n%s", seed, text).isInstanceOf(Map.class);
        continue;
      }
      assertThat(ours(file))
          .as("seed %d:%n%s%n%s", seed, text, random.files)
          .isEqualTo(plain(expected));

      Files.writeString(file, expected.render(ConfigRenderOptions.concise()));
      assertThat(ours(file)).as("seed %d as JSON", seed).isEqualTo(plain(library(file)));
      compared++;
    }
    assertThat(compared).isGreaterThan(SEEDS / 2);
  }

  private static ConfigObject library(Path file) {
    return ConfigFactory.parseFile(file.toFile()).resolve().root();
  }

  private static Object ours(Path file) throws IOException {
    Problems problems = new Problems();
    Block root = Hocon.read(Files.readString(file), file, problems);
    return problems.hasErrors() ? problems.errors() : plain(root);
  }

  private static Object plain(Value value) {
    if (value instanceof Block block) {
      Map<String, Object> keys = new TreeMap<>();
      block.forEach((key, field) -> keys.put(key, plain(field.value())));
      return keys;
    }
    return value instanceof Value.Items items ? items.texts() : ((Value.Text) value).text();
  }

  private static Object plain(ConfigValue value) {
    if (value instanceof ConfigObject object) {
      Map<String, Object> keys = new TreeMap<>();
      object.forEach(
          (key, inner) -> {
            if (inner.valueType() != ConfigValueType.NULL) {
              keys.put(key, plain(inner));
            }
          });
      return keys;
    }
    return value instanceof ConfigList list
        ? list.stream().map(LibraryAgreementTest::plain).toList()
        : value.atKey("value").getString("value");
  }
}
