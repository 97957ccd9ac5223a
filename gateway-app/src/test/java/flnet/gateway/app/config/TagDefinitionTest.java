package flnet.gateway.app.config;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.wire.Area;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TagDefinitionTest {
  @Test
  void readsEveryKey() {
    TagMap map =
        Configs.tags(
            """
            Bit { area = 1, word = 0, bit = 3 }
            Out { area = 2, word = 0x400, type = int32, count = 2, word-order = high-first, scale = 0.5, offset = -1
                  unit = kN, range = [0, 50], writable = true, initial = [1, 2], retain = true, description = "d" }
            Text { node = 1, byte-block = 0xFFFF0000, poll = 2s, type = string, length = 3, charset = UTF-8, byte-order = high-first }
            Via { area = 2, word = 20, writable = true, write-via { node = 1, word-block = 7 } }
            """);

    Format.Order low = Format.Order.LOW_FIRST;
    Format.Order high = Format.Order.HIGH_FIRST;
    assertThat(map.tags())
        .containsExactly(
            Tag.builder("Bit", new Address.Cyclic(Area.ONE, 0, 3), Format.of(TagType.BOOL)).build(),
            Tag.builder(
                    "Out",
                    new Address.Cyclic(Area.TWO, 1024, 0),
                    new Format(
                        TagType.INT32,
                        2,
                        0,
                        Format.DEFAULT_CHARSET,
                        low,
                        high,
                        new Format.Scaling(0.5, -1)))
                .unit("kN")
                .range(0, 50)
                .writable()
                .initial(List.of(java.math.BigDecimal.ONE, java.math.BigDecimal.valueOf(2)))
                .retain()
                .description("d")
                .build(),
            Tag.builder(
                    "Text",
                    new Address.Block(1, Address.Space.BYTE_BLOCK, 0xFFFF0000L, 0, 2000),
                    new Format(TagType.STRING, 0, 3, StandardCharsets.UTF_8, high, low, null))
                .build(),
            Tag.builder("Via", new Address.Cyclic(Area.TWO, 20, 0), Format.of(TagType.UINT16))
                .writeVia(new Address.Block(1, Address.Space.WORD_BLOCK, 7))
                .build());
  }

  @Test
  void keepsTheOrderOfTheFileAndTellsFoldersFromTags() {
    TagMap map =
        Configs.tags(
            "z { area = 1, word = 0 }, f { node { area = 1, word = 1 }, area { area = 1, word = 2 } }, a { area = 1, word = 3 }");

    assertThat(map.tags()).extracting(Tag::pathText).containsExactly("z", "f/node", "f/area", "a");
  }

  @ParameterizedTest
  @CsvSource({
    "WORD,UINT16",
    "INT,INT16",
    "DINT,INT32",
    "DWORD,UINT32",
    "UDINT,UINT32",
    "LINT,INT64",
    "Real,FLOAT32",
    "ＬＲＥＡＬ,FLOAT64",
    "UINT_BCD,BCD16"
  })
  void takesThePlcNamesOfTypes(String name, TagType type) {
    assertThat(Configs.tags("T { area = 2, word = 0, type = " + name + " }").tags())
        .extracting(tag -> tag.format().type())
        .containsExactly(type);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          aera = 2, word = 0                                     | did you mean "area"?
          word = 0                                               | area or node is missing
          area = 2                                               | word is missing
          area = 3, word = 0                                     | use 1 to 2
          area = 1, word = 512                                   | use 0 to 511
          area = 1, word = 1.5                                   | not a whole number
          area = 1, word = 511, bit = 15, count = 2              | area 1 ends at word 511
          area = 1, word = 0, node = 1                           | cannot go together
          area = 1, word = 0, poll = 1s                          | is for tags with node
          area = 1, word = 0, bit = 1, type = int16              | bit is for bools
          area = 1, word = 0, type = string                      | length is missing
          area = 1, word = 0, type = BYTE                        | has 8 bits
          area = 1, word = 0, scale = 0                          | other than 0
          area = 1, word = 0, range = [5, 1]                     | the lower one first
          area = 1, word = 0, writable = true                    | lies outside this node's area1
          area = 1, word = 0, retain = true, unit = x            | retain is for outputs
          area = 1, word = 64, initial = 65536                   | initial cannot be used
          area = 1, word = 0, description = "a\\u0000"           | cannot be stored
          area = 1, word = 0, write-via { node = 1 }             | word-block is missing
          area = 1, word = 64, write-via { node = 1, word-block = 0 } | remove write-via
          node = 10, word-block = 0                              | the gateway itself
          node = 1, word-block = 0, bit = 1, writable = true     | would race with its program
          node = 1, word-block = 0xFFFFFFFF, type = int32        | runs past address
          """)
  void namesTheLineAndTheFixOfAWrongTag(String keys, String message) {
    assertThat(Configs.errors(Configs.withTags("T { " + keys + " }")))
        .singleElement()
        .asString()
        .startsWith("test.conf:2: tag T")
        .contains(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          node = 1, word-block = 0           | retain = true
          node = 1, word-block = 0           | initial = 1
          node = 1, word-block = 0, bit = 1  | writable = true
          area = 1, word = 0, type = int32   | write-via { node = 1, word-block = 0xFFFFFFFF }
          """)
  void namesTheLineOfTheKeyThatBreaksARule(String keys, String toBlame) {
    assertThat(Configs.errors(Configs.withTags("T { " + keys + "\n" + toBlame + " }")))
        .singleElement()
        .asString()
        .startsWith("test.conf:3: tag T");
  }

  @Test
  void refusesTwoStartValuesForOneWordAndWarnsOfOtherOverlaps() {
    String tags = "A { area = 1, word = 64, initial = 1 }\nB { area = 1, word = 64, bit = 2, %s }";

    assertThat(Configs.errors(Configs.withTags(tags.formatted("initial = true"))))
        .singleElement()
        .asString()
        .startsWith("test.conf:3: tag B: it overlaps A");
    assertThat(Configs.parse(Configs.withTags(tags.formatted("writable = true"))).warnings())
        .singleElement()
        .asString()
        .startsWith("test.conf:3: warning: tag B: it overlaps the output A");
  }

  @Test
  void warnsOfAFolderTooLargeToBrowse() {
    String tags =
        IntStream.rangeClosed(0, 10_000)
            .mapToObj(i -> "Big.T" + i + " { area = 2, word = 0 }")
            .collect(Collectors.joining("\n"));

    assertThat(Configs.parse(Configs.withTags(tags)).warnings())
        .singleElement()
        .asString()
        .contains("folder Big has 10001 entries");
  }

  @Test
  void keepsANameFromBreakingTheReportsLines() {
    assertThat(Configs.errors(Configs.withTags("\"a\\nb\" { area = 2, word = 0 }")))
        .singleElement()
        .asString()
        .hasLineCount(1)
        .contains("a\\u000ab", "control character");
  }
}
