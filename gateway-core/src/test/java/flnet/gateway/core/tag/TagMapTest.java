package flnet.gateway.core.tag;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flnet.gateway.core.wire.Area;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TagMapTest {
  private static final Format WORD = Format.of(TagType.UINT16);
  private static final Address.Block DEVICE = new Address.Block(1, Address.Space.WORD_BLOCK, 0);

  @Test
  void keepsTheOrderOfTheFile() {
    TagMap map = new TagMap(List.of(tag("Z/b", 0), tag("A", 1), tag("Z/a", 2)));

    assertThat(map.root().children()).containsExactly(map.folder("Z"), tag("A", 1));
    assertThat(map.folder("Z").children()).containsExactly(tag("Z/b", 0), tag("Z/a", 2));
    assertThat(map.tag("Z")).isNull();
    assertThat(map.tag("A/b")).isNull();
  }

  @Test
  void refusesANameThatIsUsedTwice() {
    assertThatThrownBy(() -> new TagMap(List.of(tag("A", 0), tag("A", 1))))
        .hasMessageContaining("twice");
    assertThatThrownBy(() -> new TagMap(List.of(tag("A", 0), tag("A/b", 1))))
        .hasMessageContaining("both a tag and a folder");
  }

  @Test
  void saysWhatAReloadChanges() {
    TagMap before = new TagMap(List.of(tag("Same", 0), tag("Moved", 1), tag("Gone", 2)));

    TagMap.Change change =
        before.changeTo(new TagMap(List.of(tag("New", 2), tag("Moved", 3), tag("Same", 0))));

    assertThat(change.added()).containsExactly(tag("New", 2));
    assertThat(change.removed()).containsExactly(tag("Gone", 2));
    assertThat(change.changed()).containsExactly(tag("Moved", 3));
  }

  @Test
  void refusesTagsThatCouldNotWork() {
    Address last = new Address.Cyclic(Area.ONE, 511, 0);
    Map.of(
            "ends at word 511", Tag.builder("T", last, Format.of(TagType.INT32)),
            "would race", Tag.builder("T", last, Format.of(TagType.BOOL)).writeVia(DEVICE),
            "needs no write-via", Tag.builder("T", DEVICE, WORD).writeVia(DEVICE),
            "only for tags in this node's areas", Tag.builder("T", DEVICE, WORD).retain(),
            "initial cannot be used", Tag.builder("T", last, WORD).range(0, 5).initial(6),
            "cannot have a range", Tag.builder("T", last, Format.string(2)).range(0, 5),
            "cannot be empty", Tag.builder("A//T", last, WORD))
        .forEach((why, tag) -> assertThatThrownBy(tag::build).hasMessageContaining(why));
  }

  private static Tag tag(String path, int word) {
    return Tag.builder(path, new Address.Cyclic(Area.TWO, word, 0), WORD).build();
  }
}
