package flnet.gateway.core.transport;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.memory.MemoryExport;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.memory.TurnJournal;
import flnet.gateway.core.message.Device;
import flnet.gateway.core.ring.RingNode;
import flnet.gateway.core.table.TokenResponse;
import flnet.gateway.core.tag.Write;
import flnet.gateway.core.wire.Message;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A node whose ring thread runs in this process. */
final class LocalStation implements Station {
  private static final int THREAD_STOP_MILLIS = 400;

  private final NetworkSettings settings;
  private final Platform platform;
  private final Owner owner;
  private final EventLoopGroup ringThread;
  private final RingNode node;
  private final RingLoop ring;
  private final Link link;
  private final @Nullable FlightRecorder recorder;
  private volatile boolean closed;

  /**
   * Opens no socket until {@link #start}.
   *
   * @param tap sees every frame, unless there are {@code captures}
   * @param captures the folder and the start of the names of fault captures; null for none
   */
  LocalStation(
      NetworkSettings settings,
      @Nullable Device device,
      Platform platform,
      @Nullable FrameTap tap,
      @Nullable Path captures,
      Owner owner) {
    this.settings = settings;
    this.platform = platform;
    this.owner = owner;
    NodeClock clock = new SystemClock();
    ringThread = platform.newSocketThread(settings.name() + "-ring");
    EventLoop loop = ringThread.next();
    recorder = captures == null ? null : recorder(captures, loop, clock);
    Wire wire = recorder != null ? new Wire(recorder) : tap != null ? new Wire(tap) : new Wire();

    int sequenceVersion = ThreadLocalRandom.current().nextInt();
    node = new RingNode(settings.node(), device, sequenceVersion, clock, wire, this::offer);
    ring = new RingLoop(loop, clock, node, wire, owner::wake, owner::died);
    link = new Link(settings, platform, ring, sequenceVersion, this::report);
    loop.terminationFuture()
        .addListener(
            ended -> {
              if (!closed) {
                owner.died(new IllegalStateException("The thread ended"));
                owner.wake();
              }
            });
  }

  /** Does the slow part of {@link #start}, which touches no ring. */
  void warmUp() {
    if (!settings.node().monitor()) {
      WarmUp.once(ring.loop(), platform, settings.node().isMaster(), owner::warn);
    }
  }

  @Override
  public void start() throws IOException {
    warmUp();
    if (settings.realTime()) {
      RealTime.ask(ring, node, this::report).ifPresent(owner::refusedRealTime);
    }
    link.start();
  }

  @Override
  public boolean submit(Request request, BiConsumer<@Nullable Message, @Nullable Throwable> done) {
    if (request instanceof RecordTurns) {
      // The journal is large, so the ring thread must find it made.
      node.journal();
    }
    return onRingThread(() -> carryOut(request, done));
  }

  @Override
  public Snapshot snapshot() {
    return node.snapshot();
  }

  @Override
  public long version() {
    return node.version();
  }

  @Override
  public TurnJournal journal() {
    return node.journal();
  }

  @Override
  public TokenResponse tokenResponse() {
    return node.tokenResponse();
  }

  MemoryExport newExport() {
    return node.newExport();
  }

  void setUpperLayerError(boolean error) {
    onRingThread(() -> node.setUpperLayerError(error));
  }

  @Override
  public void close() {
    closed = true;
    if (recorder != null) {
      recorder.closing();
    }
    link.close();
    ringThread
        .shutdownGracefully(0, THREAD_STOP_MILLIS, TimeUnit.MILLISECONDS)
        .awaitUninterruptibly(THREAD_STOP_MILLIS);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes both outcomes.
  private void carryOut(Request request, BiConsumer<@Nullable Message, @Nullable Throwable> done) {
    if (request instanceof Write write) {
      node.write(write.writes()).whenComplete((nothing, failure) -> done.accept(null, failure));
    } else if (request instanceof Send send) {
      node.send(send.destination(), send.message(), send.urgent()).whenComplete(done);
    } else if (request instanceof CommandSlave slave) {
      node.commandSlave(slave.node(), slave.run())
          .whenComplete((nothing, failure) -> done.accept(null, failure));
    } else if (request instanceof Serve serve) {
      done.accept(node.serve(serve.request()), null);
    } else {
      if (request instanceof Preset preset) {
        node.preset(preset.writes());
      } else if (request instanceof Revert revert) {
        node.revert(revert.writes());
      } else if (request instanceof SetStatus status) {
        node.setStatus(status.status());
      } else if (request instanceof RecordTurns turns) {
        node.recordTurns(turns.on());
      }
      done.accept(null, null);
    }
  }

  /** The disk's thread is started now, because starting a thread would hold up the ring thread. */
  @SuppressWarnings("FutureReturnValueIgnored") // The timer's task only passes the work on.
  private FlightRecorder recorder(Path captures, EventLoop loop, NodeClock clock) {
    ThreadPoolExecutor disk =
        new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new LinkedTransferQueue<>(),
            new DefaultThreadFactory(settings.name() + "-captures", true));
    disk.prestartCoreThread();
    loop.terminationFuture().addListener(ended -> disk.shutdown());
    return new FlightRecorder(
        new CaptureFiles(captures),
        settings.address(),
        clock,
        (task, delayNanos) -> loop.schedule(task, delayNanos, TimeUnit.NANOSECONDS),
        disk,
        owner::warn);
  }

  private boolean onRingThread(Runnable task) {
    try {
      ring.execute(task);
      return true;
    } catch (RejectedExecutionException closing) {
      return false;
    }
  }

  /** Takes an event on the ring thread. */
  private boolean offer(NetworkEvent event) {
    if (recorder != null) {
      recorder.event(event);
    }
    return owner.offer(event);
  }

  private void report(NetworkEvent event) {
    owner.offer(event);
    owner.wake();
  }
}
