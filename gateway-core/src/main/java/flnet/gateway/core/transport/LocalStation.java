package flnet.gateway.core.transport;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.memory.MemoryExport;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.message.Device;
import flnet.gateway.core.ring.RingNode;
import flnet.gateway.core.table.TokenResponse;
import flnet.gateway.core.wire.Message;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadLocalRandom;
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
  private volatile boolean closed;

  LocalStation(NetworkSettings settings, @Nullable Device device, Platform platform, Owner owner) {
    this.settings = settings;
    this.platform = platform;
    this.owner = owner;
    NodeClock clock = new SystemClock();
    Wire wire = new Wire();
    int sequenceVersion = ThreadLocalRandom.current().nextInt();
    node = new RingNode(settings.node(), device, sequenceVersion, clock, wire, owner);
    ringThread = platform.newRingThread(settings.name() + "-ring");
    EventLoop loop = ringThread.next();
    ring = new RingLoop(loop, clock, node, wire, owner::wake, owner::died);
    link = new Link(settings, platform, ring, this::report);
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
      WarmUp.once(ring.loop(), platform, owner::warn);
    }
  }

  @Override
  public void start() throws IOException {
    warmUp();
    if (settings.realTime()) {
      RealTime.ask(ring, node, this::report).ifPresent(owner::warn);
    }
    link.start();
  }

  @Override
  public boolean submit(Request request, BiConsumer<@Nullable Message, @Nullable Throwable> done) {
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
    } else {
      if (request instanceof Preset preset) {
        node.preset(preset.writes());
      } else if (request instanceof SetStatus status) {
        node.setStatus(status.status());
      }
      done.accept(null, null);
    }
  }

  private boolean onRingThread(Runnable task) {
    try {
      ring.execute(task);
      return true;
    } catch (RejectedExecutionException closing) {
      return false;
    }
  }

  private void report(NetworkEvent event) {
    owner.offer(event);
    owner.wake();
  }
}
