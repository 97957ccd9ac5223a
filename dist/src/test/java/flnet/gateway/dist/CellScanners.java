package flnet.gateway.dist;

import flnet.gateway.scanner.Cip;
import flnet.gateway.scanner.Hex;
import flnet.gateway.scanner.OpenRequest;
import flnet.gateway.scanner.Opened;
import flnet.gateway.scanner.Scanner;
import java.io.IOException;
import java.net.InetAddress;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * The three scanners of a {@link Cell}, as a program that connects again after each loss, as a PLC
 * does. Each has two class 3 connections and one of class 1: the owner's and the listener's are
 * multicast, and the reader's is unicast.
 *
 * <p>A scanner prints {@code ADDRESS flows O-TO-T-ID T-TO-O-ID GROUP} once the owner's setpoint has
 * come back from the press, and {@code ADDRESS lost WHY} when a connection fails. The program's
 * argument is that setpoint.
 */
final class CellScanners {
  static final List<String> ADDRESSES = List.of(Cell.OWNER, Cell.LISTENER, Cell.READER);

  /**
   * The procedures have timeouts of 4 intervals, which a busy machine would reach. This is 32 of
   * 100 ms.
   */
  static final Duration TIMEOUT = Duration.ofMillis(3200);

  private static final int MESSAGE_MILLIS = 250;
  private static final Duration LIFETIME = Duration.ofMinutes(15);

  private final long endNanos = System.nanoTime() + LIFETIME.toNanos();
  private final String address;
  private final int setpoint;

  private CellScanners(String address, int setpoint) {
    this.address = address;
    this.setpoint = setpoint;
  }

  public static void main(String[] arguments) {
    for (String address : ADDRESSES) {
      new Thread(new CellScanners(address, Integer.parseInt(arguments[0]))::run, address).start();
    }
  }

  private void run() {
    while (goesOn()) {
      try {
        connect(InetAddress.getByName(address), InetAddress.getByName(Cell.ADAPTER));
      } catch (IOException | IllegalStateException e) {
        System.out.println(address + " lost " + e);
      }
    }
  }

  private void connect(InetAddress own, InetAddress adapter) throws IOException {
    try (Scanner session = Scanner.connect(own, adapter)) {
      List<Opened> class3 = List.of(session.open(class3()), session.open(class3()));
      try (IoLink link = new IoLink(session, own, adapter, class1().multiplier(3))) {
        if (address.equals(Cell.OWNER)) {
          link.run(setpoint, 0);
        } else {
          link.sendHeartbeats();
        }
        keep(session, class3, link);
      }
    }
  }

  private void keep(Scanner session, List<Opened> class3, IoLink link) throws IOException {
    boolean flows = false;
    while (goesOn()) {
      session.request(class3.get(0), Cip.get(1, 1, 1)).value();
      session.request(class3.get(1), Cip.get(1, 1, 2)).value();
      session.request(Cip.get(1, 1, 3)).value();
      if (link.silence().compareTo(TIMEOUT) > 0) {
        throw new SocketTimeoutException("No input");
      }
      if (!flows
          && link.input()
              .filter(input -> input.word(0) == IoLink.ALL_WELL && input.word(2) == setpoint)
              .isPresent()) {
        flows = true;
        System.out.println(
            String.join(
                " ",
                address,
                "flows",
                Hex.u32(link.opened.toAdapterId()).replace(" ", ""),
                Hex.u32(link.opened.toScannerId()).replace(" ", ""),
                link.opened
                    .group()
                    .map(group -> group.getAddress().getHostAddress() + ":" + group.getPort())
                    .orElse("unicast")));
      }
    }
  }

  private OpenRequest class1() {
    return switch (address) {
      case Cell.OWNER -> OpenRequest.owner(0, Cell.OUTPUT_BYTES, Cell.INPUT_BYTES).multicast();
      case Cell.LISTENER -> OpenRequest.listenOnly(0, Cell.INPUT_BYTES).multicast();
      default -> OpenRequest.inputOnly(0, Cell.INPUT_BYTES);
    };
  }

  private static OpenRequest class3() {
    return OpenRequest.explicit().intervalMillis(MESSAGE_MILLIS).multiplier(2);
  }

  /**
   * Waits for one interval of the messages, and returns whether the program's time is not yet up.
   */
  private boolean goesOn() {
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(MESSAGE_MILLIS));
    return System.nanoTime() - endNanos < 0;
  }
}
