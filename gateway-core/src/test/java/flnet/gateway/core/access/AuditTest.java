package flnet.gateway.core.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.util.List;
import org.junit.jupiter.api.Test;

class AuditTest {
  private static final Actor ACTOR =
      new Actor("保全", Role.OPERATOR, InetAddress.getLoopbackAddress());

  @Test
  void saysWhoDidWhatFromWhereWithWhichValueAndResult() {
    assertThat(
            Audit.line(
                ACTOR, "write", "ns=2;s=line1/Tags/Speed", 1.5, Result.OUT_OF_RANGE.statusName()))
        .isEqualTo(
            "v=1 action=write user=\"保全\" role=operator from=127.0.0.1 target=\"ns=2;s=line1/Tags/Speed\" value=1.5 result=Bad_OutOfRange");
  }

  @Test
  void showsArgumentsArraysListsAndBytes() {
    Object[] arguments = {7, new Short[] {1, -2}, new byte[] {10, -1}, null, List.of(true, "a")};

    assertThat(line(arguments)).endsWith("value=[7,[1,-2],0x0aff,null,[true,\"a\"]] result=Good");
  }

  @Test
  void textCannotEndItsQuotesOrItsLine() {
    assertThat(line("a\" result=Good\nv=1\\" + (char) 0x1b + (char) 0x202e))
        .endsWith("value=\"a\\\" result=Good\\u000av=1\\\\\\u001b\\u202e\" result=Good");
  }

  @Test
  void cutsAHugeValueAndSaysSo() {
    assertThat(line("x".repeat(1 << 20))).hasSizeLessThan(66_000).endsWith("\"... result=Good");
    assertThat(line(new int[1 << 20])).hasSizeLessThan(66_000).endsWith(",...] result=Good");
    assertThat(line(new byte[1 << 20])).hasSizeLessThan(66_000).endsWith("00... result=Good");
  }

  private static String line(Object value) {
    return Audit.line(ACTOR, "call", "m", value, Result.GOOD.statusName());
  }
}
