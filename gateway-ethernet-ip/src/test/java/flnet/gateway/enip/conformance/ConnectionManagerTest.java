package flnet.gateway.enip.conformance;

import static flnet.gateway.enip.bench.Cell.listenOnly;
import static flnet.gateway.enip.bench.Cell.owner;

import flnet.gateway.scanner.OpenRequest;
import java.util.Map;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;

/** PUB00166, 4.5, steps 2 and 3: the attributes of the Connection Manager object. */
class ConnectionManagerTest extends OnObjects {
  @Test
  @DisplayName("4.5/2 counts opens, closes, their refusals and timeouts in the attributes 1 to 8")
  void counters() {
    // With the fixture's own, this makes 32 class 3 connections.
    for (int i = 0; i < 31; i++) {
      scanner.open(OpenRequest.explicit().multiplier(7));
    }
    repeat(2, OpenRequest.explicit().toOpen() + "00 00");
    repeat(3, OpenRequest.explicit().toOpen());
    repeat(4, listenOnly().toOpen());
    repeat(5, owner().toClose() + "00 00");
    repeat(6, owner().toClose());
    scanner.link(scanner.open(owner())).send();
    bench.run(400);
    assertAttributes(
        6,
        1,
        Map.of(
            1, "2A 00", 2, "02 00", 3, "03 00", 4, "04 00", 5, "0B 00", 6, "05 00", 7, "06 00", 8,
            "01 00"));
  }

  @Test
  @DisplayName("4.5/2 has no attribute that can be set")
  void sets() {
    assertSets(6, 1, attribute -> "08");
  }

  @Test
  @DisplayName("4.5/3 answers a Set that names no attribute as not settable")
  void setWithoutAttribute() {
    assertRefused("10 02 20 06 24 01", "0E");
  }

  private void repeat(int times, String message) {
    for (int i = 0; i < times; i++) {
      scanner.request(message);
    }
  }
}
