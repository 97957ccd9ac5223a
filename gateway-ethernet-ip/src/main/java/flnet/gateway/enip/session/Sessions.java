package flnet.gateway.enip.session;

import flnet.gateway.core.NodeClock;
import flnet.gateway.enip.connection.ConnectionLog;
import flnet.gateway.enip.connection.Connections;
import flnet.gateway.enip.connection.Peer;
import flnet.gateway.enip.object.Router;
import flnet.gateway.enip.settings.Limits;
import java.net.InetAddress;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;

/** The open TCP sockets, and the bounds on how many there are and how long they may be silent. */
final class Sessions {
  /**
   * The most sockets with no session. One more closes the oldest, so silent sockets cannot keep a
   * scanner out.
   */
  private static final int MAX_UNREGISTERED = 16;

  final Router router;
  final Connections connections;
  final Discovery discovery;
  final NodeClock clock;

  private final ConnectionLog log;
  private final IntSupplier inactivitySeconds;
  private final Set<Session> open = new LinkedHashSet<>();
  private int lastHandle;

  Sessions(
      Router router,
      Connections connections,
      Discovery discovery,
      ConnectionLog log,
      IntSupplier inactivitySeconds,
      NodeClock clock) {
    this.router = router;
    this.connections = connections;
    this.discovery = discovery;
    this.log = log;
    this.inactivitySeconds = inactivitySeconds;
    this.clock = clock;
  }

  Session add(Peer peer) {
    if (open.size() - registered() >= MAX_UNREGISTERED) {
      open.stream().filter(each -> !each.isRegistered()).findFirst().ifPresent(this::close);
    }
    Session session = new Session(peer, this);
    open.add(session);
    return session;
  }

  void remove(Session session) {
    open.remove(session);
    connections.socketClosed(session.peer);
  }

  int registered() {
    return (int) open.stream().filter(Session::isRegistered).count();
  }

  /** Returns whether there is room for one more session, and tells the engineer if not. */
  boolean admitsSession(InetAddress scanner) {
    boolean room = registered() < Limits.MAX_SESSIONS;
    if (!room) {
      log.turnedAway(
          scanner,
          "The adapter has its "
              + Limits.MAX_SESSIONS
              + " sessions already. Close some, or list those that may connect in ethernet-ip.scanners.");
    }
    return room;
  }

  /** A handle holds only on its own socket, so it need be no secret. */
  int newHandle() {
    lastHandle = lastHandle == -1 ? 1 : lastHandle + 1;
    return lastHandle;
  }

  void closeAll() {
    List.copyOf(open).forEach(this::close);
  }

  long deadlineNanos() {
    long earliest = NodeClock.NEVER;
    for (Session session : open) {
      earliest = Math.min(earliest, deadlineNanos(session));
    }
    return earliest;
  }

  void advance(long nowNanos) {
    if (deadlineNanos() <= nowNanos) {
      open.stream().filter(each -> deadlineNanos(each) <= nowNanos).toList().forEach(this::close);
    }
  }

  private long deadlineNanos(Session session) {
    int seconds = inactivitySeconds.getAsInt();
    return seconds == 0
        ? NodeClock.NEVER
        : session.heardAtNanos() + TimeUnit.SECONDS.toNanos(seconds);
  }

  private void close(Session session) {
    remove(session);
    session.peer.close();
  }
}
