package flnet.gateway.enip.bench;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.enip.connection.Peer;
import flnet.gateway.enip.session.Session;
import flnet.gateway.scanner.Cip;
import flnet.gateway.scanner.CipReply;
import flnet.gateway.scanner.Encapsulation;
import flnet.gateway.scanner.Hex;
import flnet.gateway.scanner.OpenRequest;
import flnet.gateway.scanner.Opened;
import flnet.gateway.scanner.PacketItem;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;

/** A scanner's end of a TCP socket. No time passes during a call. */
public final class Client implements Peer {
  private final Bench bench;
  private final InetAddress address;
  private final Queue<Encapsulation> replies = new ArrayDeque<>();
  private final Session session;
  private boolean open = true;
  private int handle;
  private int count;

  Client(Bench bench, InetAddress address) {
    this.bench = bench;
    this.address = address;
    session = bench.adapter.accept(this);
    bench.settle();
  }

  @Override
  public InetAddress address() {
    return address;
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  /** This is the adapter's call, and it fails unless the packet is whole. */
  @Override
  public void send(byte[] packet) {
    if (open) {
      replies.add(Encapsulation.parse(packet));
    }
  }

  /** Closes the socket from either end. The adapter hears of that a little later, as from Netty. */
  @Override
  public void close() {
    if (open && session != null) {
      bench.tasks.add(session::closed);
    }
    open = false;
  }

  public int handle() {
    return handle;
  }

  /** Sends bytes to the adapter in one piece. */
  public void write(byte[] bytes) {
    if (open) {
      session.receive(ByteBuffer.wrap(bytes));
    }
    bench.settle();
  }

  /** Returns the packets that have come since the last call. */
  public List<Encapsulation> read() {
    List<Encapsulation> all = List.copyOf(replies);
    replies.clear();
    return all;
  }

  /** Sends a packet, and returns whatever comes at once. */
  public List<Encapsulation> offer(Encapsulation packet) {
    write(packet.toBytes());
    return read();
  }

  /** Sends a packet that must get one reply at once. */
  public Encapsulation exchange(Encapsulation packet) {
    List<Encapsulation> answers = offer(packet);
    assertThat(answers).as("the replies to %s", packet).hasSize(1);
    return answers.get(0);
  }

  public Encapsulation register() {
    Encapsulation answer = exchange(Encapsulation.registerSession());
    handle = answer.status() == 0 ? answer.handle() : handle;
    return answer;
  }

  public Encapsulation unconnected(String message, PacketItem... more) {
    return Encapsulation.sendRrData(handle, message, more);
  }

  /** Returns a packet on a class 3 connection, with the next count. */
  public Encapsulation connected(Opened connection, String message) {
    return Encapsulation.sendUnitData(handle, connection.toAdapterId(), ++count, message);
  }

  public CipReply request(String message) {
    return exchange(unconnected(message)).reply();
  }

  /**
   * Sends a message on a class 3 connection. The reply must have that connection's id and the
   * request's count.
   */
  public CipReply request(Opened connection, String message) {
    Encapsulation answer = exchange(connected(connection, message));
    assertThat(answer.items().get(0).body()).isEqualTo(Hex.u32(connection.toScannerId()));
    assertThat(answer.items().get(1).body()).startsWith(Hex.u16(count));
    return answer.reply();
  }

  /** Sends an unconnected message whose reply may wait for a turn, and lets one round pass. */
  public CipReply requestAndWait(String message) {
    write(unconnected(message).toBytes());
    bench.run(Bench.ROUND_MILLIS);
    List<Encapsulation> answers = read();
    assertThat(answers).hasSize(1);
    return answers.get(0).reply();
  }

  public String get(int classCode, int instance, int attribute) {
    return request(Cip.get(classCode, instance, attribute)).value();
  }

  /** Opens a connection that must be granted, and sends nothing on it. */
  public Opened open(OpenRequest request, PacketItem... more) {
    return Opened.parse(request, exchange(unconnected(request.toOpen(), more)));
  }

  /**
   * Tries to open a connection, and returns the {@link CipReply#code}. A refusal must echo the
   * triad.
   */
  public String tryOpen(OpenRequest request) {
    CipReply reply = request(request.toOpen());
    if (reply.status() != 0) {
      assertThat(reply.data()).isEqualTo(request.triad() + " 00 00");
    }
    return reply.code();
  }

  /**
   * Sends a Forward_Close, and returns the {@link CipReply#code}. The reply must echo the triad.
   */
  public String tryClose(OpenRequest request) {
    CipReply reply = request(request.toClose());
    assertThat(reply.data()).isEqualTo(request.triad() + " 00 00");
    return reply.code();
  }

  /** Opens a class 1 connection, and keeps it going. */
  public Link keep(OpenRequest request) {
    return link(open(request)).start();
  }

  /** Returns the scanner's end of a class 1 connection, which has not begun to send. */
  public Link link(Opened connection) {
    return new Link(bench, address, connection);
  }
}
