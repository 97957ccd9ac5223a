package flnet.gateway.enip.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.enip.bench.OnBench;
import flnet.gateway.scanner.Cip;
import flnet.gateway.scanner.CipReply;
import flnet.gateway.scanner.Hex;
import flnet.gateway.scanner.OpenRequest;
import flnet.gateway.scanner.Opened;
import java.util.Map;
import java.util.function.IntFunction;

/** Sends each request both unconnected and on a class 3 connection. */
abstract class OnObjects extends OnBench {
  static final int LAST_ATTRIBUTE = 99;
  private final Opened connection = scanner.open(OpenRequest.explicit());

  /** Returns the reply, which must be the same both ways and name the request's service. */
  final CipReply ask(String message) {
    CipReply reply = scanner.request(message);
    assertThat(scanner.request(connection, message)).isEqualTo(reply);
    assertThat(reply.service()).isEqualTo(Hex.bytes(message)[0] & 0x7F);
    return reply;
  }

  final void assertRefused(String message, String code) {
    CipReply reply = ask(message);
    assertThat(reply.code()).as(message).isEqualTo(code);
    assertThat(reply.data()).as(message).isEmpty();
  }

  /** Checks Get for the attributes 0 to 99. Those without a value must not exist. */
  final void assertAttributes(int classCode, int instance, Map<Integer, String> values) {
    for (int attribute = 0; attribute <= LAST_ATTRIBUTE; attribute++) {
      String get = Cip.get(classCode, instance, attribute);
      if (values.containsKey(attribute)) {
        assertThat(ask(get).value()).as(get).isEqualTo(values.get(attribute));
      } else {
        assertRefused(get, "14");
      }
    }
  }

  /** Sets the attributes 0 to 99 to what they read as, and expects the code of each. */
  final void assertSets(int classCode, int instance, IntFunction<String> code) {
    for (int attribute = 0; attribute <= LAST_ATTRIBUTE; attribute++) {
      String data = ask(Cip.get(classCode, instance, attribute)).data();
      assertRefused(Cip.set(classCode, instance, attribute, data), code.apply(attribute));
    }
  }
}
