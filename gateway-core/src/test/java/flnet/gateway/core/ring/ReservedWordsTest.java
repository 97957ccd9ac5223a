package flnet.gateway.core.ring;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.access.Permission;
import flnet.gateway.core.access.Role;
import flnet.gateway.core.access.WriteRules;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Reservation;
import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.tag.Write;
import flnet.gateway.core.tag.output.Output;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Words that one face alone may set: here words 102 and 103 of the gateway's 100 to 107. */
class ReservedWordsTest {
  private static final int AREA_2 = 512;
  private final VirtualRing ring = new VirtualRing();
  private final VirtualNode gateway =
      ring.add(
          NodeSettings.builder(10)
              .ackLayout(AckLayout.ASSUMED)
              .services(Set.of(OptionalService.values()))
              .area2(100, 8)
              .reserved(List.of(new Reservation("some.output", new Region(Area.TWO, 102, 2))))
              .build());
  private final VirtualNode plc =
      ring.add(NodeSettings.builder(1).ackLayout(AckLayout.ASSUMED).build());

  @ParameterizedTest
  @CsvSource({"100, 2, true", "101, 2, false", "103, 1, false", "100, 8, false", "104, 4, true"})
  void noEngineerAndNoOtherNodeCanWriteThem(int word, int size, boolean open) {
    ring.form();
    short[] ones = new short[size];
    Arrays.fill(ones, (short) 1);

    Permission permission =
        new WriteRules(gateway.settings())
            .forWrite(
                new Write.Memory(CyclicWrite.words(Area.TWO, word, ones)), gateway.snapshot());
    CompletableFuture<?> block = ring.finish(plc.messages().writeWords(10, AREA_2 + word, ones));
    ring.run(100);

    assertThat(permission.allows(Role.ENGINEER)).isEqualTo(open);
    assertThat(block.isCompletedExceptionally()).isEqualTo(!open);
    assertThat(plc.snapshot().words(Area.TWO, word, size)).containsOnly(open ? 1 : 0);
  }

  @Test
  void aTagOnThemIsNoOutputSoAReloadDoesNotClearThem() {
    assertThat(List.of(101, 102, 103, 104))
        .map(
            word ->
                Output.isOutput(
                    Tag.builder(
                            "A", new Address.Cyclic(Area.TWO, word, 0), Format.of(TagType.UINT16))
                        .build(),
                    gateway.settings()))
        .containsExactly(true, false, false, true);
  }

  @Test
  void theRefusalOfATagOnThemNamesTheirOwnerAndNotTheKeyWritable() {
    Tag tag =
        Tag.builder("A", new Address.Cyclic(Area.TWO, 103, 0), Format.of(TagType.UINT16)).build();

    assertThat(new WriteRules(gateway.settings()).forTag(tag).whyNobody())
        .startsWith("These words belong to some.output");
  }
}
