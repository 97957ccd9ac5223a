package flnet.gateway.dist;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Records what a site's gateway broadcasts on loopback, using none of the product's code. */
final class Wiretap implements AutoCloseable {
  private final InetAddress gateway;
  private final List<DatagramSocket> sockets = new ArrayList<>();
  private final List<Frame> frames = Collections.synchronizedList(new ArrayList<>());

  Wiretap(Site site) throws IOException {
    gateway = site.ring.address(Site.GATEWAY_NODE);
    for (int port : List.of(55000, 55002)) {
      DatagramSocket socket = new DatagramSocket(null);
      sockets.add(socket);
      socket.setReuseAddress(true);
      socket.setReceiveBufferSize(4 << 20);
      socket.bind(new InetSocketAddress("127.255.255.255", port));
      new Thread(() -> record(socket), "wiretap").start();
    }
  }

  List<Frame> frames() {
    return List.copyOf(frames);
  }

  @Override
  public void close() {
    sockets.forEach(DatagramSocket::close);
  }

  private void record(DatagramSocket socket) {
    DatagramPacket packet = new DatagramPacket(new byte[1500], 1500);
    try {
      while (!socket.isClosed()) {
        socket.receive(packet);
        Frame frame = new Frame(Instant.now(), Arrays.copyOf(packet.getData(), packet.getLength()));
        if (packet.getAddress().equals(gateway)) {
          frames.add(frame);
        }
      }
    } catch (IOException e) {
      if (!socket.isClosed()) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
