package flnet.gateway.app.control;

import flnet.gateway.core.Internal;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * How the EtherNet/IP adapter and its scanners are. {@code status --json} prints it, so the names
 * of its components are promised. The counts are since the gateway's start.
 *
 * @param messageConnections how many class 3 connections are open
 * @param refusals how many sockets, sessions and connections were refused
 * @param packetsIgnored how many class 1 packets were malformed, old, or of no connection
 * @param problems what an engineer should look at, with the cause and the fix
 */
@Internal
public record ScannerStatus(
    String address,
    boolean listening,
    int sessions,
    int messageConnections,
    List<Window> windows,
    long refusals,
    long timeouts,
    long packetsSent,
    long packetsTaken,
    long packetsIgnored,
    List<String> problems) {
  /** The values of {@link Connection#kind}. */
  public static final List<String> KINDS = List.of("exclusive-owner", "input-only", "listen-only");

  /**
   * One window, with its class 1 connections, the oldest first.
   *
   * @param inputGood bit 1 of the input's status word
   * @param outputSent bit 2 of that word
   */
  public record Window(
      String name,
      String network,
      Assembly input,
      @Nullable Assembly output,
      boolean inputGood,
      boolean outputSent,
      List<Connection> connections) {
    /** Returns whether an owner in run drives the output, and that reaches the ring. */
    public boolean isDriven() {
      return outputSent
          && connections.stream()
              .anyMatch(each -> each.kind().equals(KINDS.get(0)) && each.state().equals("run"));
    }
  }

  /** An assembly as a scanner's software asks for it. */
  public record Assembly(int number, int sizeBytes) {}

  /**
   * One class 1 connection.
   *
   * @param state {@code waiting} until the scanner's first packet, and then {@code run} or {@code
   *     idle}
   */
  public record Connection(
      String scanner,
      String kind,
      double intervalMillis,
      long timeoutMillis,
      boolean multicast,
      String state) {}

  /** Returns this status with its problems translated. */
  public ScannerStatus said(UnaryOperator<String> say) {
    return new ScannerStatus(
        address,
        listening,
        sessions,
        messageConnections,
        windows,
        refusals,
        timeouts,
        packetsSent,
        packetsTaken,
        packetsIgnored,
        problems.stream().map(say).toList());
  }
}
