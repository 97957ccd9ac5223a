package flnet.gateway.core.transport;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.remoteio.SlaveDevice;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.ring.RingNode;
import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.SlaveType;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.Port;
import flnet.gateway.core.wire.TransactionCode;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * Runs a private ring of two nodes over loopback before the first real token, since a cold JVM
 * takes longer than a token watchdog to load and link the code of a turn. It uses the classes that
 * the real ring will, so that what the compiler learns still holds there.
 */
final class WarmUp implements AutoCloseable {
  private static final int TURNS = 100;
  private static final int MAX_MILLIS = 1000;
  private static final int STEP_MILLIS = 2;

  /** Forming a ring takes 4.2 s, which the clock skips in steps of this. */
  private static final int SKIP_MILLIS = 400;

  /**
   * The kinds of node that have been warmed up. Loaded code is shared by the whole process, so one
   * warm-up serves every network of a kind.
   */
  private static final Set<Kind> WARM = new HashSet<>();

  private record Kind(boolean epoll, boolean master) {}

  private final int number;
  private final int ownWord;
  private final RingNode node;
  private final RingLoop ring;
  private final boolean drives;
  private final Sockets sockets;

  private WarmUp(
      int number,
      boolean remoteIo,
      EventLoop loop,
      Platform platform,
      NodeClock clock,
      Consumer<String> warnings) {
    this.number = number;
    drives = remoteIo && number == 1;
    SlaveDevice slave =
        remoteIo && number == 2 ? new SlaveDevice(new SlaveType(16, 16), false) : null;
    NodeSettings settings =
        (slave != null ? slave.settings(number, "") : drives ? master() : plain(number))
            .ackLayout(number == 1 ? null : AckLayout.ASSUMED)
            .build();
    ownWord = settings.area2().end() - 1;
    Wire wire = new Wire();
    node = new RingNode(settings, slave, number, clock, wire, event -> true);
    ring =
        new RingLoop(
            loop, clock, node, wire, () -> {}, e -> warnings.accept("The warm-up failed: " + e));
    sockets = new Sockets(platform, Sources.ONLY_LOCALHOST, ring);
  }

  static synchronized void once(
      EventLoop loop, Platform platform, boolean master, Consumer<String> warnings) {
    if (!WARM.add(new Kind(platform.epoll(), master))) {
      return;
    }
    SystemClock clock = new SystemClock();
    try (WarmUp first = new WarmUp(1, master, loop, platform, clock, warnings);
        WarmUp second = new WarmUp(2, master, loop, platform, clock, warnings)) {
      first.sendTo(second);
      second.sendTo(first);
      long endNanos = System.nanoTime() + MAX_MILLIS * NodeClock.NANOS_PER_MILLI;
      while (System.nanoTime() - endNanos < 0
          && first.node.snapshot().log().get(LogCounter.TOKENS_SENT) < TURNS) {
        LockSupport.parkNanos(STEP_MILLIS * NodeClock.NANOS_PER_MILLI);
        if (first.node.snapshot().self().inRing()) {
          first.exercise();
          second.exercise();
        } else {
          first.ring.execute(() -> clock.skip(SKIP_MILLIS));
          second.ring.execute(() -> {});
        }
      }
    } catch (IOException e) {
      warnings.accept(
          "Could not warm up on loopback (" + e.getMessage() + "); the first token may be late");
    }
  }

  @Override
  public void close() {
    ring.disconnect("the warm-up is over");
    sockets.close();
  }

  /**
   * Connects this node to the other through free ports of 127.0.0.1, where nobody else hears them.
   */
  private void sendTo(WarmUp other) throws IOException {
    InetSocketAddress free =
        new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0);
    Map<Port, InetSocketAddress> destinations = new EnumMap<>(Port.class);
    for (Port port : Port.values()) {
      destinations.put(port, other.sockets.listen(port, free));
    }
    sockets.sendFrom(free, destinations);
    ring.connect(sockets.sender());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Only the work matters.
  private void exercise() {
    short value = (short) System.nanoTime();
    ring.execute(
        () -> {
          node.write(List.of(CyclicWrite.words(Area.TWO, ownWord, value)));
          if (drives) {
            node.commandSlave(2, value % 4 != 0);
          }
          node.send(3 - number, Message.request(TransactionCode.PARAMETER_READ), false);
        });
  }

  private static NodeSettings.Builder plain(int number) {
    return NodeSettings.builder(number)
        .area1(10 * number, 4)
        .area2(1000 * number, number == 1 ? 64 : 600);
  }

  /** Returns a master of the fixed slave 2, and of a flexible slave 3 that it solicits in vain. */
  private static NodeSettings.Builder master() {
    SlaveType type = new SlaveType(16, 16);
    Allocation fixed = Allocation.fixed(3, type);
    Allocation flexible =
        new Allocation(
            3, true, fixed.inputs(), fixed.inputStatus(), fixed.outputs(), fixed.outputStatus());
    return NodeSettings.builder(1)
        .area1(256, 12)
        .area2(1024, 1040)
        .slaves(
            List.of(
                new Slave("2", type, Allocation.fixed(2, type), Slave.Control.AUTO),
                new Slave("3", type, flexible, Slave.Control.AUTO)));
  }
}
