package flnet.gateway.app.web.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HostCheckTest {
  private final HostCheck hosts = new HostCheck(List.of("Line1-PC"));

  @ParameterizedTest
  @ValueSource(
      strings = {"localhost", "LOCALHOST.:9000", "127.0.0.1:8080", "[::1]:8080", "line1-pc:80"})
  void servesAddressesAndItsOwnNames(String host) {
    assertThat(hosts.allows(host)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        ":8080",
        "other.invalid",
        "localhost.other.invalid",
        "127.0.0.1.other.invalid",
        "other.invalid@localhost",
        "localhost:80:80",
        "localhost:x",
        "[localhost]",
        "line1-pc.other.invalid"
      })
  void refusesEveryOtherName(String host) {
    assertThat(hosts.allows(host)).isFalse();
  }
}
