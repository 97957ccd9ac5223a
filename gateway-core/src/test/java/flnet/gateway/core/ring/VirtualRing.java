package flnet.gateway.core.ring;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.message.Device;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.Port;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Nodes on a virtual wire, in virtual time. One thread runs them all, and a run is repeatable. */
public final class VirtualRing implements NodeClock {
  /** The time of day at which every run starts. */
  public static final long EPOCH_MILLIS = 1_700_000_000_000L;

  /** More steps than this at one instant mean that a node's deadline never moves on. */
  private static final int MAX_STEPS_AN_INSTANT = 1000;

  /** A datagram on the wire. {@code from} is null if a test injected it. */
  public record Sent(@Nullable VirtualNode from, Port port, ByteBuffer bytes, long atNanos) {
    public Frame frame() {
      return new Frame().wrap(bytes);
    }
  }

  /** For each copy of a datagram that reaches a node, how much later than usual it does. */
  public record Fate(List<Long> delaysNanos) {
    public static final Fate DELIVER = new Fate(List.of(0L));
    public static final Fate DROP = new Fate(List.of());

    public static Fate delay(double millis) {
      return new Fate(List.of(toNanos(millis)));
    }

    /** Arrives as usual, and again later. */
    public static Fate duplicate(double millis) {
      return new Fate(List.of(0L, toNanos(millis)));
    }
  }

  /** Decides what becomes of each datagram on its way to each node. */
  @FunctionalInterface
  public interface Cable {
    Cable PERFECT = (sent, to) -> Fate.DELIVER;

    Fate carry(Sent sent, VirtualNode to);
  }

  private record Task(long atNanos, long order, Runnable action) implements Comparable<Task> {
    @Override
    public int compareTo(Task other) {
      return atNanos == other.atNanos
          ? Long.compare(order, other.order)
          : Long.compare(atNanos, other.atNanos);
    }
  }

  private final List<VirtualNode> nodes = new ArrayList<>();
  private final List<Consumer<Sent>> taps = new ArrayList<>();
  private final PriorityQueue<Task> tasks = new PriorityQueue<>();
  private final long latencyNanos;
  private Cable cable = Cable.PERFECT;
  private int megabits;
  private long nowNanos;
  private long tasksMade;
  private int starts;
  private int stepsThisInstant;

  /** A wire on which a frame takes half a millisecond. */
  public VirtualRing() {
    this(0.5);
  }

  public VirtualRing(double latencyMillis) {
    latencyNanos = toNanos(latencyMillis);
  }

  @Override
  public long nanos() {
    return nowNanos;
  }

  @Override
  public long epochMillis() {
    return EPOCH_MILLIS + millis();
  }

  /** Since the start of the run. */
  public long millis() {
    return nowNanos / NANOS_PER_MILLI;
  }

  /** Adds a node and starts it. Its block services reach common memory. */
  public VirtualNode add(NodeSettings settings) {
    return add(settings, null);
  }

  public VirtualNode add(NodeSettings settings, @Nullable Device device) {
    VirtualNode node = new VirtualNode(this, settings, device);
    nodes.add(node);
    node.restart();
    return node;
  }

  public List<VirtualNode> nodes() {
    return Collections.unmodifiableList(nodes);
  }

  public void setCable(Cable newCable) {
    cable = newCable;
  }

  /**
   * Makes each node's frames take their time on the wire, one after another; at first they take
   * none.
   */
  public void setMegabits(int megabitsPerSecond) {
    megabits = megabitsPerSecond;
  }

  /** Shows each datagram once, as it is sent, whatever becomes of it. */
  public void tap(Consumer<Sent> tap) {
    taps.add(tap);
  }

  /** Broadcasts a datagram from a device that is none of the nodes. */
  public void inject(Port port, ByteBuffer datagram) {
    broadcast(new Sent(null, port, copy(datagram), nowNanos));
  }

  public void after(double millis, Runnable action) {
    schedule(toNanos(millis), action);
  }

  public void run(double millis) {
    reaches(() -> false, millis);
  }

  /** Runs until the condition holds, and fails if it does not in time. */
  public void runUntil(BooleanSupplier condition, double maxMillis) {
    if (!reaches(condition, maxMillis)) {
      throw new AssertionError("The condition did not come about within " + maxMillis + " ms");
    }
  }

  /** Runs until the future is done, and gives it back. */
  public <T> CompletableFuture<T> finish(CompletableFuture<T> future) {
    runUntil(future::isDone, 60_000);
    return future;
  }

  /** Runs until {@link #isWhole}, and then for long enough that names have been exchanged. */
  public void form() {
    for (int i = 0; i < 3000 && !isWhole(); i++) {
      run(10);
    }
    runUntil(this::isWhole, 0);
    run(500);
  }

  /** Whether every node that is switched on hears the ring, and counts all members in it. */
  public boolean isWhole() {
    List<VirtualNode> on = nodes.stream().filter(VirtualNode::isOn).toList();
    long members = on.stream().filter(node -> !node.settings().monitor()).count();
    return on.stream()
        .map(VirtualNode::snapshot)
        .allMatch(view -> view.self().ringHeard() && view.ring().nodeCount() == members);
  }

  /** Runs until the condition holds, for no longer than this, and says whether it does. */
  public boolean reaches(BooleanSupplier condition, double maxMillis) {
    long endNanos = nowNanos + toNanos(maxMillis);
    while (!condition.getAsBoolean()) {
      long next = tasks.isEmpty() ? NEVER : tasks.element().atNanos();
      for (VirtualNode node : nodes) {
        next = Math.min(next, node.wakeAtNanos());
      }
      if (next > endNanos) {
        nowNanos = endNanos;
        return condition.getAsBoolean();
      }
      step(next);
    }
    return true;
  }

  int nextSequenceVersion() {
    return ++starts << 16;
  }

  void broadcast(Sent sent) {
    taps.forEach(tap -> tap.accept(sent));
    // Ethernet, IP and UDP add 66 bytes to a frame, counting the preamble and the gap after it.
    long frameNanos = megabits == 0 ? 0 : (sent.bytes().remaining() + 66) * 8000L / megabits;
    long travelNanos =
        latencyNanos + (sent.from() == null ? 0 : sent.from().occupyWire(frameNanos));
    List<VirtualNode> onTime = new ArrayList<>(nodes.size());
    for (VirtualNode to : nodes) {
      Fate fate = to.equals(sent.from()) ? Fate.DROP : cable.carry(sent, to);
      for (int i = 0; i < fate.delaysNanos().size(); i++) {
        long delayNanos = fate.delaysNanos().get(i);
        if (delayNanos == 0) {
          onTime.add(to);
        } else {
          schedule(travelNanos + delayNanos, () -> to.arrive(sent));
        }
      }
    }
    schedule(travelNanos, () -> onTime.forEach(to -> to.arrive(sent)));
  }

  static ByteBuffer copy(ByteBuffer datagram) {
    byte[] bytes = new byte[datagram.remaining()];
    datagram.get(datagram.position(), bytes);
    return ByteBuffer.wrap(bytes);
  }

  private void step(long atNanos) {
    stepsThisInstant = atNanos > nowNanos ? 0 : stepsThisInstant + 1;
    if (stepsThisInstant > MAX_STEPS_AN_INSTANT) {
      throw new AssertionError("A node spins at " + millis() + " ms");
    }
    nowNanos = Math.max(nowNanos, atNanos);
    while (!tasks.isEmpty() && tasks.element().atNanos() <= nowNanos) {
      tasks.remove().action().run();
    }
    for (VirtualNode node : nodes) {
      if (node.wakeAtNanos() <= nowNanos) {
        node.wake();
      }
    }
  }

  private void schedule(long delayNanos, Runnable action) {
    tasks.add(new Task(nowNanos + delayNanos, tasksMade++, action));
  }

  private static long toNanos(double millis) {
    return Math.round(millis * NANOS_PER_MILLI);
  }
}
