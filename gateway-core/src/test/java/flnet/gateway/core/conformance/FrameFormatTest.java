package flnet.gateway.core.conformance;

import static flnet.gateway.core.conformance.Packet.TOKEN;
import static flnet.gateway.core.conformance.Packet.sent;
import static flnet.gateway.core.conformance.Parameters.node;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.wire.Area;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;

/**
 * JEM 1480, tables 36 and 37. A header is two lines of 32 bytes, and a dot is a digit that the
 * table leaves free:
 *
 * <pre>
 * H_TYPE TFL SA DA V_SEQ SEQ M_CTL ULS M_SZ
 * M_ADD MFT M_RLT reserved TCD VER C_AD1 C_SZ1 C_AD2 C_SZ2 MODE P_TYPE PRI CBN TBN BSIZE LKS TW RCT
 * </pre>
 */
class FrameFormatTest {
  @Test
  @DisplayName("V2-030 pattern 1: no common memory")
  void noMemory() {
    List<Packet> turn = turnOf(node(85).watchdogMillis(100), 2);

    assertFrame(
        turn.get(0),
        0,
        """
        4641434E 00000040 00010055 00010001 ........ ........ 0[0-3]000000 .... ....
        ........ 0A .. .... FDE9 0000 0000 0000 0000 0000 8200 80 00 01 01 0040 .. 64 ....
        """);
    assertFrame(
        turn.get(1),
        0,
        """
        4641434E 00000040 00010055 00010001 ........ ........ 0[0-3]000000 .... ....
        ........ 0A .. .... FDE8 0000 0000 0000 0000 0000 8200 80 00 01 01 0040 .. 64 ....
        """);
  }

  @Test
  @DisplayName("V2-030 pattern 2: one frame")
  void oneFrame() {
    List<Packet> turn = turnOf(node(85).area1(4, 4).area2(64, 64), 2);

    assertFrame(
        turn.get(0),
        136,
        """
        4641434E 000000C8 00010055 00010001 ........ ........ 0[0-3]000000 .... ....
        ........ 0A .. .... FDE9 0000 0004 0004 0040 0040 8200 80 00 01 01 00C8 .. 32 ....
        """);
    assertFrame(
        turn.get(1),
        0,
        """
        4641434E 00000040 00010055 00010001 ........ ........ 0[0-3]000000 .... ....
        ........ 0A .. .... FDE8 0000 0004 0004 0040 0040 8200 80 00 01 01 0040 .. 32 ....
        """);
  }

  @Test
  @DisplayName("V2-030 pattern 3: one full frame")
  void oneFullFrame() {
    List<Packet> turn = turnOf(node(85).area1(4, 4).area2(64, 508), 2);

    assertFrame(
        turn.get(0),
        1024,
        """
        4641434E 00000440 00010055 00010001 ........ ........ 0[0-3]000000 .... ....
        ........ 0A .. .... FDE9 0000 0004 0004 0040 01FC 8200 80 00 01 01 0440 .. 32 ....
        """);
    assertFrame(
        turn.get(1),
        0,
        """
        4641434E 00000040 00010055 00010001 ........ ........ 0[0-3]000000 .... ....
        ........ 0A .. .... FDE8 0000 0004 0004 0040 01FC 8200 80 00 01 01 0040 .. 32 ....
        """);
  }

  /** The table gives this token a TBN of 2, and every other token one of 1. */
  @Test
  @DisplayName("V2-031 pattern 1: two frames")
  void twoFrames() {
    List<Packet> turn = turnOf(node(85).area1(4, 1).area2(64, 512), 3);

    assertFrame(
        turn.get(0),
        1024,
        """
        4641434E 00000442 00010055 00010001 ........ ........ 0[0-3]000000 .... ....
        ........ .. .. .... FDE9 0000 0004 0001 0040 0200 8200 80 00 01 02 0440 .. 32 ....
        """);
    assertFrame(
        turn.get(1),
        2,
        """
        4641434E 00000442 00010055 00010001 ........ ........ 0[0-3]000000 .... ....
        ........ 0A .. .... FDE9 0000 0004 0001 0040 0200 8200 80 00 02 02 0042 .. 32 ....
        """);
    assertFrame(
        turn.get(2),
        0,
        """
        4641434E 00000040 00010055 00010001 ........ ........ 0[0-3]000000 .... ....
        ........ 0A .. .... FDE8 0000 0004 0001 0040 0200 8200 80 00 01 01 0040 .. 32 ....
        """);
  }

  /** The table misprints the token's C_SZ2 as 16#0100. */
  @Test
  @DisplayName("V2-031 pattern 2: nine frames")
  void nineFrames() {
    List<Packet> turn = turnOf(node(85).watchdogMillis(200).area1(4, 256).area2(64, 4096), 10);

    for (int number = 0x01; number <= 0x08; number++) {
      assertFrame(
          turn.get(number - 1),
          1024,
          """
          4641434E 00002240 00010055 00010001 ........ ........ 0[0-3]000000 .... ....
          ........ .. .. .... FDE9 0000 0004 0100 0040 1000 8200 80 00 %02X 09 0440 .. .. ....
          """
              .formatted(number));
    }
    assertFrame(
        turn.get(8),
        512,
        """
        4641434E 00002240 00010055 00010001 ........ ........ 0[0-3]000000 .... ....
        ........ 0A .. .... FDE9 0000 0004 0100 0040 1000 8200 80 00 09 09 0240 .. C8 ....
        """);
    assertFrame(
        turn.get(9),
        0,
        """
        4641434E 00000040 00010055 00010001 ........ ........ 0[0-3]000000 .... ....
        ........ 0A .. .... FDE8 0000 0004 0100 0040 1000 8200 80 00 01 01 0040 .. C8 ....
        """);
  }

  /** The table misprints the node as 80 beside an SA of 16#55, and twice C_SZ1 as 16#2000. */
  @Test
  @DisplayName("V2-031 pattern 3: all of common memory in seventeen frames")
  void seventeenFrames() {
    List<Packet> turn = turnOf(node(85).watchdogMillis(200).area1(0, 512).area2(0, 8192), 18);

    for (int number = 0x01; number <= 0x10; number++) {
      assertFrame(
          turn.get(number - 1),
          1024,
          """
          4641434E 00004440 00010055 00010001 ........ ........ 0[0-3]000000 .... ....
          ........ .. .. .... FDE9 0000 0000 0200 0000 2000 8200 80 00 %02X 11 0440 .. .. ....
          """
              .formatted(number));
    }
    assertFrame(
        turn.get(16),
        1024,
        """
        4641434E 00004440 00010055 00010001 ........ ........ 0[0-3]000000 .... ....
        ........ 0A .. .... FDE9 0000 0000 0200 0000 2000 8200 80 00 11 11 0440 .. C8 ....
        """);
    assertFrame(
        turn.get(17),
        0,
        """
        4641434E 00000040 00010055 00010001 ........ ........ 0[0-3]000000 .... ....
        ........ 0A .. .... FDE8 0000 0000 0200 0000 2000 8200 80 00 01 01 0040 .. C8 ....
        """);
  }

  /** One turn in stable operation, whose data has been checked to be area 1 and then area 2. */
  private static List<Packet> turnOf(Parameters parameters, int frames) {
    Bench bench = new Bench();
    Subject subject = bench.startSubject(parameters.frameInterval(10));
    byte[] area1 = Data.incremental(0x1100, 2 * parameters.size1);
    byte[] area2 = Data.incremental(0x2200, 2 * parameters.size2);
    subject.node.preset(
        List.of(
            CyclicWrite.words(Area.ONE, parameters.start1, Data.asWords(area1)),
            CyclicWrite.words(Area.TWO, parameters.start2, Data.asWords(area2))));
    bench.start(node(1).frameInterval(10));
    bench.settle();
    bench.next(sent(TOKEN));
    Trace trace = bench.record();

    bench.next(sent(TOKEN));

    List<Packet> turn = trace.sent();
    assertThat(turn).hasSize(frames).allMatch(frame -> frame.port == 55000);
    assertThat(Data.join(turn.stream().map(Packet::data).toArray(byte[][]::new)))
        .isEqualTo(Data.join(area1, area2));
    return turn;
  }

  private static void assertFrame(Packet frame, int dataBytes, String header) {
    assertThat(HexFormat.of().withUpperCase().formatHex(frame.bytes, 0, 64))
        .matches(header.replaceAll("\\s", ""));
    assertThat(frame.bytes).hasSize(64 + dataBytes);
  }
}
