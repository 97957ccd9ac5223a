package flnet.gateway.app.config.hocon;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;

/** Writes seeded documents from a few keys, so that they are often merged and referred to. */
final class RandomHocon {
  private static final List<String> BLOCKS = List.of("a", "b", "型", "\"c.d\"");
  private static final List<String> TEXTS = List.of("s", "t", "\"u v\"", "10");
  private static final List<String> LISTS = List.of("l", "m");
  private static final List<String> LITERALS =
      List.of(
          "1",
          "-0.50",
          "1e3",
          "0x1F",
          "true",
          "500 ms",
          "192.168.250.10",
          "two  words",
          "荷重①",
          "\"\"",
          "\"q\\\"\\u00e9\\\\\"",
          "\"# { , // ${no} }\"",
          "\"\"\"a \"b\"\n\\n ${no}\"\"\"\"",
          "\"joined\" with \"quotes\"",
          "a/b");
  private static final List<String> BETWEEN =
      List.of("\n", ", ", ",\n", "\n\n", " # a } comment\n", " // a \" comment\n", "\n\u3000");

  /** The text of each included file, by its name. */
  final Map<String, String> files = new LinkedHashMap<>();

  private final Random random;

  /** The top-level blocks that are complete, and so can be referred to with no cycle. */
  private final List<String> done = new ArrayList<>();

  RandomHocon(long seed) {
    random = new Random(seed);
  }

  String document() {
    List<String> sections = new ArrayList<>();
    for (String name : List.of("first", "second", "third")) {
      StringJoiner section = new StringJoiner("\n");
      section.add(name + " { s = s, t = t, l = [0], a { s = 1 } }");
      for (int i = random.nextInt(4); i >= 0; i--) {
        section.add(field(name + ".", 0));
      }
      section.add(name + ".l += " + text());
      section.add(name + ".l = ${" + name + ".l} " + list());
      section.add(name + ".whole" + assignment() + block(0));
      section.add(name + ".whole = ${" + name + ".whole} " + braces(1));
      sections.add(section.toString());
      done.add(name);
    }
    // A substitution may look forward as well as back.
    Collections.shuffle(sections, random);
    String body = String.join("\n", sections);
    return random.nextBoolean() ? body : "{\n" + body + "\n}\n";
  }

  private String field(String prefix, int depth) {
    return switch (random.nextInt(depth < 3 ? 10 : 5)) {
      case 0, 1, 2 -> prefix + any(TEXTS) + assignment() + text();
      case 3 -> prefix + any(LISTS) + assignment() + list();
      case 4 ->
          prefix + any(List.of("b", "10", "m")) + assignment() + any(List.of("null", "${?unset}"));
      case 5 -> field(prefix + any(BLOCKS) + ".", depth + 1);
      case 6 -> prefix + any(BLOCKS) + " " + braces(depth + 1);
      // The library cannot resolve an included substitution inside a concatenation.
      case 7 -> prefix + any(BLOCKS) + " { " + (depth == 0 ? include(1) : "") + "\n}";
      default -> prefix + any(BLOCKS) + assignment() + block(depth + 1);
    };
  }

  private String include(int depth) {
    // The library can take an overridden value here, against its specification, so none is.
    String own = "own" + random.nextInt(Integer.MAX_VALUE);
    String text = own + " = " + any(LITERALS) + "\nnear = ${" + own + "}\n" + fields(depth);
    String name = "part" + files.size() + ".conf";
    files.put(name, text);
    return any(List.of("include \"%s\"", "include required(\"%s\")")).formatted(name);
  }

  private String block(int depth) {
    if (done.isEmpty()) {
      return random.nextBoolean() ? braces(depth) : braces(depth) + " " + braces(depth);
    }
    String other = "${" + any(done) + any(List.of(".a", ".whole")) + "}";
    return switch (random.nextInt(4)) {
      case 0 -> other;
      case 1 -> other + " " + braces(depth);
      case 2 -> braces(depth) + " " + other;
      default -> other + " ${?unset} ${" + any(done) + ".whole}";
    };
  }

  private String braces(int depth) {
    return "{" + any(List.of("", " ", "\n")) + fields(depth) + "}";
  }

  private String fields(int depth) {
    StringBuilder fields = new StringBuilder();
    for (int i = random.nextInt(4); i > 0; i--) {
      fields.append(field("", depth)).append(any(BETWEEN));
    }
    return fields.toString();
  }

  private String text() {
    if (done.isEmpty() || random.nextInt(3) > 0) {
      return any(LITERALS);
    }
    return any(List.of("${%s.s}", "${?%s.t}", "x ${%s.s} \"y\"", "${%s.t}${?unset}"))
        .formatted(any(done));
  }

  private String list() {
    StringJoiner list = new StringJoiner(any(BETWEEN), "[", "]");
    for (int i = random.nextInt(3); i > 0; i--) {
      list.add(text());
    }
    return done.isEmpty() || random.nextBoolean()
        ? list.toString()
        : "${" + any(done) + ".l} " + list;
  }

  private String assignment() {
    return any(List.of(" = ", "=", ": ", " :\n"));
  }

  private String any(List<String> options) {
    return options.get(random.nextInt(options.size()));
  }
}
