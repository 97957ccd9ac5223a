package flnet.gateway.dist;

import static org.awaitility.Awaitility.await;

import flnet.gateway.scanner.Hex;
import flnet.gateway.scanner.IoDatagram;
import flnet.gateway.scanner.OpenRequest;
import flnet.gateway.scanner.Opened;
import flnet.gateway.scanner.Scanner;
import flnet.gateway.scanner.UdpPort;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/**
 * A scanner's end of one class 1 connection. It sends at the granted interval, and keeps the newest
 * input.
 */
final class IoLink implements AutoCloseable {
  /** This status word says that the ring is heard, all words are Good, and the output goes out. */
  static final int ALL_WELL = 7;

  final Opened opened;
  private final InetAddress adapter;
  private final UdpPort port;
  private final UdpPort inputs;
  private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(2);
  private final AtomicInteger sequence = new AtomicInteger();
  private final AtomicReference<IoDatagram> newest = new AtomicReference<>();
  private volatile long heardAtNanos = System.nanoTime();
  private volatile IntFunction<Optional<IoDatagram>> packets = number -> Optional.empty();

  /** Opens the connection, which sends nothing until it is told what. */
  @SuppressWarnings(
      "FutureReturnValueIgnored") // A task that fails shows as a connection that times out.
  IoLink(Scanner session, InetAddress own, InetAddress adapter, OpenRequest request)
      throws IOException {
    this.adapter = adapter;
    port = UdpPort.bind(own, 0);
    try {
      opened = session.open(request, port.port());
      inputs = opened.group().isPresent() ? UdpPort.join(own, opened.group().get()) : port;
    } catch (IOException | RuntimeException e) {
      port.close();
      throw e;
    }
    threads.scheduleWithFixedDelay(this::send, 0, opened.toAdapterMicros(), TimeUnit.MICROSECONDS);
    threads.scheduleWithFixedDelay(this::receive, 0, 1, TimeUnit.MICROSECONDS);
  }

  void run(int... words) {
    packets = number -> Optional.of(opened.run(number, Hex.words(words)));
  }

  void idle(int... words) {
    packets = number -> Optional.of(opened.idle(number, Hex.words(words)));
  }

  void sendHeartbeats() {
    packets = number -> Optional.of(opened.heartbeat(number));
  }

  void fallSilent() {
    packets = number -> Optional.empty();
  }

  Optional<IoDatagram> input() {
    return Optional.ofNullable(newest.get());
  }

  /** Returns the time since the last input, or since the open if none has come. */
  Duration silence() {
    return Duration.ofNanos(System.nanoTime() - heardAtNanos);
  }

  /** Waits for an input that comes after this call and meets a condition. */
  IoDatagram awaitInput(Predicate<IoDatagram> condition) {
    newest.set(null);
    return await("an input")
        .atMost(Launched.PATIENCE)
        .pollInterval(Duration.ofMillis(10))
        .until(newest::get, input -> input != null && condition.test(input));
  }

  /** Waits for a new input that has the status {@link #ALL_WELL}. */
  IoDatagram awaitGoodInput() {
    return awaitInput(input -> input.word(0) == ALL_WELL);
  }

  /** Ends the traffic with no Forward_Close. */
  @Override
  public void close() {
    threads.shutdownNow();
    port.close();
    inputs.close();
  }

  private void send() {
    try {
      Optional<IoDatagram> packet = packets.apply(sequence.incrementAndGet());
      if (packet.isPresent()) {
        port.send(adapter, packet.get());
      }
    } catch (IOException e) {
      // A packet that cannot be sent, as while the cable is out, is lost like any other.
    }
  }

  private void receive() {
    try {
      inputs
          .receive(Duration.ofSeconds(1))
          .filter(input -> input.connectionId() == opened.toScannerId())
          .ifPresent(
              input -> {
                newest.set(input);
                heardAtNanos = System.nanoTime();
              });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
