package flnet.gateway.core.ring;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.message.Device;
import flnet.gateway.core.message.MessageClient;
import flnet.gateway.core.ring.VirtualRing.Sent;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.Port;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A machine on a {@link VirtualRing}. It drives a {@link RingNode} as the ring thread does. */
public final class VirtualNode {
  /** What each socket holds while the process is paused; later datagrams are lost. */
  static final int SOCKET_DATAGRAMS = 256;

  private record Waiting(Sent sent, long receivedAtNanos) {}

  private final VirtualRing ring;
  private final NodeSettings settings;
  private final @Nullable Device device;
  private final List<NetworkEvent> events = new ArrayList<>();
  private final Map<Port, List<Waiting>> sockets = new EnumMap<>(Port.class);
  private final List<Runnable> waitingTasks = new ArrayList<>();
  private RingNode node;
  private LongSupplier responseNanos = () -> 0;
  private Function<Sent, List<Sent>> dialect = List::of;
  private long wireFreeAtNanos;
  private boolean hidesTwin;
  private boolean countsRejected;
  private long busyUntilNanos;
  private boolean on;
  private boolean paused;
  private boolean wholeMachine;
  private boolean keepsReceiveTimes;
  private boolean refusesFrames;
  private boolean refusesEvents;
  private int refusedFrames;
  private long wakeAtNanos = NodeClock.NEVER;

  VirtualNode(VirtualRing ring, NodeSettings settings, @Nullable Device device) {
    this.ring = ring;
    this.settings = settings;
    this.device = device;
  }

  public NodeSettings settings() {
    return settings;
  }

  public int number() {
    return settings.node();
  }

  /** The present state machine; a restart makes a new one. */
  public RingNode node() {
    return node;
  }

  public Snapshot snapshot() {
    return node.snapshot();
  }

  public long count(LogCounter counter) {
    return snapshot().log().get(counter);
  }

  /** Every event so far, across restarts. A test may clear it. */
  public List<NetworkEvent> events() {
    return events;
  }

  public <T extends NetworkEvent> List<T> events(Class<T> type) {
    return events.stream().filter(type::isInstance).map(type::cast).toList();
  }

  public CompletableFuture<Void> write(CyclicWrite... writes) {
    return request(() -> node.write(List.of(writes)));
  }

  public MessageClient messages() {
    return new MessageClient(
        (to, message, urgent) -> request(() -> node.send(to, message, urgent)));
  }

  /** Whether frames that it has sent are still leaving the wire. */
  public boolean isSending() {
    return wireFreeAtNanos > ring.nanos();
  }

  public boolean isOn() {
    return on;
  }

  public boolean isPaused() {
    return paused;
  }

  /** Falls silent at once, even in the middle of a turn. */
  public void stop() {
    if (on) {
      on = false;
      node.stop("it was switched off");
    }
    sockets.clear();
    resume();
  }

  /** Stops if need be, and starts as a new process that remembers nothing. */
  public void restart() {
    stop();
    node =
        new RingNode(
            settings,
            device,
            ring.nextSequenceVersion(),
            ring,
            new Socket(),
            event -> !refusesEvents && events.add(event));
    node.start();
    on = true;
    wakeAtNanos = node.deadlineNanos();
  }

  /** Freezes the process. Datagrams wait in its sockets, and requests in its queue. */
  public void pause() {
    paused = true;
    wholeMachine = false;
  }

  /** Freezes the kernel too, which takes all that waits for newly received when it wakes. */
  public void pauseWholeMachine() {
    paused = true;
    wholeMachine = true;
  }

  /** Makes its sockets tell when each datagram came, as Linux's do; at first they do not. */
  public void keepReceiveTimes() {
    keepsReceiveTimes = true;
  }

  /** Thaws the process, which reads these sockets first, and then the others. */
  public void resume(Port... first) {
    paused = false;
    Stream.concat(Stream.of(first), Stream.of(Port.values())).forEach(this::read);
    List<Runnable> tasks = List.copyOf(waitingTasks);
    waitingTasks.clear();
    tasks.forEach(Runnable::run);
    wakeAtNanos = ring.nanos();
  }

  /** How long it takes from each token to the start of its turn; at first no time at all. */
  public void setResponseNanos(LongSupplier nanos) {
    responseNanos = nanos;
  }

  /** Replaces each of its frames with what another maker's node would send in its place. */
  public void setDialect(Function<Sent, List<Sent>> newDialect) {
    dialect = newDialect;
  }

  /** Sends a frame that its state machine knows nothing of. */
  public void emit(Port port, ByteBuffer frame) {
    ring.broadcast(new Sent(this, port, VirtualRing.copy(frame), ring.nanos()));
  }

  /**
   * Makes it drop the frames of any other device with its number, as Linux does when that device
   * has its IP address too.
   *
   * @param counted whether the node is told how many were dropped
   */
  public void hideTwin(boolean counted) {
    hidesTwin = true;
    countsRejected = counted;
  }

  /** Makes the send socket refuse every frame, as when the interface is down. */
  public void refuseFrames(boolean refuse) {
    refusesFrames = refuse;
  }

  /** Makes the event queue full. */
  public void refuseEvents(boolean refuse) {
    refusesEvents = refuse;
  }

  @Override
  public String toString() {
    return (settings.monitor() ? "monitor " : "node ") + number();
  }

  long wakeAtNanos() {
    return on && !paused ? Math.max(wakeAtNanos, busyUntilNanos) : NodeClock.NEVER;
  }

  /** Queues a frame for the wire, and returns how long from now it will have left. */
  long occupyWire(long frameNanos) {
    wireFreeAtNanos = Math.max(wireFreeAtNanos, ring.nanos()) + frameNanos;
    return wireFreeAtNanos - ring.nanos();
  }

  void wake() {
    node.advance(ring.nanos());
    wakeAtNanos = node.deadlineNanos();
  }

  void arrive(Sent sent) {
    if (!hidesTwin || sent.frame().sender() != number()) {
      arrive(sent, ring.nanos());
    } else if (countsRejected && on && !paused) {
      node.packetsRejected(1);
    }
  }

  private void arrive(Sent sent, long receivedAtNanos) {
    if (paused) {
      List<Waiting> socket = sockets.computeIfAbsent(sent.port(), port -> new ArrayList<>());
      if (socket.size() < SOCKET_DATAGRAMS) {
        socket.add(new Waiting(sent, receivedAtNanos));
      }
    } else if (on) {
      boolean held = node.holdsToken();
      boolean fresh =
          node.receive(
              sent.port(),
              sent.bytes(),
              keepsReceiveTimes ? () -> ring.nanos() - receivedAtNanos : ReceiveTime.NONE);
      if (!held && node.holdsToken()) {
        busyUntilNanos = ring.nanos() + responseNanos.getAsLong();
      }
      if (fresh && ring.nanos() >= busyUntilNanos) {
        node.advance(0);
      }
      wakeAtNanos = sent.port() == Port.CYCLIC ? ring.nanos() : soonest();
    }
  }

  private void read(Port port) {
    List<Waiting> waiting = sockets.remove(port);
    if (waiting != null) {
      waiting.forEach(
          each -> arrive(each.sent(), wholeMachine ? ring.nanos() : each.receivedAtNanos()));
      if (port == Port.CYCLIC) {
        wake();
      }
    }
  }

  private long soonest() {
    return Math.min(wakeAtNanos, node.deadlineNanos());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes both outcomes.
  private <T> CompletableFuture<T> request(Supplier<CompletableFuture<T>> action) {
    if (!paused) {
      CompletableFuture<T> result = action.get();
      wakeAtNanos = soonest();
      return result;
    }
    CompletableFuture<T> later = new CompletableFuture<>();
    waitingTasks.add(
        () ->
            action
                .get()
                .whenComplete(
                    (value, failure) -> {
                      if (failure == null) {
                        later.complete(value);
                      } else {
                        later.completeExceptionally(failure);
                      }
                    }));
    return later;
  }

  private final class Socket implements FrameSink {
    @Override
    public void send(Port port, ByteBuffer frame) {
      if (refusesFrames) {
        refusedFrames++;
      } else {
        dialect
            .apply(new Sent(VirtualNode.this, port, VirtualRing.copy(frame), ring.nanos()))
            .forEach(ring::broadcast);
      }
    }

    @Override
    public int flush() {
      int refused = refusedFrames;
      refusedFrames = 0;
      return refused;
    }
  }
}
