package flnet.gateway.opcua.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RefusedClientsTest {
  private final RefusedClients refused = new RefusedClients();

  @Test
  void countsARetryAndMovesItToTheTop() {
    refused.add("10.0.0.1", null, "a");
    refused.add("10.0.0.2", null, "a");
    refused.add("10.0.0.1", null, "a");

    assertThat(refused.newestFirst())
        .extracting(RefusedClients.Entry::address, RefusedClients.Entry::count)
        .containsExactly(tuple("10.0.0.1", 2L), tuple("10.0.0.2", 1L));
  }

  @Test
  void oneAddressCannotPushOutAnotherAndAllAreBounded() {
    refused.add("10.0.0.1", null, "first");
    IntStream.range(0, 100).forEach(i -> refused.add("10.0.0.2", null, "reason " + i));

    assertThat(refused.newestFirst())
        .hasSize(RefusedClients.MAX_OF_AN_ADDRESS + 1)
        .last()
        .returns("first", RefusedClients.Entry::reason);
    IntStream.range(0, 100).forEach(i -> refused.add("10.0.1." + i, null, "a"));
    assertThat(refused.newestFirst()).hasSize(RefusedClients.MAX_KEPT);
  }
}
