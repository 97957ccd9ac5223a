package flnet.gateway.core.transport;

import flnet.gateway.core.Internal;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.Socket;
import java.net.SocketException;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Opens a socket on an address that this machine may not have yet: at boot an interface can come up
 * late, and Windows takes an address away while the cable is out. It tries each second, and reports
 * each problem once.
 */
@Internal
public final class AddressWait implements AutoCloseable {
  /** How an attempt ended, unless it threw an IOException with a message for the user. */
  public enum Outcome {
    /** The socket is open, and no more attempts are wanted. */
    DONE,
    /** Make the attempt again in a second, so that it can follow the address as it goes. */
    AGAIN,
    NO_ADDRESS
  }

  /** Opens the socket, or looks whether it can stay open. */
  @FunctionalInterface
  public interface Attempt {
    Outcome run() throws IOException;
  }

  private final InetAddress address;
  private final String key;
  private final Attempt attempt;
  private final Consumer<String> problems;
  private final Executor afterASecond;
  private String lastProblem = "";
  private boolean closed;

  /**
   * Tries nothing until {@link #start}.
   *
   * @param key the configuration key that names the address
   * @param thread makes the attempts after the first, which may block for a moment. Close this wait
   *     before that thread is shut down.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // An attempt reports its own failure.
  public static AddressWait on(
      ScheduledExecutorService thread,
      InetAddress address,
      String key,
      Attempt attempt,
      Consumer<String> problems) {
    return new AddressWait(
        address, key, attempt, problems, task -> thread.schedule(task, 1, TimeUnit.SECONDS));
  }

  AddressWait(
      InetAddress address,
      String key,
      Attempt attempt,
      Consumer<String> problems,
      Executor afterASecond) {
    this.address = address;
    this.key = key;
    this.attempt = attempt;
    this.problems = problems;
    this.afterASecond = afterASecond;
  }

  /** Whether a TCP server could listen on an address now, if its port were free. */
  public static boolean canListenOn(InetAddress address) {
    try (Socket probe = new Socket()) {
      probe.bind(new InetSocketAddress(address, 0));
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  /**
   * Makes the first attempt on the caller's thread.
   *
   * @throws IOException if that attempt does; the failures of later ones are only reported
   */
  public synchronized void start() throws IOException {
    if (!closed) {
      goOn(attempt.run());
    }
  }

  /** Waits for an attempt that is under way. None follows. */
  @Override
  public synchronized void close() {
    closed = true;
  }

  private synchronized void tryAgain() {
    try {
      if (!closed) {
        goOn(attempt.run());
      }
    } catch (IOException | RuntimeException e) {
      report(e instanceof IOException ? String.valueOf(e.getMessage()) : e + ".");
      afterASecond.execute(this::tryAgain);
    }
  }

  private void goOn(Outcome outcome) {
    if (outcome == Outcome.NO_ADDRESS) {
      report(
          "This machine does not have the address "
              + address.getHostAddress()
              + "; it has "
              + ownAddresses()
              + ". Correct "
              + key
              + ", or bring the interface up.");
    } else {
      lastProblem = "";
    }
    if (outcome != Outcome.DONE) {
      afterASecond.execute(this::tryAgain);
    }
  }

  private void report(String problem) {
    if (!problem.equals(lastProblem)) {
      problems.accept(problem + " Trying again every second.");
    }
    lastProblem = problem;
  }

  /** Lists this machine's addresses of the same family as the one that it lacks. */
  private String ownAddresses() {
    try {
      return NetworkInterface.networkInterfaces()
          .flatMap(each -> each.getInterfaceAddresses().stream())
          .filter(each -> address.getClass().isInstance(each.getAddress()))
          .map(each -> each.getAddress().getHostAddress() + "/" + each.getNetworkPrefixLength())
          .sorted()
          .collect(Collectors.joining(", "));
    } catch (SocketException e) {
      return "none";
    }
  }
}
