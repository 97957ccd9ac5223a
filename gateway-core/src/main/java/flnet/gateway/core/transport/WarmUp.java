package flnet.gateway.core.transport;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.ring.RingNode;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.Port;
import flnet.gateway.core.wire.TransactionCode;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a private ring of two nodes over loopback before the first real token, since a cold JVM
 * takes longer than a token watchdog to load and link the code of a turn. Its clock jumps over the
 * waits, and stands still otherwise, so that no slow step looks like a timeout.
 */
final class WarmUp implements ReceiveSocket.Receiver, NodeClock {
  private static final Logger LOG = LoggerFactory.getLogger(WarmUp.class);
  private static final int TURNS = 6000;
  private static final int MAX_MILLIS = 1000;

  /** The code is the process's, so one warm-up serves every network on a transport. */
  private static final Set<Boolean> WARM = new HashSet<>();

  private final Wire wire = new Wire();
  private final Frame frame = new Frame();
  private final List<RingNode> nodes = List.of(node(1), node(2));
  private final CompletableFuture<Void> done = new CompletableFuture<>();
  private long nanos;
  private int turns;

  static synchronized void once(EventLoop loop, Platform platform) {
    if (!WARM.add(platform.epoll())) {
      return;
    }
    WarmUp warmUp = new WarmUp();
    try (Sockets sockets = Sockets.toItself(loop, platform, warmUp)) {
      loop.execute(() -> warmUp.start(loop, sockets));
      warmUp.done.completeOnTimeout(null, MAX_MILLIS, TimeUnit.MILLISECONDS).join();
    } catch (IOException e) {
      LOG.warn("Could not warm up on loopback ({}); the first token may be late", e.getMessage());
    }
  }

  @Override
  public long nanos() {
    return nanos;
  }

  @Override
  public long epochMillis() {
    return System.currentTimeMillis();
  }

  @Override
  public void datagram(Port port, InetAddress source, ByteBuffer bytes) {
    if (frame.wrap(bytes).hasHeader()) {
      turns += frame.code() == TransactionCode.TOKEN ? 1 : 0;
      nodes.get(frame.sender() == 1 ? 1 : 0).receive(port, bytes);
    }
  }

  @Override
  public void batchEnded(Port port, boolean emptied) {
    if (turns >= TURNS) {
      done.complete(null);
    }
    if (port == Port.CYCLIC && !done.isDone()) {
      nanos += 20_000;
      nodes.forEach(this::exercise);
    }
  }

  private void start(EventLoop loop, Sockets sockets) {
    wire.connect(sockets.sender());
    nodes.forEach(RingNode::start);
    waitForRing(loop);
  }

  /** Each step is a task of its own, so that the sockets are read in between. */
  @SuppressWarnings("FutureReturnValueIgnored") // The caller's timeout covers a failure.
  private void waitForRing(EventLoop loop) {
    if (turns == 0 && !done.isDone()) {
      nanos = nodes.stream().mapToLong(RingNode::deadlineNanos).min().orElseThrow();
      nodes.forEach(node -> node.advance(nanos));
      loop.schedule(() -> waitForRing(loop), 0, TimeUnit.NANOSECONDS);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Only the work matters.
  private void exercise(RingNode node) {
    int number = nodes.indexOf(node) + 1;
    if (node.holdsToken() && turns % 8 < 2) {
      node.write(List.of(CyclicWrite.words(Area.TWO, 1000 * number, (short) turns)));
    }
    if (node.holdsToken() && turns % 32 < 2) {
      node.send(3 - number, Message.request(TransactionCode.PARAMETER_READ), false);
    }
    node.advance(nanos);
    node.deadlineNanos();
  }

  private RingNode node(int number) {
    NodeSettings settings =
        NodeSettings.builder(number)
            .area1(10 * number, 4)
            .area2(1000 * number, number == 1 ? 64 : 600)
            .tokenWatchdogMillis(200)
            .ackLayout(number == 1 ? null : AckLayout.ASSUMED)
            .build();
    return new RingNode(settings, null, number, this, wire, event -> true);
  }
}
