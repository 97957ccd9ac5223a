package flnet.gateway.enip.bench;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.transport.Subnet;
import flnet.gateway.enip.connection.Port;
import flnet.gateway.enip.session.Adapter;
import flnet.gateway.enip.session.AdapterStatus;
import flnet.gateway.enip.settings.AdapterSettings;
import flnet.gateway.scanner.Hex;
import flnet.gateway.scanner.IoDatagram;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;

/**
 * Drives an adapter as its thread does, on the subnet 192.168.1.0/24. The token goes round every 10
 * ms.
 */
public final class Bench implements NodeClock, Port {
  public static final int ROUND_MILLIS = 10;

  /** A datagram that the adapter has sent. */
  public record Sent(InetSocketAddress to, String bytes, long atNanos) {
    public long atMillis() {
      return atNanos / NANOS_PER_MILLI;
    }

    public IoDatagram packet() {
      return IoDatagram.parse(Hex.bytes(bytes));
    }
  }

  private record Timer(long atNanos, long order, Runnable action) {}

  public final SteppedRing ring;
  public final Adapter adapter;

  /** The datagrams from port 2222, and those from port 44818. */
  public final List<Sent> inputs = new ArrayList<>();

  public final List<Sent> replies = new ArrayList<>();
  final Queue<Runnable> tasks = new ArrayDeque<>();
  private final Queue<Runnable> disk = new ArrayDeque<>();
  private final Queue<Timer> timers =
      new PriorityQueue<>(Comparator.comparingLong(Timer::atNanos).thenComparingLong(Timer::order));
  private final Inet4Address address;
  private boolean diskStalled;
  private long nowNanos;
  private long timersMade;

  public Bench() {
    this(Cell.settings());
  }

  public Bench(AdapterSettings settings) {
    this(settings, new Random(1));
  }

  public Bench(AdapterSettings settings, RandomGenerator random) {
    address = settings.address();
    ring = new SteppedRing(this);
    adapter = new Adapter(settings, name -> ring, this, this, random, tasks::add, disk::add);
    every(
        ROUND_MILLIS,
        () -> {
          ring.round();
          return true;
        });
  }

  @Override
  public long nanos() {
    return nowNanos;
  }

  @Override
  public long epochMillis() {
    return 1_700_000_000_000L + millis();
  }

  /** Returns the time since the start. */
  public long millis() {
    return nowNanos / NANOS_PER_MILLI;
  }

  @Override
  public Subnet subnet() {
    return new Subnet(address, 24);
  }

  @Override
  public byte[] hardwareAddress() {
    return Hex.bytes("02 00 00 AA BB CC");
  }

  @Override
  public void sendIo(InetSocketAddress to, byte[] datagram) {
    inputs.add(new Sent(to, Hex.of(datagram), nowNanos));
  }

  @Override
  public void sendReply(InetSocketAddress to, byte[] datagram) {
    replies.add(new Sent(to, Hex.of(datagram), nowNanos));
  }

  /** Opens a TCP socket from an address. */
  public Client connect(InetAddress from) {
    return new Client(this, from);
  }

  /** Opens a TCP socket, and registers its session. */
  public Client session(InetAddress from) {
    Client client = connect(from);
    assertThat(client.register().status()).as("the status of RegisterSession").isZero();
    return client;
  }

  /** Sends a datagram to port 2222. */
  public void send(InetAddress from, IoDatagram packet) {
    send(from, packet.toBytes());
  }

  public void send(InetAddress from, byte[] datagram) {
    adapter.receiveIo(from, ByteBuffer.wrap(datagram));
    settle();
  }

  /** Sends a datagram to port 44818. */
  public void ask(InetSocketAddress from, byte[] datagram, boolean broadcast) {
    adapter.receiveRequest(from, ByteBuffer.wrap(datagram), broadcast);
    settle();
  }

  /** Repeats an action after each interval, until it returns false. */
  public void every(int millis, BooleanSupplier action) {
    timers.add(
        new Timer(
            nowNanos + millis * NANOS_PER_MILLI,
            timersMade++,
            () -> {
              if (action.getAsBoolean()) {
                every(millis, action);
              }
            }));
  }

  /** Lets time pass. What is due at its very end is done too. */
  public void run(long millis) {
    long endNanos = nowNanos + millis * NANOS_PER_MILLI;
    settle();
    for (long next = nextNanos(); next <= endNanos; next = nextNanos()) {
      nowNanos = Math.max(nowNanos, next);
      if (timers.element().atNanos() <= nowNanos) {
        timers.remove().action().run();
      } else {
        adapter.advance();
        assertThat(adapter.deadlineNanos()).as("the next deadline").isGreaterThan(nowNanos);
      }
      settle();
    }
    nowNanos = endNanos;
  }

  /** Lets time pass while nothing runs, as in a pause of the whole process. */
  public void pause(long millis) {
    nowNanos += millis * NANOS_PER_MILLI;
  }

  /** Runs until this node's next turn has gone out, and returns window 0's output in it. */
  public String nextTurn() {
    run(ROUND_MILLIS);
    return ring.sent();
  }

  /** Stops or resumes the writing of the audit log. */
  public void stallDisk(boolean stall) {
    diskStalled = stall;
    settle();
  }

  public AdapterStatus status() {
    return adapter.status();
  }

  /** Runs the tasks that wait for the adapter's thread and for the disk. */
  void settle() {
    while (!tasks.isEmpty()) {
      tasks.remove().run();
    }
    while (!diskStalled && !disk.isEmpty()) {
      disk.remove().run();
    }
  }

  private long nextNanos() {
    return Math.min(timers.element().atNanos(), adapter.deadlineNanos());
  }
}
