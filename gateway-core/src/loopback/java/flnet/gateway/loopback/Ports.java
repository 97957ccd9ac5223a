package flnet.gateway.loopback;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Hands out TCP ports. A port is claimed by holding the UDP port of the same number, which leaves
 * the TCP port free for the test. The system lets only one socket hold it, and ends the claim with
 * the JVM, however that ends.
 */
public final class Ports {
  /** The range lies below the ports that Linux and Windows give to whoever asks for any port. */
  private static final int FIRST = 20_000;

  private static final int COUNT = 12_000;

  /** The claims are kept here because the collector would close a socket that nothing refers to. */
  private static final List<DatagramSocket> CLAIMS = new ArrayList<>();

  /** A random start keeps a new JVM away from processes that a killed one has left running. */
  private static int next = ThreadLocalRandom.current().nextInt(COUNT);

  private Ports() {}

  /** Returns a free TCP port of loopback, which no other test gets while this JVM runs. */
  public static synchronized int claim() {
    for (int tried = 0; tried < COUNT; tried++) {
      next = (next + 1) % COUNT;
      if (tryClaim(FIRST + next)) {
        return FIRST + next;
      }
    }
    throw new IllegalStateException("All " + COUNT + " ports from " + FIRST + " are taken");
  }

  /** Claims this port, unless another test has claimed it or a program listens on it. */
  static synchronized boolean tryClaim(int port) {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try {
      // The claim comes first, so that the trial below never takes a port from its owner.
      CLAIMS.add(new DatagramSocket(port, loopback));
      new ServerSocket(port, 1, loopback).close();
      return true;
    } catch (BindException taken) {
      return false;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
