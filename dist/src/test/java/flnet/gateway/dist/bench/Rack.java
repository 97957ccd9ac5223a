package flnet.gateway.dist.bench;

import com.google.common.util.concurrent.Uninterruptibles;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.remoteio.SlaveDevice;
import flnet.gateway.core.ring.FrameSink;
import flnet.gateway.core.ring.RingNode;
import flnet.gateway.core.slave.SlaveType;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.Port;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.List;

/**
 * Fixed slaves 1 to 64 on loopback, run by one thread. Each frame is read once and shown to all of
 * them, since 64 sockets would have the cores measure the simulation and not the gateway.
 */
final class Rack implements NodeClock, AutoCloseable {
  static final int SLAVES = 64;
  static final SlaveType TYPE = new SlaveType(64, 64);

  final List<SlaveDevice> devices = new ArrayList<>();
  private final List<RingNode> nodes = new ArrayList<>();
  private final Selector selector = Selector.open();
  private final DatagramChannel out = DatagramChannel.open(StandardProtocolFamily.INET);
  private final Thread thread = new Thread(this::run, "rack");
  private final long startNanos = System.nanoTime();
  private volatile boolean closed;

  Rack(String address) throws IOException {
    out.setOption(StandardSocketOptions.SO_BROADCAST, true).bind(new InetSocketAddress(address, 0));
    for (Port port : Port.values()) {
      DatagramChannel.open(StandardProtocolFamily.INET)
          .setOption(StandardSocketOptions.SO_REUSEADDR, true)
          .bind(new InetSocketAddress(port.number()))
          .configureBlocking(false)
          .register(selector, SelectionKey.OP_READ, port);
    }
    for (int node = 1; node <= SLAVES; node++) {
      SlaveDevice device = new SlaveDevice(TYPE, false);
      devices.add(device);
      nodes.add(
          new RingNode(
              device.settings(node, "IO" + node).tokenWatchdogMillis(255).build(),
              device,
              node,
              this,
              new Broadcasts(),
              event -> true));
    }
    thread.start();
  }

  @Override
  public long nanos() {
    return System.nanoTime() - startNanos;
  }

  @Override
  public long epochMillis() {
    return System.currentTimeMillis();
  }

  @Override
  public void close() throws IOException {
    closed = true;
    Uninterruptibles.joinUninterruptibly(thread);
    for (SelectionKey key : selector.keys()) {
      key.channel().close();
    }
    selector.close();
    out.close();
  }

  private void run() {
    ByteBuffer datagram = ByteBuffer.allocateDirect(2048);
    Frame frame = new Frame();
    nodes.forEach(RingNode::start);
    try {
      while (!closed) {
        selector.select(1);
        for (SelectionKey key : selector.selectedKeys()) {
          while (((DatagramChannel) key.channel()).receive(datagram.clear()) != null) {
            int sender = frame.wrap(datagram.flip()).sender();
            for (int node = 1; node <= SLAVES; node++) {
              if (node != sender) {
                nodes.get(node - 1).receive((Port) key.attachment(), datagram.rewind());
              }
            }
          }
        }
        selector.selectedKeys().clear();
        long now = nanos();
        nodes.forEach(node -> node.advance(now));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private final class Broadcasts implements FrameSink {
    @Override
    public void send(Port port, ByteBuffer frame) {
      try {
        out.send(frame, new InetSocketAddress("127.255.255.255", port.number()));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public int flush() {
      return 0;
    }
  }
}
