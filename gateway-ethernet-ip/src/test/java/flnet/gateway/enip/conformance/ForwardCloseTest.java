package flnet.gateway.enip.conformance;

import static flnet.gateway.enip.bench.Cell.FIRST;
import static flnet.gateway.enip.bench.Cell.SECOND;
import static flnet.gateway.enip.bench.Cell.owner;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.enip.bench.Cell;
import flnet.gateway.enip.bench.OnBench;
import flnet.gateway.scanner.Hex;
import flnet.gateway.scanner.OpenRequest;
import flnet.gateway.scanner.PacketItem;
import java.net.InetAddress;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** PUB00166, 4.5/6.1, for class 1 and for class 3. The cases c to g are those of 4.2/5. */
@ParameterizedClass(name = "class {0}")
@ValueSource(ints = {1, 3})
class ForwardCloseTest extends OnBench {
  /** Where a Forward_Close has the size of its connection path, which begins two bytes later. */
  private static final int PATH_SIZE = 16;

  private final OpenRequest request;
  private final PacketItem[] items;

  ForwardCloseTest(int transportClass) {
    request = transportClass == 1 ? owner() : OpenRequest.explicit();
    InetAddress invalid = Cell.address("255.1.2.3");
    items =
        transportClass == 1
            ? new PacketItem[] {
              PacketItem.socketAddress(0x8000, invalid, 2222),
              PacketItem.socketAddress(0x8001, invalid, 2222)
            }
            : new PacketItem[0];
  }

  @Test
  @DisplayName("4.5/6.1a closes a connection, whose request may have had invalid socket addresses")
  void closes() {
    scanner.open(request, items);
    bench.run(100);
    assertThat(scanner.exchange(scanner.unconnected(request.toClose())).items().get(1).body())
        .isEqualTo("CE 00 00 00 " + request.triad() + " 00 00");
    assertThat(openConnections()).isZero();
    assertThat(bench.inputs).noneMatch(sent -> !sent.to().getAddress().equals(FIRST));
  }

  @Test
  @DisplayName("4.5/6.1b refuses to close a connection that is not open")
  void notOpen() {
    assertThat(scanner.tryClose(request)).isEqualTo("01 0107");
  }

  @ParameterizedTest(name = "4.5/6.1{0} refuses a path size that is off by {1}")
  @CsvSource({"h, -1, 15", "i, 1, 13"})
  void wrongPathSize(String letter, int change, String code) {
    scanner.open(request, items);
    byte[] close = Hex.bytes(request.toClose());
    close[PATH_SIZE] = (byte) (close[PATH_SIZE] + change);
    assertThat(scanner.request(Hex.of(close)).code()).isEqualTo(code);
    assertThat(openConnections()).isOne();
  }

  @ParameterizedTest(name = "4.5/6.1{0} closes by the triad, though byte {1} of the path is wrong")
  @CsvSource({"j, 0", "k, 1", "l, 3", "m, 2"})
  void wrongPath(String letter, int offset) {
    scanner.open(request, items);
    byte[] close = Hex.bytes(request.toClose());
    close[PATH_SIZE + 2 + offset] = (byte) 0xFF;
    assertThat(scanner.request(Hex.of(close)).code()).isEqualTo("00");
    assertThat(openConnections()).isZero();
  }

  @Test
  @DisplayName("4.5/6.1n refuses a close from another address")
  void otherAddress() {
    scanner.open(request, items);
    assertThat(bench.session(SECOND).tryClose(request)).isEqualTo("0F");
    assertThat(scanner.tryClose(request)).isEqualTo("00");
  }

  private int openConnections() {
    return bench.status().connections().size() + bench.status().messageConnections();
  }
}
