package flnet.gateway.core.transport;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.Internal;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.command.CommandService;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.memory.TurnReplay;
import flnet.gateway.core.message.Device;
import flnet.gateway.core.message.MessageClient;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.table.TokenResponse;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.UpperLayerStatus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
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

  private static final Logger LOG = LoggerFactory.getLogger(Network.class);

  /** A refusal of the real-time priority holds for every network, and is logged for the first. */
  private static final AtomicBoolean REFUSAL_LOGGED = new AtomicBoolean();

  private final NetworkSettings settings;
  private final Station station;
  private final AnswerThread answers;
  private final ChangeThread changes;
  private final List<ChangeListener> listeners = new CopyOnWriteArrayList<>();
  private final MessageClient messages = new MessageClient(this::send);
  private final Set<CompletableFuture<?>> underWay = ConcurrentHashMap.newKeySet();
  private final CompletableFuture<Void> terminated = new CompletableFuture<>();
  private final AtomicBoolean closed = new AtomicBoolean();

  /** The snapshot that the listeners last had. Only the change thread uses it. */
  private Snapshot earlier;

  /** It is null until somebody wants every turn. */
  private volatile @Nullable TurnThread turns;

  /** It is null unless a command server has been started. */
  private volatile @Nullable CommandSockets commands;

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
    this(
        settings,
        device == null ? Network.class : device.getClass(),
        ChangeThread.REST_NANOS,
        owner -> new LocalStation(settings, device, platform, null, null, owner));
  }

  private Network(
      NetworkSettings settings,
      Class<?> logsAs,
      long restNanos,
      Function<Station.Owner, Station> open) {
    this.settings = settings;
    answers = new AnswerThread(settings.name() + "-answers");
    answers.listen(
        new EventLog(
            settings.name(), new SystemClock(), LoggerFactory.getLogger(logsAs), closed::get));
    changes =
        new ChangeThread(
            settings.name() + "-changes", restNanos, this::version, this::deliverChange);
    station = open.apply(new Owner());
    if (station instanceof ProcessStation process) {
      answers.afterEachOffered(process::eventTaken);
    }
    earlier = station.snapshot();
    answers.start();
  }

  /**
   * Makes a network whose ring thread runs in a small JVM of its own, so that no pause of this JVM
   * delays the token. That process starts at once, with this JVM's class path, and opens no FL-net
   * socket until {@link #start}. It ends with {@link #close}, or with this process. While this
   * process is frozen for more than 3 s, the node tells the ring that its data is not valid.
   *
   * @throws UncheckedIOException if Java cannot be started; the message is for the user
   */
  public static Network inOwnProcess(NetworkSettings settings) {
    return ofProcess(settings, null);
  }

  /**
   * The same, with a flight recorder: the node keeps its latest 4 MiB of frames, and saves them as
   * a pcapng file after a fault of the ring. The latest 20 files are kept.
   *
   * @param captures the files' folder and the start of their names, such as {@code captures/line1}
   */
  public static Network inOwnProcess(NetworkSettings settings, Path captures) {
    return ofProcess(settings, captures);
  }

  /** Makes a network in this process that shows each of its frames to a tap. */
  @Internal
  public static Network tapped(NetworkSettings settings, FrameTap tap) {
    return new Network(
        settings,
        Network.class,
        ChangeThread.REST_NANOS,
        owner -> new LocalStation(settings, null, Platform.current(), tap, null, owner));
  }

  private static Network ofProcess(NetworkSettings settings, @Nullable Path captures) {
    // The process already leaves a rest between its updates.
    return new Network(
        settings, Network.class, 0, owner -> new ProcessStation(settings, captures, owner));
  }

  public NetworkSettings settings() {
    return settings;
  }

  /**
   * Sets words of this node's configured areas without waiting for a turn, in or out of the ring.
   * Values preset before {@link #start} are in the first turn.
   */
  public void preset(List<CyclicWrite> writes) {
    tell(new Station.Preset(List.copyOf(writes)));
  }

  /**
   * Presets words, and fails the writes to their bits that have not gone out. Returns false if the
   * node has stopped or has too many requests to take them.
   */
  @Internal
  public boolean revert(List<CyclicWrite> writes) {
    return tell(new Station.Revert(List.copyOf(writes)));
  }

  /**
   * Does the same as {@link #revert}. The future completes once the node has set the words, or
   * fails with a {@link FlnetException}, within a bounded time.
   */
  @Internal
  public CompletableFuture<Void> overrule(List<CyclicWrite> writes) {
    return request(new Station.Revert(List.copyOf(writes)), response -> null);
  }

  /**
   * Logs a fault of something that serves this network, and gives it to the listeners as the node's
   * own faults are.
   */
  @Internal
  public void report(NetworkEvent.Fault fault) {
    answers.announce(fault);
  }

  /** Sets the run state, alarm, warning and error code that this node announces; at first RUN. */
  public void setStatus(UpperLayerStatus status) {
    tell(new Station.SetStatus(status));
  }

  /**
   * Warms up, asks for its priority, opens the sockets and begins to join. If this machine does not
   * have the address, the network says so and keeps trying.
   *
   * @throws IOException if another program holds an FL-net port; the message is for the user
   */
  public void start() throws IOException {
    if (!settings.commandTools().isEmpty() && !settings.node().monitor()) {
      startCommandServer();
    }
    station.start();
  }

  private void startCommandServer() throws IOException {
    CommandService service =
        new CommandService(
            settings,
            this::snapshot,
            change -> request(new Station.Serve(change), Objects::requireNonNull),
            new SystemClock());
    CommandSockets sockets = new CommandSockets(settings, service, this::report);
    commands = sockets;
    sockets.start();
  }

  /**
   * Starts or stops a slave of remote I/O that this node drives. The future completes once the
   * slave shows that it has obeyed, or fails with a {@link FlnetException}, within a bounded time.
   * A start that fails is taken back. Roles are for the caller to check.
   */
  @Internal
  public CompletableFuture<Void> commandSlave(Slave slave, boolean run) {
    return request(new Station.CommandSlave(slave.node(), run), response -> null);
  }

  /** The present state. It is cheap, and shows every write that has been answered. */
  public Snapshot snapshot() {
    return station.snapshot();
  }

  /** How long this node's turns have taken, and what that leaves of its token watchdog. */
  public TokenResponse tokenResponse() {
    return station.tokenResponse();
  }

  /**
   * Sends new values of this node's words, all in one turn. The future completes once the ring has
   * heard that turn, or fails with a {@link FlnetException}, within a bounded time. Two writes to
   * the same bits never share a turn.
   */
  public CompletableFuture<Void> write(List<CyclicWrite> writes) {
    return request(new Station.Write(List.copyOf(writes)), response -> null);
  }

  /** The message services of the other nodes. Futures complete on the answer thread. */
  public MessageClient messages() {
    return messages;
  }

  /** Adds a listener for as long as the network lives. The first one starts the change thread. */
  public void onChange(ChangeListener listener) {
    listeners.add(listener);
    changes.start();
  }

  /**
   * Shows a listener every turn that changes something, and the last state at least every 100 ms.
   * The listener runs on the network's turn thread and must not block.
   *
   * @return what ends the calls
   */
  @Internal
  public synchronized Runnable onTurn(TurnReplay.Listener listener) {
    if (closed.get()) {
      return () -> {};
    }
    TurnThread thread = turns == null ? new TurnThread(settings.name() + "-turns", station) : turns;
    turns = thread;
    thread.add(listener);
    return () -> thread.remove(listener);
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
    CommandSockets sockets = commands;
    if (sockets != null) {
      sockets.close();
    }
    station.close();
    try {
      answers.close(THREAD_STOP_MILLIS);
      changes.close(THREAD_STOP_MILLIS);
      closeTurns();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    FlnetException unknown = new FlnetException(Reason.NO_ANSWER, "This node has stopped");
    underWay.forEach(result -> result.completeExceptionally(unknown));
    terminated.complete(null);
  }

  private synchronized void closeTurns() throws InterruptedException {
    if (turns != null) {
      turns.close(THREAD_STOP_MILLIS);
    }
  }

  private CompletableFuture<Message> send(int destination, Message request, boolean urgent) {
    return request(new Station.Send(destination, request, urgent), Objects::requireNonNull);
  }

  private boolean tell(Station.Request request) {
    return !closed.get() && station.submit(request, (response, failure) -> {});
  }

  private <T> CompletableFuture<T> request(
      Station.Request request, Function<@Nullable Message, @Nullable T> value) {
    if (underWay.size() >= MAX_REQUESTS) {
      return CompletableFuture.failedFuture(
          new FlnetException(Reason.QUEUE_FULL, MAX_REQUESTS + " requests are already under way"));
    }
    CompletableFuture<T> result = new CompletableFuture<>();
    underWay.add(result);
    BiConsumer<@Nullable Message, @Nullable Throwable> end =
        (response, failure) -> {
          underWay.remove(result);
          if (failure == null) {
            result.complete(value.apply(response));
          } else {
            result.completeExceptionally(failure);
          }
        };
    if (closed.get()
        || !station.submit(
            request, (response, failure) -> answers.add(() -> end.accept(response, failure)))) {
      end.accept(
          null,
          new FlnetException(Reason.NOT_IN_RING, "This node has stopped, or does not respond"));
    }
    return result;
  }

  private long version() {
    return station.version();
  }

  private void deliverChange() {
    Snapshot now = station.snapshot();
    for (ChangeListener listener : listeners) {
      try {
        listener.changed(earlier, now);
      } catch (RuntimeException e) {
        LOG.error("A listener failed on a change", e);
      }
    }
    earlier = now;
  }

  /** Moves all that the station reports onto this network's own threads. */
  private final class Owner implements Station.Owner {
    @Override
    public boolean offer(NetworkEvent event) {
      return answers.offer(event);
    }

    @Override
    public void wake() {
      answers.wake();
      changes.wake();
      TurnThread thread = turns;
      if (thread != null) {
        thread.wake();
      }
    }

    @Override
    public void warn(String text) {
      answers.add(() -> LOG.warn("{}: {}", settings.name(), text));
      answers.wake();
    }

    @Override
    public void refusedRealTime(String text) {
      if (!REFUSAL_LOGGED.getAndSet(true)) {
        warn(text);
      }
    }

    @Override
    public void died(Throwable cause) {
      answers.add(
          () -> {
            LOG.error("{}: The node has failed", settings.name(), cause);
            terminated.completeExceptionally(cause);
          });
    }
  }
}
