package flnet.gateway.core.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.tag.Write;
import flnet.gateway.core.wire.Area;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WriteRulesTest {
  private static final Address.Cyclic OWN_WORD = new Address.Cyclic(Area.TWO, 100, 0);
  private static final Tag.Builder SPEED =
      Tag.builder("Speed", OWN_WORD, Format.of(TagType.UINT16));
  private static final Tag READ_ONLY = SPEED.build();
  private static final Tag WRITABLE = SPEED.writable().build();

  private final VirtualRing ring = new VirtualRing();

  @ParameterizedTest
  @CsvSource({
    "VIEWER, Bad_UserAccessDenied, Bad_UserAccessDenied",
    "OPERATOR, Good, Bad_UserAccessDenied",
    "ENGINEER, Good, Good"
  })
  void aTagNeedsAnOperatorAndRawMemoryAnEngineer(Role role, String tag, String memory) {
    VirtualNode node = gateway(false);

    assertThat(attempt(node, role, new Write.Value(WRITABLE, 1))).isEqualTo(tag);
    assertThat(attempt(node, role, words(106, 2))).isEqualTo(memory);
  }

  @Test
  void notEvenAnEngineerMayWriteAReadOnlyTagOrBeyondThisNodesWords() {
    VirtualNode node = gateway(false);
    WriteRules rules = new WriteRules(node.settings());

    assertThat(List.of(new Write.Value(READ_ONLY, 1), words(99, 2), words(107, 2)))
        .map(write -> attempt(node, Role.ENGINEER, write))
        .containsOnly("Bad_NotWritable");
    assertThat(rules.forPartOf(Area.TWO, node.snapshot()).allows(Role.ENGINEER)).isTrue();
    assertThat(rules.forPartOf(Area.ONE, node.snapshot()).allows(Role.ENGINEER)).isFalse();
  }

  @Test
  void inMonitorModeNobodyMayWriteAndTheReasonNamesTheFix() {
    VirtualNode node = gateway(true);

    assertThat(List.of(new Write.Value(WRITABLE, 1), words(100, 1)))
        .map(write -> new WriteRules(node.settings()).forWrite(write, node.snapshot()))
        .allMatch(
            permission ->
                !permission.allows(Role.ENGINEER)
                    && permission.whyNobody().endsWith("set mode = member"));
  }

  private VirtualNode gateway(boolean monitor) {
    return ring.add(NodeSettings.builder(10).monitor(monitor).area2(100, 8).build());
  }

  private static Write words(int word, int count) {
    return new Write.Memory(CyclicWrite.words(Area.TWO, word, new short[count]));
  }

  private static String attempt(VirtualNode node, Role role, Write write) {
    Permission permission = new WriteRules(node.settings()).forWrite(write, node.snapshot());
    Throwable refusal = catchThrowable(() -> permission.require(new Actor("a", role, null)));
    return (refusal == null ? Result.GOOD : Result.of(refusal)).statusName();
  }
}
