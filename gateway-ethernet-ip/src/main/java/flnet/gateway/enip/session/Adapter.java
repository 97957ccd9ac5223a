package flnet.gateway.enip.session;

import flnet.gateway.core.Internal;
import flnet.gateway.core.NodeClock;
import flnet.gateway.enip.connection.ConnectionLog;
import flnet.gateway.enip.connection.Connections;
import flnet.gateway.enip.connection.Opener;
import flnet.gateway.enip.connection.Peer;
import flnet.gateway.enip.connection.Port;
import flnet.gateway.enip.object.AssemblyObject;
import flnet.gateway.enip.object.IdentityObject;
import flnet.gateway.enip.object.LinkObject;
import flnet.gateway.enip.object.ManagerObject;
import flnet.gateway.enip.object.Router;
import flnet.gateway.enip.object.TcpIpObject;
import flnet.gateway.enip.settings.AdapterSettings;
import flnet.gateway.enip.window.Assemblies;
import flnet.gateway.enip.window.AuditTrail;
import flnet.gateway.enip.window.Ring;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The EtherNet/IP adapter as a state machine. Its driver gives it what the sockets receive, and
 * calls {@link #advance} at its {@link #deadlineNanos}. Any call, and any task that it gives to its
 * thread, may bring that time forward.
 */
@Internal
public final class Adapter {
  private final AdapterSettings settings;
  private final NodeClock clock;
  private final Assemblies assemblies;
  private final ConnectionLog log;
  private final Connections connections;
  private final Discovery discovery;
  private final Sessions sessions;
  private boolean stopped;

  /**
   * Makes an adapter with no session.
   *
   * @param rings gives the network of a name
   * @param thread runs a task later, on the thread that makes all other calls
   * @param disk runs the tasks that write the audit log
   */
  public Adapter(
      AdapterSettings settings,
      Function<String, Ring> rings,
      Port port,
      NodeClock clock,
      RandomGenerator random,
      Executor thread,
      Executor disk) {
    this.settings = settings;
    this.clock = clock;
    AuditTrail audit = new AuditTrail(disk, clock);
    assemblies = new Assemblies(settings.windows(), rings, clock, thread, audit);
    log = new ConnectionLog(clock);
    connections = new Connections(port, clock, log);
    Opener opener =
        new Opener(settings.identity(), assemblies, connections, port, log, random, clock);
    IdentityObject identity =
        new IdentityObject(
            settings,
            connections,
            audit,
            () -> thread.execute(() -> closeAll("A scanner reset the adapter")));
    TcpIpObject tcpIp = new TcpIpObject(settings, port, audit);
    Router router =
        new Router(
            identity,
            new AssemblyObject(assemblies),
            new ManagerObject(opener, connections, log),
            tcpIp,
            new LinkObject(port));
    discovery = new Discovery(settings, identity, port, random);
    sessions = new Sessions(router, connections, discovery, log, tcpIp::inactivitySeconds, clock);
  }

  /**
   * Takes a new TCP socket. If its address may not connect, it closes the socket and returns null.
   */
  public @Nullable Session accept(Peer peer) {
    if (!stopped && settings.admits(peer.address())) {
      return sessions.add(peer);
    }
    if (!stopped) {
      log.turnedAway(
          peer.address(), "It is not in ethernet-ip.scanners. Add it there if it may connect.");
    }
    peer.close();
    return null;
  }

  /** Takes a datagram that came to the port of encapsulation. */
  public void receiveRequest(InetSocketAddress from, ByteBuffer datagram, boolean broadcast) {
    discovery.receive(from, datagram, broadcast, clock.nanos());
  }

  /** Takes a datagram that came to the port of class 1 data. */
  public void receiveIo(InetAddress from, ByteBuffer datagram) {
    connections.consume(from, datagram);
  }

  public long deadlineNanos() {
    return Math.min(
        Math.min(connections.deadlineNanos(), sessions.deadlineNanos()),
        Math.min(discovery.deadlineNanos(), assemblies.deadlineNanos()));
  }

  /** Does what is due. */
  public void advance() {
    long now = clock.nanos();
    connections.advance(now);
    assemblies.advance(now);
    discovery.advance(now);
    sessions.advance(now);
  }

  /**
   * Ends all connections for good. The future completes when the ring has heard what that leaves of
   * the outputs, or cannot.
   */
  public CompletableFuture<Void> stop() {
    stopped = true;
    closeAll("The gateway is stopping");
    return assemblies.stop();
  }

  public AdapterStatus status() {
    return new AdapterStatus(
        sessions.registered(),
        connections.explicitCount(),
        connections.ioStatus(),
        assemblies.status(),
        log.refusals(),
        log.timeouts(),
        connections.packetsSent(),
        connections.packetsTaken(),
        connections.packetsIgnored(),
        log.problems());
  }

  private void closeAll(String why) {
    connections.closeAll(why);
    sessions.closeAll();
  }
}
