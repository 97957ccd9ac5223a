package flnet.gateway.scanner;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * A session with an adapter on a real TCP socket. Each call blocks until its reply comes, or throws
 * when the socket has been silent for 10 s.
 */
public final class Scanner implements AutoCloseable {
  private static final int PATIENCE_MILLIS = 10_000;
  private final Socket socket = new Socket();
  private int handle;
  private int count;

  private Scanner() {}

  /** Connects from the address {@code own}, and registers a session. */
  public static Scanner connect(InetAddress own, InetAddress adapter) throws IOException {
    Scanner scanner = new Scanner();
    try {
      scanner.register(own, adapter);
      return scanner;
    } catch (IOException | RuntimeException e) {
      scanner.close();
      throw e;
    }
  }

  public int handle() {
    return handle;
  }

  /** Sends any packet, and returns the next that comes. */
  public Encapsulation exchange(Encapsulation request) throws IOException {
    socket.getOutputStream().write(request.toBytes());
    DataInputStream in = new DataInputStream(socket.getInputStream());
    byte[] header = new byte[Encapsulation.HEADER_BYTES];
    in.readFully(header);
    int sizeBytes = ByteBuffer.wrap(header).order(ByteOrder.LITTLE_ENDIAN).getChar(2);
    byte[] packet = Arrays.copyOf(header, header.length + sizeBytes);
    in.readFully(packet, header.length, sizeBytes);
    return Encapsulation.parse(packet);
  }

  /** Sends an unconnected message, such as one that {@link Cip} builds. */
  public CipReply request(String message) throws IOException {
    return exchange(Encapsulation.sendRrData(handle, message)).reply();
  }

  /** Sends a message on a class 3 connection. */
  public CipReply request(Opened connection, String message) throws IOException {
    return exchange(Encapsulation.sendUnitData(handle, connection.toAdapterId(), ++count, message))
        .reply();
  }

  /**
   * Opens a connection, and throws if it is refused. To see a refusal, give {@link
   * OpenRequest#toOpen} to {@link #request(String)}.
   */
  public Opened open(OpenRequest request) throws IOException {
    return Opened.parse(request, exchange(Encapsulation.sendRrData(handle, request.toOpen())));
  }

  /** Opens a connection whose unicast input comes to a UDP port other than 2222. */
  public Opened open(OpenRequest request, int udpPort) throws IOException {
    return Opened.parse(
        request,
        exchange(
            Encapsulation.sendRrData(
                handle,
                request.toOpen(),
                PacketItem.socketAddress(
                    PacketItem.TO_SCANNER, socket.getLocalAddress(), udpPort))));
  }

  /** Sends a connection's Forward_Close. */
  public CipReply forwardClose(Opened connection) throws IOException {
    return request(connection.request().toClose());
  }

  /** Closes the socket. Connections of class 1 outlive it. */
  @Override
  public void close() throws IOException {
    socket.close();
  }

  private void register(InetAddress own, InetAddress adapter) throws IOException {
    socket.setTcpNoDelay(true);
    socket.setSoTimeout(PATIENCE_MILLIS);
    socket.bind(new InetSocketAddress(own, 0));
    socket.connect(new InetSocketAddress(adapter, Encapsulation.PORT), PATIENCE_MILLIS);
    Encapsulation answer = exchange(Encapsulation.registerSession());
    if (answer.status() != 0) {
      throw new IOException("The session was refused with status " + Hex.u8(answer.status()));
    }
    handle = answer.handle();
  }
}
