package flnet.gateway.core.transport;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.message.Device;
import flnet.gateway.core.message.MessageClient;
import flnet.gateway.core.ring.RingNode;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.UpperLayerStatus;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** An FL-net node on real sockets. Every method may be called from any thread. */
@SuppressWarnings("CollectionUndefinedEquality") // Futures are kept by identity.
public final class Network implements AutoCloseable {
  /** Hears about changes to common memory and the tables. */
  @FunctionalInterface
  public interface ChangeListener {
    /**
     * Called on the network's change thread within a few milliseconds of a change to data or to a
     * status, and at least every 100 ms. If it is slow, changes merge and the last one arrives.
     */
    void changed(Snapshot earlier, Snapshot now);
  }

  /** The writes and messages that may be under way together. */
  private static final int MAX_REQUESTS = 8192;

  private static final int THREAD_STOP_MILLIS = 400;

  private final NetworkSettings settings;
  private final Platform platform;
  private final EventLoopGroup ringThread;
  private final RingNode node;
  private final RingLoop ring;
  private final Link link;
  private final AnswerThread answers;
  private final ChangeThread changes;
  private final MessageClient messages = new MessageClient(this::send);
  private final Set<CompletableFuture<?>> underWay = ConcurrentHashMap.newKeySet();
  private final CompletableFuture<Void> terminated = new CompletableFuture<>();
  private final AtomicBoolean closed = new AtomicBoolean();

  /** Opens no socket until {@link #start}. Its block services reach common memory. */
  public Network(NetworkSettings settings) {
    this(settings, null, Platform.current());
  }

  /**
   * A node with a device of its own behind its message services. It logs under the device's class.
   */
  public Network(NetworkSettings settings, Device device) {
    this(settings, device, Platform.current());
  }

  Network(NetworkSettings settings, @Nullable Device device, Platform platform) {
    this.settings = settings;
    this.platform = platform;
    NodeClock clock = new SystemClock();
    Wire wire = new Wire();
    answers = new AnswerThread(settings.name() + "-answers");
    Class<?> logsAs = device == null ? Network.class : device.getClass();
    answers.listen(new EventLog(settings.name(), clock, LoggerFactory.getLogger(logsAs)));
    int sequenceVersion = ThreadLocalRandom.current().nextInt();
    node = new RingNode(settings.node(), device, sequenceVersion, clock, wire, answers);
    changes = new ChangeThread(settings.name() + "-changes", node);
    ringThread = platform.newRingThread(settings.name() + "-ring");
    EventLoop loop = ringThread.next();
    ring = new RingLoop(loop, clock, node, wire, this::wakeOthers, this::died);
    link = new Link(settings, platform, ring, this::report);
    answers.start();
    loop.terminationFuture()
        .addListener(
            ended -> {
              if (!closed.get()) {
                terminated.completeExceptionally(new IllegalStateException("The thread ended"));
              }
            });
  }

  public NetworkSettings settings() {
    return settings;
  }

  /**
   * Sets words of this node's configured areas without waiting for a turn, in or out of the ring.
   * Values preset before {@link #start} are in the first turn.
   */
  public void preset(List<CyclicWrite> writes) {
    List<CyclicWrite> copy = List.copyOf(writes);
    onRingThread(() -> node.preset(copy));
  }

  /** Sets the run state, alarm, warning and error code that this node announces; at first RUN. */
  public void setStatus(UpperLayerStatus status) {
    onRingThread(() -> node.setStatus(status));
  }

  /**
   * Warms up, opens the sockets and begins to join. If this machine does not have the address, the
   * network says so and keeps trying.
   *
   * @throws IOException if another program holds an FL-net port; the message is for the user
   */
  public void start() throws IOException {
    if (!settings.node().monitor()) {
      WarmUp.once(ringThread.next(), platform);
    }
    link.start();
  }

  /** The present state. It is cheap, and shows every write that has been answered. */
  public Snapshot snapshot() {
    return node.snapshot();
  }

  /**
   * Sends new values of this node's words, all in one turn. The future completes once the ring has
   * heard that turn, or fails with a {@link FlnetException}, within a bounded time. Two writes to
   * the same bits never share a turn.
   */
  public CompletableFuture<Void> write(List<CyclicWrite> writes) {
    List<CyclicWrite> copy = List.copyOf(writes);
    return request(() -> node.write(copy));
  }

  /** The message services of the other nodes. Futures complete on the answer thread. */
  public MessageClient messages() {
    return messages;
  }

  public void onChange(ChangeListener listener) {
    changes.listen(listener);
  }

  /** Listeners run on the answer thread and must not block. Events are logged already. */
  public void onEvent(Consumer<NetworkEvent> listener) {
    answers.listen(listener);
  }

  /** Completes after {@link #close}, or exceptionally if the ring thread dies. */
  public CompletableFuture<Void> terminated() {
    return terminated;
  }

  /** Finishes the turn under way, fails what waits, and stops the threads, within 2 s. */
  @Override
  public void close() {
    if (closed.getAndSet(true)) {
      return;
    }
    link.close();
    ringThread
        .shutdownGracefully(0, THREAD_STOP_MILLIS, TimeUnit.MILLISECONDS)
        .awaitUninterruptibly(THREAD_STOP_MILLIS);
    try {
      answers.close(THREAD_STOP_MILLIS);
      changes.close(THREAD_STOP_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    FlnetException unknown = new FlnetException(Reason.NO_ANSWER, "This node has stopped");
    underWay.forEach(result -> result.completeExceptionally(unknown));
    terminated.complete(null);
  }

  private CompletableFuture<Message> send(int destination, Message request, boolean urgent) {
    return request(() -> node.send(destination, request, urgent));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes both outcomes.
  private <T> CompletableFuture<T> request(Supplier<CompletableFuture<T>> action) {
    if (underWay.size() >= MAX_REQUESTS) {
      return CompletableFuture.failedFuture(
          new FlnetException(Reason.QUEUE_FULL, MAX_REQUESTS + " requests are already under way"));
    }
    CompletableFuture<T> result = new CompletableFuture<>();
    underWay.add(result);
    Runnable task =
        () ->
            action
                .get()
                .whenComplete((value, failure) -> answers.add(() -> end(result, value, failure)));
    if (!onRingThread(task)) {
      underWay.remove(result);
      result.completeExceptionally(new FlnetException(Reason.NOT_IN_RING, "This node has stopped"));
    }
    return result;
  }

  private <T> void end(CompletableFuture<T> result, T value, @Nullable Throwable failure) {
    underWay.remove(result);
    if (failure == null) {
      result.complete(value);
    } else {
      result.completeExceptionally(failure);
    }
  }

  /** False if the network is closed. */
  private boolean onRingThread(Runnable task) {
    try {
      if (!closed.get()) {
        ring.execute(task);
        return true;
      }
      return false;
    } catch (RejectedExecutionException closing) {
      return false;
    }
  }

  private void report(NetworkEvent event) {
    answers.offer(event);
    answers.wake();
  }

  private void wakeOthers() {
    answers.wake();
    changes.wake();
  }

  private void died(Throwable cause) {
    answers.add(
        () -> {
          LoggerFactory.getLogger(Network.class).error("The ring thread failed", cause);
          terminated.completeExceptionally(cause);
        });
  }
}
