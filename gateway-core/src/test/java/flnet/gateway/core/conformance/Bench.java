package flnet.gateway.core.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.message.Device;
import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.remoteio.SlaveDevice;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.wire.LogCounter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The subject and the test equipment on one lossless wire, in virtual time. */
final class Bench implements NodeClock {
  private static final long WIRE_NANOS = 20_000;
  private static final int PATIENCE_MILLIS = 20_000;

  private record Event(long atNanos, long order, Runnable action) {}

  final Equipment equipment = new Equipment(this);

  /**
   * The scripted node whose frames the subject does not get, as when it has the subject's address.
   */
  int hiddenNode;

  private final PriorityQueue<Event> agenda =
      new PriorityQueue<>(Comparator.comparingLong(Event::atNanos).thenComparingLong(Event::order));
  private final List<Consumer<Packet>> analyzers = new ArrayList<>();
  private @Nullable Subject subject;
  private long nowNanos = 1_000 * NANOS_PER_MILLI;
  private long stalledUntilNanos;
  private long scheduled;
  private long lastMessageNanos;

  /** A long run's length: the table's with -Dconformance.full, or else the short one. */
  static long runMillis(Duration full, Duration shortened) {
    return (Boolean.getBoolean("conformance.full") ? full : shortened).toMillis();
  }

  @Override
  public long nanos() {
    return nowNanos;
  }

  @Override
  public long epochMillis() {
    return nowNanos / NANOS_PER_MILLI;
  }

  Subject startSubject(Parameters parameters, OptionalService... services) {
    return startSubject(Subject.settings(parameters, services).build(), null);
  }

  /** Starts the subject as the master of these slaves. */
  Subject startMaster(Parameters parameters, List<Slave> slaves, OptionalService... services) {
    return startSubject(Subject.settings(parameters, services).slaves(slaves).build(), null);
  }

  /** Starts the subject as a slave, with the watchdog and the frame interval of the tables. */
  Subject startSlave(int node, SlaveDevice device) {
    return startSubject(
        device
            .settings(node, "TargetNode")
            .tokenWatchdogMillis(50)
            .minFrameIntervalMicros(1000)
            .build(),
        device);
  }

  private Subject startSubject(NodeSettings settings, @Nullable Device device) {
    subject = new Subject(settings, device, this, this::send);
    subject.node.start();
    return subject;
  }

  Tester start(Parameters parameters) {
    Tester tester = new Tester(parameters);
    equipment.start(tester);
    return tester;
  }

  /** Starts scripted nodes that are in stable operation among themselves. */
  void startRing(List<Parameters> nodes) {
    equipment.startRing(nodes.stream().map(Tester::new).toList());
    run(100);
  }

  /** Runs until the subject sees every scripted node, and has stopped asking about them. */
  void settle() {
    Subject node = Objects.requireNonNull(subject);
    poll(
        "a stable ring",
        () -> node.self().inRing() && equipment.testerNumbers().stream().allMatch(node::sees));
    lastMessageNanos = nowNanos;
    poll("the messages to end", () -> nowNanos - lastMessageNanos > 1000 * NANOS_PER_MILLI);
  }

  /** Nobody has left the ring, no fault was reported, and no token was lost. */
  void assertUndisturbed() {
    Subject node = Objects.requireNonNull(subject);
    assertThat(node.events)
        .noneMatch(
            event ->
                event instanceof NetworkEvent.Left
                    || event instanceof NetworkEvent.NodeLeft
                    || event instanceof NetworkEvent.Fault);
    assertThat(node.self().inRing()).isTrue();
    assertThat(equipment.reissues()).as("tokens reissued by the equipment").isZero();
    assertThat(node.snapshot().log().get(LogCounter.TOKENS_REISSUED))
        .as("tokens reissued by the subject")
        .isZero();
  }

  /** Keeps the subject's timer from firing for this long. */
  void stallSubject(int millis) {
    stalledUntilNanos = nowNanos + millis * NANOS_PER_MILLI;
  }

  /** Puts a frame on the wire now. */
  Packet send(Packet packet) {
    packet.atNanos = nowNanos;
    lastMessageNanos = packet.port == Packet.MESSAGE_PORT ? nowNanos : lastMessageNanos;
    analyzers.forEach(analyzer -> analyzer.accept(packet));
    after(WIRE_NANOS, () -> deliver(packet));
    return packet;
  }

  void analyze(Consumer<Packet> analyzer) {
    analyzers.add(analyzer);
  }

  /** Logs the frames from now on. */
  Trace record() {
    Trace trace = new Trace();
    analyze(trace::add);
    return trace;
  }

  void after(long delayNanos, Runnable action) {
    agenda.add(new Event(nowNanos + delayNanos, scheduled++, action));
  }

  void every(int millis, Runnable action) {
    after(
        millis * NANOS_PER_MILLI,
        () -> {
          action.run();
          every(millis, action);
        });
  }

  void run(long millis) {
    runUntil(() -> false, millis);
  }

  /** Runs until such a frame goes on the wire. */
  Packet next(Predicate<Packet> wanted) {
    List<Packet> found = new ArrayList<>();
    Consumer<Packet> analyzer =
        packet -> {
          if (wanted.test(packet)) {
            found.add(packet);
          }
        };
    analyzers.add(analyzer);
    runUntil(() -> !found.isEmpty(), PATIENCE_MILLIS);
    analyzers.remove(analyzer);
    assertThat(found).as("the awaited frame").isNotEmpty();
    return found.get(0);
  }

  /** Runs until the subject's request has its result. */
  <T> T result(CompletableFuture<T> request) {
    poll("the request to end", request::isDone);
    return request.join();
  }

  private void poll(String what, BooleanSupplier condition) {
    for (int millis = 0; !condition.getAsBoolean(); millis += 10) {
      assertThat(millis).as("milliseconds waited for " + what).isLessThan(PATIENCE_MILLIS);
      run(10);
    }
  }

  private void runUntil(BooleanSupplier done, long millis) {
    long endNanos = nowNanos + millis * NANOS_PER_MILLI;
    while (!done.getAsBoolean()) {
      long eventNanos = agenda.isEmpty() ? NEVER : agenda.element().atNanos();
      long timerNanos =
          subject == null
              ? NEVER
              : Math.max(Math.max(nowNanos + 1, stalledUntilNanos), subject.node.deadlineNanos());
      if (Math.min(eventNanos, timerNanos) > endNanos) {
        nowNanos = endNanos;
        return;
      }
      nowNanos = Math.min(eventNanos, timerNanos);
      if (eventNanos <= timerNanos) {
        agenda.remove().action().run();
      } else {
        subject.node.advance(nowNanos);
      }
    }
  }

  private void deliver(Packet packet) {
    if (packet.fromSubject) {
      equipment.hear(packet);
    } else if (subject != null && packet.from() != hiddenNode) {
      subject.receive(packet);
      subject.node.advance(nowNanos);
    }
  }
}
