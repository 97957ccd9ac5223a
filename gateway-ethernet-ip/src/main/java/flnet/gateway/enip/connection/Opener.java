package flnet.gateway.enip.connection;

import flnet.gateway.core.Internal;
import flnet.gateway.core.NodeClock;
import flnet.gateway.enip.settings.Identity;
import flnet.gateway.enip.settings.Limits;
import flnet.gateway.enip.window.Assemblies;
import flnet.gateway.enip.window.InputAssembly;
import flnet.gateway.enip.window.OutputAssembly;
import flnet.gateway.enip.wire.Bytes;
import flnet.gateway.enip.wire.ForwardOpen;
import flnet.gateway.enip.wire.RefusalException;
import flnet.gateway.enip.wire.Reply;
import flnet.gateway.enip.wire.Request;
import flnet.gateway.enip.wire.Status;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.random.RandomGenerator;

/** Opens the connections that scanners ask for, if they fit beside those that are open. */
@Internal
public final class Opener {
  /**
   * In a refusal, these two bytes say that any consumed interval will do, and that the produced one
   * is required.
   */
  private static final int ONLY_PRODUCED_INTERVAL_IS_FIXED = 0x0400;

  private final Identity identity;
  private final Assemblies assemblies;
  private final Connections connections;
  private final Port port;
  private final ConnectionLog log;
  private final RandomGenerator random;
  private final NodeClock clock;

  /**
   * Makes an opener. Its ids come from {@code random}, so that they differ after a restart
   * (4.5/6.3.4).
   */
  public Opener(
      Identity identity,
      Assemblies assemblies,
      Connections connections,
      Port port,
      ConnectionLog log,
      RandomGenerator random,
      NodeClock clock) {
    this.identity = identity;
    this.assemblies = assemblies;
    this.connections = connections;
    this.port = port;
    this.log = log;
    this.random = random;
    this.clock = clock;
  }

  /**
   * Carries out a Forward_Open, or logs and throws a {@link RefusalException}.
   *
   * @param udpPort where the scanner wants unicast inputs
   */
  public Reply open(Request request, Peer peer, int udpPort) {
    OutputAssembly wanted = null;
    try {
      ForwardOpen open = ForwardOpen.read(request);
      wanted = IoTarget.outputOf(open.path(), assemblies);
      OpenRules.checkTransport(open, identity);
      OpenRules.require(
          connections.named(open.triad()) == null,
          Status.TRIAD_IN_USE,
          "That connection is open already. The scanner can open it again once it has timed out.");
      return open.transportClass() == OpenRules.IO_CLASS
          ? openIo(open, peer, udpPort)
          : openExplicit(open, peer);
    } catch (RefusalException e) {
      log.refused(peer.address(), e);
      if (wanted != null) {
        wanted.refusedOwner(peer.address(), e);
      }
      throw e;
    }
  }

  private Reply openExplicit(ForwardOpen open, Peer peer) {
    OpenRules.checkExplicit(open);
    requireRoom(connections.explicitCount(), Limits.MAX_EXPLICIT_CONNECTIONS);
    int id = newId();
    connections.add(new ExplicitConnection(open, id, peer, clock.nanos()));
    return open.granted(id, open.producedId(), null);
  }

  private Reply openIo(ForwardOpen open, Peer peer, int udpPort) {
    IoTarget target = IoTarget.of(open, assemblies, peer.address());
    InputAssembly input = target.input();
    OpenRules.require(
        target.kind() != Kind.LISTEN_ONLY || connections.hasController(input),
        Status.NOBODY_TO_LISTEN_TO,
        "A listen only connection needs another connection to its window. Open that first, or choose input only.");
    Production stream =
        open.produced().type() == ForwardOpen.Type.MULTICAST
            ? multicast(open, input, peer.address())
            : new Production(
                input,
                open.producedId(),
                new InetSocketAddress(peer.address(), udpPort),
                open.produced(),
                clock.nanos());
    requireRoom((int) connections.io().count(), Limits.MAX_IO_CONNECTIONS);
    // This is the last step that can refuse, so an output never has an owner with no connection.
    if (target.output() != null) {
      target.output().own(peer.address());
    }
    int id = newId();
    connections.add(new IoConnection(open, id, peer, target, stream, clock.nanos()));
    return open.granted(id, stream.id, stream.isMulticast() ? stream.to.getAddress() : null);
  }

  /**
   * Returns the window's multicast stream if the request matches it (4.5/6.3.5), or a new one if it
   * has none.
   */
  private Production multicast(ForwardOpen open, InputAssembly input, InetAddress scanner) {
    OpenRules.require(
        port.subnet().contains(scanner),
        Status.MULTICAST_OFF_SUBNET,
        "Multicast does not reach another subnet. Choose point to point.");
    Production stream =
        connections.on(input).stream()
            .map(each -> each.stream)
            .filter(Production::isMulticast)
            .findFirst()
            .orElse(null);
    if (stream == null) {
      InetAddress group = MulticastGroups.of(port.subnet(), input.window());
      return new Production(
          input,
          newId(),
          new InetSocketAddress(group, Limits.IO_PORT),
          open.produced(),
          clock.nanos());
    }
    String why =
        "All multicast connections to a window must have one RPI and one priority. Match them, or choose point to point.";
    if (open.produced().intervalMicros() != stream.parameters.intervalMicros()) {
      throw new RefusalException(
          Status.OTHER_MULTICAST_INTERVAL,
          why,
          new Bytes()
              .u16(ONLY_PRODUCED_INTERVAL_IS_FIXED)
              .u32((int) open.consumed().intervalMicros())
              .u32((int) stream.parameters.intervalMicros()));
    }
    OpenRules.require(
        open.produced().priority() == stream.parameters.priority(),
        Status.OTHER_MULTICAST_PRIORITY,
        why);
    return stream;
  }

  private static void requireRoom(int open, int limit) {
    OpenRules.require(
        open < limit,
        Status.NO_ROOM,
        "The adapter has its " + limit + " connections of that class already. Close some.");
  }

  private int newId() {
    int id = 0;
    while (id == 0 || connections.usesId(id)) {
      id = random.nextInt();
    }
    return id;
  }
}
