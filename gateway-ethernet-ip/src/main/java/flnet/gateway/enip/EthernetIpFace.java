package flnet.gateway.enip;

import flnet.gateway.core.Internal;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.tag.timeline.TimelineThread;
import flnet.gateway.core.transport.AddressWait;
import flnet.gateway.core.transport.Platform;
import flnet.gateway.core.transport.SystemClock;
import flnet.gateway.enip.session.Adapter;
import flnet.gateway.enip.session.AdapterStatus;
import flnet.gateway.enip.settings.AdapterSettings;
import flnet.gateway.enip.transport.Loop;
import flnet.gateway.enip.transport.Sockets;
import flnet.gateway.enip.window.Ring;
import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the adapter on real sockets, beside a gateway's networks. Any thread may call it. */
@Internal
public final class EthernetIpFace implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EthernetIpFace.class);

  /** How long a stopping gateway waits for the ring to hear its cleared outputs. */
  private static final int LAST_TURN_MILLIS = 500;

  private static final int STATUS_MILLIS = 500;
  private static final int THREAD_STOP_MILLIS = 200;

  private final TimelineThread auditor = new TimelineThread("flnet-ethernet-ip-audit");
  private final ScheduledExecutorService checks =
      Executors.newSingleThreadScheduledExecutor(
          new DefaultThreadFactory("flnet-ethernet-ip-link", true));
  private final EventLoopGroup thread;
  private final Sockets sockets;
  private final Loop loop;
  private final AddressWait address;
  private volatile String socketProblem = "";
  private volatile AdapterStatus lastStatus;

  /**
   * Opens no socket until {@link #start}.
   *
   * @param rings gives the network of a name
   */
  public EthernetIpFace(AdapterSettings settings, Function<String, Ring> rings) {
    Platform platform = Platform.current();
    NodeClock clock = new SystemClock();
    thread = platform.newSocketThread("flnet-ethernet-ip");
    sockets = new Sockets(settings.address(), platform);
    loop =
        new Loop(
            thread.next(),
            clock,
            tasks ->
                new Adapter(settings, rings, sockets, clock, new SecureRandom(), tasks, auditor));
    lastStatus = loop.ask(Adapter::status).join();
    address =
        AddressWait.on(
            checks,
            settings.address(),
            "ethernet-ip.address",
            () -> sockets.follow(loop),
            this::report);
  }

  /**
   * Opens the ports. If this machine does not have the address, the face says so and keeps trying.
   *
   * @throws IOException if another program has a port; the message is for the user
   */
  public void start() throws IOException {
    address.start();
  }

  public boolean isListening() {
    return sockets.isOpen();
  }

  /** Returns why the adapter is not listening, with the fix, or empty. */
  public Optional<String> problem() {
    return Optional.of(socketProblem).filter(text -> !text.isEmpty() && !isListening());
  }

  /**
   * Returns how the adapter is. If its thread does not answer in half a second, this gives the last
   * answer again.
   */
  public AdapterStatus status() {
    AdapterStatus status =
        loop.ask(Adapter::status)
            .completeOnTimeout(lastStatus, STATUS_MILLIS, TimeUnit.MILLISECONDS)
            .join();
    lastStatus = status;
    return status;
  }

  /**
   * Ends the connections, and waits up to half a second for the ring to hear the outputs that this
   * clears. Call it before the networks close.
   */
  public void stop() {
    address.close();
    loop.stop()
        .exceptionally(failure -> null)
        .completeOnTimeout(null, LAST_TURN_MILLIS, TimeUnit.MILLISECONDS)
        .join();
  }

  /**
   * Ends the threads. Call it after the networks have closed, so that their last writes are
   * audited.
   */
  @Override
  public void close() {
    address.close();
    checks.shutdown();
    sockets.close();
    thread
        .shutdownGracefully(0, THREAD_STOP_MILLIS, TimeUnit.MILLISECONDS)
        .awaitUninterruptibly(THREAD_STOP_MILLIS);
    auditor.close();
  }

  private void report(String problem) {
    socketProblem = problem;
    LOG.warn("EtherNet/IP: {}", problem);
  }
}
