package flnet.gateway.opcua.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.net.InetAddress;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.junit.jupiter.api.Test;

class AuditLogTest {
  private static final Caller CALLER =
      new Caller("保全", Role.OPERATOR, InetAddress.getLoopbackAddress());

  @Test
  void saysWhoDidWhatFromWhereWithWhichValueAndResult() {
    assertThat(
            AuditLog.line(
                CALLER,
                "write",
                "ns=2;s=line1/Tags/Speed",
                new Variant(1.5),
                new StatusCode(StatusCodes.Bad_OutOfRange)))
        .isEqualTo(
            "v=1 action=write user=\"保全\" role=operator from=127.0.0.1 target=\"ns=2;s=line1/Tags/Speed\" value=1.5 result=Bad_OutOfRange");
  }

  @Test
  void showsArgumentsArraysAndBytes() {
    Variant[] arguments = {
      new Variant(uint(7)),
      new Variant(new Short[] {1, -2}),
      new Variant(ByteString.of(new byte[] {10, -1})),
      Variant.NULL_VALUE
    };

    assertThat(line(arguments)).endsWith("value=[7,[1,-2],0x0aff,null] result=Good");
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
  }

  private static String line(Object value) {
    return AuditLog.line(CALLER, "call", "m", value, StatusCode.GOOD);
  }
}
