package flnet.gateway.dist;

import flnet.gateway.scanner.Encapsulation;
import flnet.gateway.scanner.UdpPort;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;

/**
 * A program that sends ListIdentity from a {@link Cell}'s reader to each address that it is given,
 * and prints a line for each answer.
 */
final class CellBrowser {
  private CellBrowser() {}

  public static void main(String[] addresses) throws IOException {
    for (String address : addresses) {
      try (UdpPort port = UdpPort.bind(InetAddress.getByName(Cell.READER), 0)) {
        System.out.println(
            port.listIdentity(InetAddress.getByName(address), Duration.ofSeconds(20))
                .map(Encapsulation::data)
                .orElse("No answer to " + address));
      }
    }
  }
}
