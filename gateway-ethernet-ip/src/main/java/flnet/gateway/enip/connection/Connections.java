package flnet.gateway.enip.connection;

import flnet.gateway.core.Internal;
import flnet.gateway.core.NodeClock;
import flnet.gateway.enip.window.InputAssembly;
import flnet.gateway.enip.wire.IoPacket;
import flnet.gateway.enip.wire.RefusalException;
import flnet.gateway.enip.wire.Status;
import flnet.gateway.enip.wire.Triad;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The open connections. It feeds them, sends their inputs, and ends them. {@link Opener} adds to
 * them.
 */
@Internal
public final class Connections {
  private final Port port;
  private final NodeClock clock;
  private final ConnectionLog log;

  /** The connections by the id that their scanners send with. */
  private final Map<Integer, Connection> byId = new LinkedHashMap<>();

  private final Set<Production> streams = new LinkedHashSet<>();

  /**
   * Sockets whose connection has timed out. They stay open only while their scanner has another.
   */
  private final Set<Peer> lapsed = new HashSet<>();

  private long packetsSent;
  private long packetsTaken;
  private long packetsIgnored;

  public Connections(Port port, NodeClock clock, ConnectionLog log) {
    this.port = port;
    this.clock = clock;
    this.log = log;
  }

  /** Takes a datagram that came to the port of class 1 data. */
  public void consume(InetAddress from, ByteBuffer datagram) {
    IoPacket packet = IoPacket.read(datagram);
    if (packet != null
        && byId.get(packet.connectionId()) instanceof IoConnection connection
        && connection.consume(from, packet, clock.nanos())) {
      packetsTaken++;
    } else {
      packetsIgnored++;
    }
  }

  /**
   * Returns the class 3 connection that a socket has under an id, and feeds its watchdog; or null
   * if it has none.
   */
  public @Nullable ExplicitConnection use(Peer peer, int id) {
    return byId.get(id) instanceof ExplicitConnection connection
            && connection.peer.equals(peer)
            && connection.feed(clock.nanos())
        ? connection
        : null;
  }

  /** Carries out a Forward_Close, or throws a {@link RefusalException}. */
  public void close(Triad triad, InetAddress from) {
    Connection connection = named(triad);
    if (connection == null) {
      throw new RefusalException(Status.NOTHING_TO_CLOSE);
    }
    if (!connection.peer.address().equals(from)) {
      throw new RefusalException(Status.NOT_PERMITTED);
    }
    end(connection, "The scanner closed the connection");
  }

  /** Ends a closed socket's class 3 connections. Those of class 1 outlive it (4.5/7e, f). */
  public void socketClosed(Peer peer) {
    lapsed.remove(peer);
    byId.values().removeIf(each -> each instanceof ExplicitConnection && each.peer.equals(peer));
  }

  public void closeAll(String why) {
    List.copyOf(byId.values()).forEach(each -> end(each, why));
  }

  public long deadlineNanos() {
    long earliest = NodeClock.NEVER;
    for (Connection connection : byId.values()) {
      earliest = Math.min(earliest, connection.deadlineNanos());
    }
    for (Production stream : streams) {
      earliest = Math.min(earliest, stream.deadlineNanos());
    }
    return earliest;
  }

  /** Ends the connections that have timed out, and sends the inputs that are due. */
  public void advance(long nowNanos) {
    for (Connection expired = expired(nowNanos); expired != null; expired = expired(nowNanos)) {
      timeOut(expired);
    }
    for (Production stream : streams) {
      packetsSent += stream.advance(nowNanos, port) ? 1 : 0;
    }
  }

  public List<ConnectionStatus> ioStatus() {
    return io().map(IoConnection::status).toList();
  }

  public int explicitCount() {
    return byId.size() - (int) io().count();
  }

  public long packetsSent() {
    return packetsSent;
  }

  public long packetsTaken() {
    return packetsTaken;
  }

  public long packetsIgnored() {
    return packetsIgnored;
  }

  void add(Connection connection) {
    byId.put(connection.consumedId, connection);
    lapsed.remove(connection.peer);
    if (connection instanceof IoConnection io) {
      streams.add(io.stream);
      log.opened(io);
    }
  }

  @Nullable Connection named(Triad triad) {
    return byId.values().stream()
        .filter(each -> each.request.triad().equals(triad))
        .findFirst()
        .orElse(null);
  }

  boolean usesId(int id) {
    return byId.containsKey(id) || streams.stream().anyMatch(stream -> stream.id == id);
  }

  Stream<IoConnection> io() {
    return byId.values().stream()
        .filter(IoConnection.class::isInstance)
        .map(IoConnection.class::cast);
  }

  List<IoConnection> on(InputAssembly input) {
    return io().filter(each -> each.stream.input.equals(input)).toList();
  }

  /** Returns whether an input has a connection that others may listen to. */
  boolean hasController(InputAssembly input) {
    return on(input).stream().anyMatch(each -> each.kind != Kind.LISTEN_ONLY);
  }

  private @Nullable Connection expired(long nowNanos) {
    for (Connection connection : byId.values()) {
      if (connection.expire(nowNanos)) {
        return connection;
      }
    }
    return null;
  }

  private void timeOut(Connection connection) {
    log.timedOut(connection);
    end(connection, "The connection timed out");
    // The owner must stop getting the input too, or it would not notice (P12.5.5).
    if (connection instanceof IoConnection io && io.kind == Kind.EXCLUSIVE_OWNER) {
      on(io.stream.input).forEach(other -> end(other, "The window's owner timed out"));
    }
    InetAddress scanner = connection.peer.address();
    if (connection.peer.isOpen()) {
      lapsed.add(connection.peer);
    }
    if (byId.values().stream().noneMatch(each -> each.peer.address().equals(scanner))) {
      lapsed.stream().filter(peer -> peer.address().equals(scanner)).toList().forEach(Peer::close);
    }
  }

  private void end(Connection connection, String why) {
    if (byId.remove(connection.consumedId) == null || !(connection instanceof IoConnection ended)) {
      return;
    }
    log.closed(ended, why);
    if (ended.output != null) {
      ended.output.release(why);
    }
    if (io().noneMatch(other -> other.stream.equals(ended.stream))) {
      streams.remove(ended.stream);
    }
    if (!hasController(ended.stream.input)) {
      on(ended.stream.input).forEach(listener -> end(listener, "Nobody is left to listen to"));
    }
  }
}
