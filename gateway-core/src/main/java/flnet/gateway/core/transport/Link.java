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

/**
 * Keeps the node's sockets open for as long as this machine has its address. At boot the interface
 * may come up late, and Windows takes the address away while the cable is out.
 */
final class Link {
  static final String STOPPING = "it is stopping";

  private static final Logger LOG = LoggerFactory.getLogger(Link.class);
  private static final int CHECK_MILLIS = 1000;

  /** A ring's first token comes at least 184 ms after the last participation request. */
  private static final int REJECTED_MILLIS = 150;

  private final NetworkSettings settings;
  private final Platform platform;
  private final RingLoop ring;
  private final Consumer<NetworkEvent> events;
  private final ScheduledExecutorService checks;
  private final int firstVersion;
  private @Nullable RejectedPackets rejected;
  private @Nullable LinkTiming timing;
  private @Nullable Subnet subnet;
  private @Nullable Sockets sockets;
  private String lastProblem = "";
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
  }

  /** Fails if a port is taken. Later, that is only reported. */
  @SuppressWarnings("FutureReturnValueIgnored") // It ends with the executor.
  synchronized void start() throws IOException {
    follow();
    checks.scheduleWithFixedDelay(this::check, CHECK_MILLIS, CHECK_MILLIS, TimeUnit.MILLISECONDS);
    if (Platform.LINUX && !settings.node().monitor() && !settings.address().isLoopbackAddress()) {
      checks.execute(this::countRejected);
    }
  }

  synchronized void close() {
    closed = true;
    checks.shutdown();
    disconnect(STOPPING);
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

  private synchronized void check() {
    try {
      if (!closed) {
        follow();
      }
    } catch (IOException e) {
      report(e.getMessage() + " Trying again every second.");
    }
  }

  private void follow() throws IOException {
    String address = settings.address().getHostAddress();
    Subnet found = Subnet.find(settings.address()).orElse(null);
    if (found != null && !settings.node().monitor()) {
      followSpeed();
    }
    if (found != null && found.equals(subnet)) {
      return;
    }
    disconnect("this machine's address on it is gone");
    if (found == null) {
      report(
          "This machine does not have the address "
              + address
              + "; it has "
              + Subnet.addressesText()
              + ". Correct the address, or bring the interface up. Trying again every second.");
    } else if (!found.hasBroadcast()) {
      report(
          "The address "
              + address
              + "/"
              + found.prefixLength()
              + " has no subnet to broadcast to. Give it the ring's mask, usually /24.");
    } else {
      sockets = Sockets.onRing(platform, found, !settings.node().monitor(), firstVersion, ring);
      subnet = found;
      lastProblem = "";
      ring.connect(sockets.sender());
    }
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
    if (!problem.equals(lastProblem)) {
      events.accept(new NetworkEvent.Fault(NetworkEvent.Fault.Kind.NO_INTERFACE, problem));
    }
    lastProblem = problem;
  }
}
