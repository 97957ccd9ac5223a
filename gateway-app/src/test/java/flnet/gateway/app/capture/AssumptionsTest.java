package flnet.gateway.app.capture;

import static flnet.gateway.app.capture.Captures.CYCLIC;
import static flnet.gateway.app.capture.Captures.REQUEST_TO_JOIN;
import static flnet.gateway.app.capture.Captures.TOKEN;
import static flnet.gateway.app.capture.Captures.TRIGGER;
import static flnet.gateway.app.capture.Captures.WORD_READ;
import static flnet.gateway.app.capture.Captures.at;
import static flnet.gateway.app.capture.Captures.frame;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.app.assumptions.Assumption;
import flnet.gateway.app.capture.Captures.Timed;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * For each assumption that frames can settle, traffic that confirms it and traffic that does not.
 */
class AssumptionsTest {
  private static final String ACK = "00010000fded0001000100010000000700000005";
  private static final String NAMES = hex("PRESS     MAKER     PLC-1     ");
  private static final String YES = "confirmed";
  private static final String NO = "contradicted";

  static Stream<Arguments> traffic() {
    return Stream.concat(ofFrames(), ofJoiningAndMessages());
  }

  private static Stream<Arguments> ofFrames() {
    return Stream.of(
        shows("A1", YES, read(0), cyclic(1, ACK + "aaaa", 1)),
        shows("A1", NO, read(0), cyclic(1, "aaaa" + ACK, 1)),
        shows("A2", YES, read(0), cyclic(1, ACK, 0)),
        shows("A2", NO, read(0), cyclic(1, ACK.replace("fded0001", "0001fded"), 0)),
        shows("A2", NO, cyclic(1, "ffff", 0)),
        shows(
            "A2",
            NO,
            at(0, TOKEN, 1, 2),
            read(0),
            cyclic(1, ACK.replace("0700000005", "0500000007"), 0)),
        shows("A3", YES, read(0), cyclic(1, ACK + "aa".repeat(1024), 512)),
        shows(
            "A3",
            NO,
            at(0, fragment(1, 0, "aaaa").putShort(50, (short) 1)),
            at(1, fragment(2, 0, ACK).putShort(50, (short) 1))),
        shows("F1", YES, read(0)),
        shows("F1", NO, toOneAddress(read(0))),
        shows("F2", YES, at(0, frame(WORD_READ, 1, 2, "").putInt(24, 0x0200_0000))),
        shows("F2", NO, read(0)),
        shows("F3", YES, at(0, CYCLIC, 1, 2), at(1, TOKEN, 1, 2)),
        shows("F3", NO, at(0, frame(TOKEN, 1, 2, "aaaa"))),
        shows("F4", YES, join(0, NAMES), at(1, frame(65207, 2, 1, NAMES + "00".repeat(26)))),
        shows(
            "F4",
            NO,
            join(0, hex("MAKER     PLC-1     PRESS     ")),
            at(1, frame(65207, 2, 1, NAMES + "00".repeat(26)))),
        shows("F5", YES, join(0, NAMES)),
        shows("F5", NO, join(0, NAMES.replace("20", "00"))),
        shows("F6", YES, at(0, frame(65016, 1, 2, "41".repeat(20)).putShort(30, (short) 4))),
        shows("F6", NO, at(0, frame(65016, 1, 2, "41".repeat(24)).putShort(30, (short) 4))),
        shows(
            "F7",
            YES,
            at(0, TOKEN, 1, 2),
            at(1, frame(65213, 2, 1, "00".repeat(512)).put(64 + 336, (byte) 0x06))),
        shows(
            "F7",
            NO,
            at(0, TOKEN, 1, 2),
            at(1, frame(65213, 2, 1, "00".repeat(512)).put(64 + 336, (byte) 0x60))),
        shows("F8", YES, at(0, fragment(1, 9, ""))),
        shows("F9", YES, at(0, fragment(1, 0, "")), at(1, fragment(2, 9, ""))),
        shows("F9", NO, at(0, fragment(1, 8, "")), at(1, fragment(2, 9, ""))),
        shows("F10", YES, at(0, fragment(1, 0, "")), at(1, fragment(2, 0, ""))),
        shows("F10", NO, at(0, fragment(1, 0, "")), at(48, fragment(2, 0, ""))));
  }

  private static Stream<Arguments> ofJoiningAndMessages() {
    return Stream.of(
        shows(
            "J1",
            YES,
            at(0, TRIGGER, 1, 255),
            at(100, TRIGGER, 3, 255),
            at(300, REQUEST_TO_JOIN, 50, 255)),
        shows(
            "J1",
            NO,
            at(0, TRIGGER, 1, 255),
            at(100, TRIGGER, 3, 255),
            at(200, REQUEST_TO_JOIN, 50, 255)),
        shows("J2", YES, at(0, TOKEN, 1, 2), at(3000, TRIGGER, 1, 255)),
        shows("J2", NO, at(0, TOKEN, 1, 2), at(1500, TOKEN, 2, 1)),
        shows("J3", YES, at(0, REQUEST_TO_JOIN, 9, 255), at(100, TOKEN, 2, 9)),
        shows(
            "J3",
            NO,
            then(List.of(at(0, REQUEST_TO_JOIN, 9, 255)), rounds(4, 2, 1), at(900, TOKEN, 2, 9))),
        shows("J4", YES, then(ringOfFour(), List.of(), at(104, TOKEN, 4, 1))),
        shows("J4", NO, then(ringOfFour(), List.of(), at(56, TOKEN, 4, 1))),
        shows(
            "J5",
            YES,
            then(
                ringOfFour(), List.of(at(6, TOKEN, 1, 2), at(7, TOKEN, 2, 3)), at(8, TOKEN, 3, 4))),
        shows(
            "J5",
            NO,
            then(
                ringOfFour(),
                List.of(at(6, TOKEN, 1, 2), at(7, TOKEN, 2, 3)),
                at(40, TOKEN, 2, 3))),
        shows(
            "J10",
            YES,
            at(0, TOKEN, 1, 2),
            at(500, frame(REQUEST_TO_JOIN, 1, 255, "").putInt(16, 8))),
        shows("J10", NO, at(0, TOKEN, 1, 2), at(500, REQUEST_TO_JOIN, 1, 255)),
        shows("J11", YES, then(List.of(at(0, TOKEN, 2, 1)), rounds(4, 1, 2), at(401, TOKEN, 1, 3))),
        shows("J11", NO, then(List.of(at(0, TOKEN, 2, 1)), rounds(8, 1, 2), at(900, TOKEN, 1, 2))),
        shows(
            "M1",
            NO,
            at(0, TOKEN, 1, 2),
            read(1),
            at(100, TOKEN, 1, 2),
            at(101, frame(WORD_READ, 1, 2, "").putShort(62, (short) 100))),
        shows("M3", YES, read(0), cyclic(1, ACK.replace("fded0001", "fded0002"), 0), read(120)),
        shows("M3", NO, read(0), cyclic(1, ACK.replace("fded0001", "fded0002"), 0), read(20)),
        shows("M4", YES, read(0), at(1, WORD_READ + 200, 2, 1), cyclic(2, ACK, 0)),
        shows(
            "M4",
            NO,
            read(0),
            at(1, WORD_READ + 200, 2, 1),
            cyclic(2, ACK.replace("fded0001", "fded0002"), 0)),
        shows(
            "M5",
            YES,
            at(0, REQUEST_TO_JOIN, 1, 255),
            read(1),
            cyclic(2, ACK.replace("fded0001", "fded0003"), 0)),
        shows("M5", NO, at(0, REQUEST_TO_JOIN, 1, 255), read(1), cyclic(2, ACK, 0)),
        shows("M6", YES, read(0), at(5, frame(WORD_READ, 1, 2, "").putInt(20, 6))),
        shows("M6", NO, read(0), at(5, frame(65015, 1, 2, "").putInt(20, 5))));
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("traffic")
  void settlesAnAssumptionAndNamesTheFrame(String id, String verdict, Timed[] packets) {
    assertThat(summary(packets))
        .containsPattern("(?m)^  " + id + " +" + verdict + " .*\\R +Shown by .* frame \\d+ at");
  }

  @Test
  void everyAssumptionThatFramesCanSettleIsTried() {
    assertThat(traffic().map(arguments -> arguments.get()[0]).distinct())
        .containsExactlyElementsOf(
            Stream.of(Assumption.values())
                .filter(Assumption::audible)
                .map(Assumption::id)
                .toList());
  }

  @Test
  void theManualListsTheSameAssumptions() throws IOException {
    String manual = Files.readString(Path.of("../docs/conformance.md"));
    List<String> rows =
        manual
            .substring(manual.indexOf("## Assumptions"), manual.indexOf("## Results for Ver.3"))
            .lines()
            .filter(line -> line.matches("\\| .*`[a-z]+\\.[A-Z]\\w+` \\|"))
            .toList();

    assertThat(rows)
        .map(row -> row.split(" ", 3)[1])
        .containsExactlyElementsOf(Stream.of(Assumption.values()).map(Assumption::id).toList());
  }

  @Test
  void advisesAgainstJoiningOnlyIfTheGatewayCannotCope() {
    assertThat(summary(at(0, TOKEN, 1, 2), read(1), cyclic(2, "aaaa" + ACK, 1)))
        .contains("after the data", "Nothing in how this ring");
    assertThat(summary(at(0, TOKEN, 1, 2), cyclic(1, "ffff", 0)))
        .contains("Do not join this ring as it is: it contradicts A2");
    assertThat(summary(at(0, TOKEN, 1, 2))).contains("No ACK was heard");
  }

  @Test
  void aGatewaysFramesProveNothing() {
    assertThat(
            summary(
                read(0),
                cyclic(1, ACK + "aaaa", 1),
                join(2, hex("GATEWAY   FLNET-GW  OPCUA-GW  "))))
        .contains("Not shown by this traffic: A1 A2", "were left out: node 2");
  }

  private static String summary(Timed... packets) {
    return Captures.decode(Captures.pcap(packets), Decoder.View.NOTHING);
  }

  private static Arguments shows(String id, String verdict, Timed... packets) {
    return Arguments.of(id, verdict, packets);
  }

  /** The message that {@link #ACK} answers. */
  private static Timed read(double millis) {
    return at(millis, frame(WORD_READ, 1, 2, "").putInt(20, 5));
  }

  /** Node 2's one cyclic frame, with the assumed ACK flag. */
  private static Timed cyclic(double millis, String payload, int words) {
    return at(
        millis, frame(CYCLIC, 2, 1, payload).putInt(24, 0x0800_0000).putShort(50, (short) words));
  }

  private static ByteBuffer fragment(int number, int sequence, String payload) {
    return frame(CYCLIC, 2, 1, payload)
        .putInt(20, sequence)
        .put(56, (byte) number)
        .put(57, (byte) 2);
  }

  private static Timed join(double millis, String names) {
    return at(millis, frame(REQUEST_TO_JOIN, 2, 255, names + "0000"));
  }

  private static Timed toOneAddress(Timed packet) {
    packet.ip()[19] = 2;
    return packet;
  }

  /** It ends with a token to node 2, at 4 ms. */
  private static List<Timed> ringOfFour() {
    return IntStream.range(0, 5).mapToObj(i -> at(i, TOKEN, i % 4 + 1, (i + 1) % 4 + 1)).toList();
  }

  /** The same token every 100 ms. */
  private static List<Timed> rounds(int count, int from, int to) {
    return IntStream.rangeClosed(1, count).mapToObj(i -> at(100.0 * i, TOKEN, from, to)).toList();
  }

  private static Timed[] then(List<Timed> first, List<Timed> second, Timed last) {
    return Stream.of(first, second, List.of(last)).flatMap(List::stream).toArray(Timed[]::new);
  }

  private static String hex(String text) {
    return HexFormat.of().formatHex(text.getBytes(StandardCharsets.US_ASCII));
  }
}
