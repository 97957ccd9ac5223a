package flnet.gateway.enip.connection;

import flnet.gateway.core.Internal;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.log.RepeatLimit;
import flnet.gateway.enip.wire.RefusalException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * Tells the engineer what becomes of connections: in the log, as counts, and as the problems of the
 * last minute.
 */
@Internal
public final class ConnectionLog {
  private static final Logger LOG = LoggerFactory.getLogger(ConnectionLog.class);
  private static final long RECENT_NANOS = 60_000 * NodeClock.NANOS_PER_MILLI;
  private static final int MAX_PROBLEMS = 8;
  private static final int LINES_PER_MINUTE = 3;
  private static final int LINES_PER_MINUTE_IN_ALL = 200;

  private final NodeClock clock;
  private final RepeatLimit lines =
      new RepeatLimit(LINES_PER_MINUTE, Duration.ofMinutes(1), LINES_PER_MINUTE_IN_ALL);

  /** When each problem was last seen, the oldest first. */
  private final Map<String, Long> recent = new LinkedHashMap<>();

  private long refusals;
  private long timeouts;

  public ConnectionLog(NodeClock clock) {
    this.clock = clock;
  }

  /** Notes a socket or a session that was turned away. {@code why} gives the cause and the fix. */
  public void turnedAway(InetAddress scanner, String why) {
    refusals++;
    problem("Refused the scanner " + scanner.getHostAddress() + ". " + why);
  }

  public long refusals() {
    return refusals;
  }

  public long timeouts() {
    return timeouts;
  }

  public List<String> problems() {
    recent.values().removeIf(atNanos -> clock.nanos() - atNanos >= RECENT_NANOS);
    return List.copyOf(recent.keySet());
  }

  void refused(InetAddress scanner, RefusalException refusal) {
    refusals++;
    problem(
        "Refused a connection of "
            + scanner.getHostAddress()
            + " with status "
            + refusal.status().code()
            + ". "
            + refusal.getMessage());
  }

  void opened(IoConnection connection) {
    log(
        Level.INFO,
        describe(connection)
            + " is open, "
            + (connection.stream.isMulticast() ? "multicast" : "unicast")
            + " every "
            + connection.request.produced().intervalText()
            + ", with a timeout of "
            + connection.timeoutMillis()
            + " ms");
  }

  void closed(IoConnection connection, String why) {
    log(Level.INFO, describe(connection) + " has ended. " + why);
  }

  /**
   * A client that only reads now and then lets its class 3 connection lapse, so that is only
   * counted.
   */
  void timedOut(Connection connection) {
    timeouts++;
    if (connection instanceof IoConnection io) {
      problem(
          "The connection of "
              + io.peer.address().getHostAddress()
              + " to window "
              + io.window().name()
              + " timed out. Check the scanner, the cable, and that UDP port 2222 is open; or raise its timeout of "
              + io.timeoutMillis()
              + " ms.");
    }
  }

  private static String describe(IoConnection connection) {
    return "The "
        + connection.kind.label()
        + " connection of "
        + connection.peer.address().getHostAddress()
        + " to window "
        + connection.window().name();
  }

  private void problem(String text) {
    recent.remove(text);
    recent.put(text, clock.nanos());
    if (recent.size() > MAX_PROBLEMS) {
      recent.remove(recent.keySet().iterator().next());
    }
    log(Level.WARN, text);
  }

  private void log(Level level, String text) {
    RepeatLimit.Verdict verdict = lines.judge(text, clock.nanos());
    if (verdict.passes()) {
      LOG.atLevel(level)
          .log(
              "EtherNet/IP: {}{}",
              text,
              verdict.leftOut() == 0
                  ? ""
                  : " (" + verdict.leftOut() + " more like this were left out)");
    }
  }
}
