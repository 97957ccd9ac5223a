package flnet.gateway.scanner;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;

/**
 * A scanner's UDP socket, for class 1 packets or for discovery. One thread may send while another
 * receives.
 */
public final class UdpPort implements AutoCloseable {
  private static final int MAX_DATAGRAM_BYTES = 1500;
  private final DatagramSocket socket;

  private UdpPort(DatagramSocket socket) {
    this.socket = socket;
  }

  /**
   * Binds to a port of the address {@code own}: {@link IoDatagram#PORT}, or 0 for any that is free.
   */
  public static UdpPort bind(InetAddress own, int port) throws IOException {
    return new UdpPort(new DatagramSocket(port, own));
  }

  /**
   * Joins an {@link Opened#group} on the interface that has the address {@code own}. The port only
   * receives. It is bound to the group, which Windows does not allow.
   */
  public static UdpPort join(InetAddress own, InetSocketAddress group) throws IOException {
    DatagramSocket socket = new DatagramSocket(null);
    try {
      socket.setReuseAddress(true);
      socket.bind(group);
      socket.joinGroup(
          group,
          NetworkInterface.getByInetAddress(
              own.isLoopbackAddress() ? InetAddress.getLoopbackAddress() : own));
      return new UdpPort(socket);
    } catch (IOException | RuntimeException e) {
      socket.close();
      throw e;
    }
  }

  public int port() {
    return socket.getLocalPort();
  }

  public void send(InetAddress adapter, IoDatagram packet) throws IOException {
    sendBytes(adapter, IoDatagram.PORT, packet.toBytes());
  }

  /** Returns the next class 1 packet, or empty if none comes in time. */
  public Optional<IoDatagram> receive(Duration patience) throws IOException {
    return receiveBytes(patience).map(IoDatagram::parse);
  }

  /**
   * Sends ListIdentity to an adapter or a broadcast address. Returns the first reply, or empty if
   * none comes in time.
   */
  public Optional<Encapsulation> listIdentity(InetAddress to, Duration patience)
      throws IOException {
    sendBytes(to, Encapsulation.PORT, Encapsulation.listIdentity().toBytes());
    return receiveBytes(patience).map(Encapsulation::parse);
  }

  @Override
  public void close() {
    socket.close();
  }

  private void sendBytes(InetAddress to, int port, byte[] bytes) throws IOException {
    socket.send(new DatagramPacket(bytes, bytes.length, to, port));
  }

  private Optional<byte[]> receiveBytes(Duration patience) throws IOException {
    DatagramPacket packet = new DatagramPacket(new byte[MAX_DATAGRAM_BYTES], MAX_DATAGRAM_BYTES);
    // A timeout of 0 would wait for ever.
    socket.setSoTimeout((int) Math.max(1, patience.toMillis()));
    try {
      socket.receive(packet);
    } catch (SocketTimeoutException e) {
      return Optional.empty();
    }
    return Optional.of(Arrays.copyOf(packet.getData(), packet.getLength()));
  }
}
