package flnet.gateway.core.conformance;

import static flnet.gateway.core.conformance.Parameters.node;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.message.OptionalService;

/** The two nodes of every message test, V2-037 to V2-075. */
abstract class OnMessageRing {
  static final int SUBJECT = 1;
  static final int TESTER = 85;
  static final int EVERYONE = 255;

  /** Longer than a message and all its retries take. */
  static final int QUIET_MILLIS = 2000;

  final Bench bench = new Bench();
  Subject subject;
  Tester tester;

  /** The frames since the ring became stable. */
  Trace trace;

  static Parameters subjectNode() {
    return node(SUBJECT).frameInterval(10).area1(0, 4).area2(0, 64);
  }

  static Parameters testerNode() {
    return node(TESTER).frameInterval(10).area1(4, 4).area2(64, 64);
  }

  void start(OptionalService... services) {
    start(subjectNode(), services);
  }

  void start(Parameters parameters, OptionalService... services) {
    subject = bench.startSubject(parameters, services);
    tester = bench.start(testerNode());
    bench.settle();
    trace = bench.record();
  }

  Packet request(int code) {
    return tester.send(SUBJECT, code, Data.NONE);
  }

  /** The response to a queued request, which must also have been acknowledged. */
  Packet responseTo(Packet request, int responseCode) {
    Packet response = bench.next(packet -> packet.fromSubject && packet.port == 55001);
    bench.next(Packet.sent(Packet.TOKEN));
    assertMessage(response, TESTER, responseCode);
    assertThat(trace.acks()).contains(Packet.Acknowledgement.of(request, 1));
    return response;
  }

  static void assertMessage(Packet message, int to, int code) {
    assertThat(message.code()).isEqualTo(code);
    assertThat(message.get(Field.SA)).isEqualTo(0x0001_0000 + SUBJECT);
    assertThat(message.get(Field.DA)).isEqualTo(0x0001_0000 + to);
    assertThat(message.get(Field.TFL)).isEqualTo(message.bytes.length);
    assertThat(message.get(Field.BSIZE)).isEqualTo(message.bytes.length);
  }
}
