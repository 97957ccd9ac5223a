package flnet.gateway.core.transport;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.ring.LinkTiming;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the node's sockets open for as long as this machine has its address. */
final class Link {

  private static final Logger LOG = LoggerFactory.getLogger(Link.class);

  /**
   * The time between two counts of rejected packets. It is less than the 184 ms between the last
   * participation request and a ring's first token.
   */
  private static final int REJECTED_MILLIS = 150;

  private final NetworkSettings settings;
  private final Platform platform;
  private final RingLoop ring;
  private final Consumer<NetworkEvent> events;
  private final ScheduledExecutorService checks;
  private final AddressWait address;
  private final int firstVersion;
  private @Nullable RejectedPackets rejected;
  private @Nullable LinkTiming timing;
  private @Nullable Subnet subnet;
  private @Nullable Sockets sockets;

  private boolean closed;

  Link(
      NetworkSettings settings,
      Platform platform,
      RingLoop ring,
      int firstVersion,
      Consumer<NetworkEvent> events) {
    this.firstVersion = firstVersion;
    this.settings = settings;
    this.platform = platform;
    this.ring = ring;
    this.events = events;
    checks =
        Executors.newSingleThreadScheduledExecutor(
            new DefaultThreadFactory(settings.name() + "-link", true));
    address = AddressWait.on(checks, settings.address(), "the address", this::follow, this::report);
  }

  /** Fails if a port is taken. Later, that is only reported. */
  void start() throws IOException {
    address.start();
    if (Platform.LINUX && !settings.node().monitor() && !settings.address().isLoopbackAddress()) {
      checks.execute(this::countRejected);
    }
  }

  void close() {
    address.close();
    closeSockets();
  }

  private synchronized void closeSockets() {
    closed = true;
    checks.shutdown();
    disconnect("it is stopping");
    try {
      if (rejected != null) {
        rejected.close();
      }
    } catch (IOException e) {
      LOG.debug("Could not close {}", RejectedPackets.FILE, e);
    }
  }

  /** Runs again and again, unless this system does not give the count. */
  @SuppressWarnings("FutureReturnValueIgnored") // It ends with the executor.
  private synchronized void countRejected() {
    if (closed) {
      return;
    }
    try {
      rejected = rejected == null ? new RejectedPackets(RejectedPackets.FILE) : rejected;
      int count = rejected.takeCount();
      if (count > 0) {
        ring.tell(node -> node.packetsRejected(count));
      }
      checks.schedule(this::countRejected, REJECTED_MILLIS, TimeUnit.MILLISECONDS);
    } catch (IOException e) {
      LOG.debug("Could not read {}", RejectedPackets.FILE, e);
    }
  }

  /** The speed is known only while the cable is in, and may be another when it is put back. */
  private void followSpeed() {
    LinkTiming found = LinkSpeed.of(settings.address(), settings.node().linkMegabits(), platform);
    if (!found.equals(timing)) {
      timing = found;
      ring.tell(node -> node.setLink(found));
    }
  }

  private synchronized AddressWait.Outcome follow() throws IOException {

    Subnet found = Subnet.find(settings.address()).orElse(null);
    if (found != null && !settings.node().monitor()) {
      followSpeed();
    }
    if (found == null || !found.equals(subnet)) {
      disconnect("this machine's address on it is gone");
      if (found == null) {
        return AddressWait.Outcome.NO_ADDRESS;
      }
      connect(found);
    }
    return AddressWait.Outcome.AGAIN;
  }

  private void connect(Subnet found) throws IOException {
    if (found.hasBroadcast()) {
      sockets = Sockets.onRing(platform, found, !settings.node().monitor(), firstVersion, ring);
      ring.connect(sockets.sender());
    } else {
      report(
          "The address "
              + found.own().getHostAddress()
              + "/"
              + found.prefixLength()
              + " has no subnet to broadcast to. Give it the ring's mask, usually /24.");
    }
    subnet = found;
  }

  private void disconnect(String why) {
    if (sockets != null) {
      ring.disconnect(why);
      sockets.close();
    }
    sockets = null;
    subnet = null;
  }

  private void report(String problem) {
    events.accept(new NetworkEvent.Fault(NetworkEvent.Fault.Kind.NO_INTERFACE, problem));
  }
}
