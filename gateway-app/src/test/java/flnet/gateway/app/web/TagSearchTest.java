package flnet.gateway.app.web;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.app.web.commissioning.TagRow;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.wire.Area;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TagSearchTest {
  private static final Format WORD = Format.of(TagType.UINT16);

  private final TagSearch search = new TagSearch();
  private final Tag force =
      Tag.builder("Press/Force", new Address.Cyclic(Area.TWO, 16, 0), WORD)
          .description("ﾗﾑ荷重")
          .build();
  private final TagMap map =
      new TagMap(
          List.of(
              force,
              Tag.builder("Press/Run", new Address.Cyclic(Area.ONE, 0, 3), Format.of(TagType.BOOL))
                  .build(),
              Tag.builder(
                      "Robot/Force",
                      new Address.Block(2, Address.Space.WORD_BLOCK, 0x8400_00A3L),
                      WORD)
                  .build()));

  @ParameterizedTest
  @CsvSource({
    "' ', Press/Force Press/Run Robot/Force",
    "force, Press/Force Robot/Force",
    "ＦＯＲＣＥ　press, Press/Force",
    "ラム, Press/Force",
    "1:0.3, Press/Run",
    "#2 0x840000a3, Robot/Force",
    ".*, ''"
  })
  void findsTagsThatHaveEveryWord(String query, String paths) {
    assertThat(search.find(map, query).stream().map(Tag::pathText).collect(Collectors.joining(" ")))
        .isEqualTo(paths);
  }

  @Test
  void followsAReload() {
    assertThat(search.find(map, "force")).hasSize(2);
    assertThat(search.find(new TagMap(List.of(force)), "force")).containsExactly(force);
  }

  @Test
  void longValuesAreCutVisiblyAndBetweenCharacters() {
    assertThat(TagRow.text(List.of(1, 2))).isEqualTo("[1, 2]");
    assertThat(TagRow.text(List.of(true, false))).isEqualTo("[1 0]");
    assertThat(TagRow.text(IntStream.range(0, 8192).boxed().toList())).endsWith("14, 15, …]");
    assertThat(TagRow.text("a" + "𠮷".repeat(400))).isEqualTo("a" + "𠮷".repeat(299) + "…");
  }

  @Test
  void usesTheFirstEightWords() {
    assertThat(search.find(map, "press ".repeat(7) + "force")).containsExactly(force);
    assertThat(search.find(map, "press ".repeat(8) + "force")).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({"W1A0, W01A0", "w01a0, W1A0", "press:w1a0, W01A0", "2:160, W1A0", "W001A0, W01A0"})
  void findsATagByEitherFormOfItsAddress(String query, String address) {
    Tag tag =
        Tag.builder("Force", new Address.Cyclic(Area.TWO, 160, 0), WORD)
            .build()
            .withAt("Press:" + address);

    assertThat(search.find(new TagMap(List.of(force, tag)), query)).containsExactly(tag);
  }
}
