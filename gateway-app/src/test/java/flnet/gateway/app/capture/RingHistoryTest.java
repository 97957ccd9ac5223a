package flnet.gateway.app.capture;

import static flnet.gateway.app.capture.Captures.CYCLIC;
import static flnet.gateway.app.capture.Captures.REQUEST_TO_JOIN;
import static flnet.gateway.app.capture.Captures.TOKEN;
import static flnet.gateway.app.capture.Captures.TRIGGER;
import static flnet.gateway.app.capture.Captures.WORD_READ;
import static flnet.gateway.app.capture.Captures.at;
import static flnet.gateway.app.capture.Captures.decode;
import static flnet.gateway.app.capture.Captures.frame;
import static flnet.gateway.app.capture.Captures.pcap;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.app.capture.Captures.Timed;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class RingHistoryTest {
  private static final Pattern FINDING = Pattern.compile(" \\[(.*?)\\]");
  private static final byte[] NODE_2_DIES =
      pcap(
          at(0, TOKEN, 1, 2),
          at(1, TOKEN, 2, 3),
          at(2, TOKEN, 3, 1),
          at(3, TOKEN, 1, 2),
          at(53, TOKEN, 3, 1),
          at(54, TOKEN, 1, 2),
          at(104, TOKEN, 3, 1),
          at(105, TOKEN, 1, 2),
          at(156, TOKEN, 3, 1),
          at(157, TOKEN, 1, 3),
          at(158, TOKEN, 3, 1));

  @Test
  void findsNothingOnAHealthyRing() {
    byte[] capture =
        pcap(at(0, TOKEN, 1, 2), at(1, CYCLIC, 2, 1), at(2, TOKEN, 2, 1), at(4, TOKEN, 1, 2));

    assertThat(findings(capture)).isEmpty();
    assertThat(decode(capture))
        .contains(
            "Refresh cycle: 4.0 ms", "Token reissues: 0", "Message retries: 0", "Departures: 0");
  }

  @Test
  void findsReissuesAndTheDepartureAfterThree() {
    assertThat(findings(NODE_2_DIES))
        .containsExactly(
            "node 3 reissued the token: node 2 was silent for 50.0 ms",
            "node 3 reissued the token: node 2 was silent for 50.0 ms",
            "node 3 reissued the token: node 2 was silent for 51.0 ms",
            "node 2 has left: it was silent three times");
    assertThat(decode(NODE_2_DIES, Decoder.View.NOTHING))
        .contains("Token reissues: 3", "Departures: 1")
        .doesNotContain(" > ");
  }

  @Test
  void filtersTheFramesFromToAndAboutANode() {
    assertThat(
            decode(NODE_2_DIES, Decoder.View.LINE, 2).lines().filter(line -> line.contains(" > ")))
        .extracting(line -> Integer.parseInt(line.substring(0, 7).strip()))
        .containsExactly(1, 2, 4, 5, 6, 7, 8, 9);
  }

  @Test
  void doesNotTakeALostPacketForAReissue() {
    assertThat(findings(pcap(at(0, TOKEN, 1, 2), at(2, TOKEN, 3, 1))))
        .singleElement()
        .asString()
        .contains("a second token, or the capture lost a frame");
  }

  @Test
  void followsANodeThatIsPassedOverAndComesBack() {
    byte[] capture =
        pcap(
            at(0, TOKEN, 9, 1),
            at(1, TOKEN, 1, 2),
            at(2, TOKEN, 2, 1),
            at(3, REQUEST_TO_JOIN, 9, 255),
            at(4, TOKEN, 1, 2),
            at(5, TOKEN, 2, 9),
            at(6, TOKEN, 9, 1));

    assertThat(findings(capture))
        .containsExactly("node 9 has left: the token passes it over", "node 9 has joined");
  }

  @Test
  void findsARingThatStops() {
    assertThat(
            findings(
                pcap(
                    at(0, TOKEN, 1, 2),
                    at(1, TOKEN, 2, 1),
                    at(3500, TRIGGER, 2, 255),
                    at(7700, TRIGGER, 2, 255))))
        .containsExactly(
            "node 2 has left: it asks to join again",
            "there has been no token for 3.5 s",
            "node 1 has left: the ring stopped");
  }

  @Test
  void tellsARetryFromANewMessageARestartAndACopy() {
    byte[] capture =
        pcap(read(0, 7, 1), read(0.01, 7, 1), read(120, 7, 1), read(130, 7, 2), read(9000, 8, 2));

    assertThat(findings(capture))
        .containsExactly(
            "the same frame again, as when two interfaces capture it",
            "node 1 sent a message again: node 2 did not accept it");
    assertThat(decode(capture))
        .contains("word block read: seq 2, 3 at 0x04000063", "Message retries: 1");
  }

  @Test
  void showsAcksAndADevicesErrorCode() {
    ByteBuffer ack =
        frame(CYCLIC, 2, 1, "00010000" + "fded0002000100010000000700000005")
            .putInt(24, 0x0800_0000);
    ByteBuffer error = frame(WORD_READ + 200, 2, 1, "c059").put(37, (byte) 1);

    assertThat(decode(pcap(at(0, error), at(1, ack), at(2, frame(CYCLIC, 2, 1, "ffff")))))
        .contains(
            "read response: seq 0, error c0 59",
            "[ACK to node 1 for seq 5: buffer full]",
            "[2 bytes beside the data fit no known");
  }

  @Test
  void findsAMissingFragmentButNotAtTheStartOfTheCapture() {
    ByteBuffer first = frame(CYCLIC, 2, 1, "").putShort(56, (short) 0x0102);
    ByteBuffer second = frame(CYCLIC, 1, 2, "").putShort(56, (short) 0x0202);

    assertThat(findings(pcap(at(0, second), at(1, TOKEN, 1, 2), at(2, first), at(3, TOKEN, 2, 1))))
        .containsExactly("node 2's cyclic data is void: a fragment is missing or repeated");
  }

  @Test
  void findsADuplicateNumberAndAWrongPort() {
    Timed twin = at(1, REQUEST_TO_JOIN, 1, 255);
    twin.ip()[15] = 77;
    Timed astray = at(2, TOKEN, 2, 1);
    astray.ip()[23]++;

    assertThat(findings(pcap(at(0, TOKEN, 1, 2), twin, astray)))
        .containsExactly(
            "node 1 sends from both 127.0.250.1 and 127.0.250.77",
            "the frame from 127.0.250.2 does not belong on port 55001");
  }

  @Test
  void keepsTwoRingsApart() {
    Timed other = at(1, TOKEN, 1, 5);
    other.ip()[14]++;
    byte[] capture = pcap(at(0, TOKEN, 1, 2), other, at(2, TOKEN, 2, 1));

    assertThat(findings(capture)).isEmpty();
    assertThat(decode(capture)).contains("Ring 127.0.250.0/24", "Ring 127.0.251.0/24");
  }

  private static Timed read(double millis, int version, int sequence) {
    return at(
        millis,
        frame(WORD_READ, 1, 2, "")
            .putInt(16, version)
            .putInt(20, sequence)
            .putShort(30, (short) 3)
            .putInt(32, 0x04000063));
  }

  private static List<String> findings(byte[] capture) {
    return FINDING.matcher(decode(capture)).results().map(match -> match.group(1)).toList();
  }
}
