package flnet.gateway.enip.connection;

import static flnet.gateway.enip.bench.Cell.OTHER_SUBNET;
import static flnet.gateway.enip.bench.Cell.inputOnly;
import static flnet.gateway.enip.bench.Link.assertFlow;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.transport.Subnet;
import flnet.gateway.enip.bench.Cell;
import flnet.gateway.enip.bench.Client;
import flnet.gateway.enip.bench.Link;
import flnet.gateway.enip.bench.OnBench;
import flnet.gateway.enip.settings.Window.Fallback;
import flnet.gateway.scanner.OpenRequest;
import java.net.InetSocketAddress;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MulticastGroupsTest extends OnBench {
  @ParameterizedTest
  @CsvSource({
    "192.168.1.1, 24, EFC00100",
    "192.168.1.10, 24, EFC00220",
    "192.168.1.254, 24, EFC020A0",
    "10.0.4.0, 16, EFC080E0",
    "10.0.4.1, 16, EFC00100",
    "192.168.1.130, 25, EFC00120"
  })
  void followFromTheHostPartOfTheAddress(String address, int prefixLength, String first) {
    assertThat(MulticastGroups.first(new Subnet(Cell.address(address), prefixLength)))
        .isEqualTo(Integer.parseUnsignedInt(first, 16));
  }

  @Test
  void eachWindowHasItsOwn() {
    Link press = scanner.keep(inputOnly().multicast());
    Link oven = scanner.keep(OpenRequest.inputOnly(31, 496).multicast());
    assertThat(press.opened.group())
        .contains(new InetSocketAddress(Cell.address("239.192.2.32"), 2222));
    assertThat(oven.opened.group())
        .contains(new InetSocketAddress(Cell.address("239.192.2.63"), 2222));
    assertFlow(1000, press, oven);
  }

  @Test
  void aStreamEndsWithItsLastConnectionAndTheNextMayHaveAnotherInterval() {
    Link first = scanner.keep(inputOnly().multicast());
    scanner.tryClose(first.opened.request());
    Link second = scanner.keep(inputOnly().multicast().intervalMillis(20));
    assertThat(second.opened.toScannerId()).isNotEqualTo(first.opened.toScannerId());
    first.assertSilent();
    assertFlow(1000, second);
  }

  @Test
  void anotherSubnetGetsOnlyUnicast() {
    start(Cell.settings(Set.of(), Cell.press(Fallback.ZERO, Fallback.ZERO)));
    Client far = bench.session(OTHER_SUBNET);
    assertThat(far.tryOpen(inputOnly().multicast())).isEqualTo("01 0813");
    assertFlow(1000, far.keep(inputOnly()));
  }
}
