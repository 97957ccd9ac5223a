package flnet.gateway.dist;

import flnet.gateway.loopback.LoopbackRing;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.locks.LockSupport;

/**
 * Plays the frames of a ring of 254 nodes on loopback, for a gateway in monitor mode. Node n sends
 * 2 words of area 1 and 32 of area 2, each holding n. It stops by itself after ten minutes.
 */
final class FullRing implements AutoCloseable {
  static final String NODE_NAME = "<img src>";

  private static final int NODES = 254;
  private static final int DATA_BYTES = 2 * (2 + 32);

  private final DatagramSocket socket;

  FullRing(LoopbackRing ring) throws IOException {
    socket = new DatagramSocket(0, ring.address(1));
    socket.setBroadcast(true);
    new Thread(this::play, "full ring").start();
  }

  @Override
  public void close() {
    socket.close();
  }

  private void play() {
    Instant end = Instant.now().plus(Duration.ofMinutes(10));
    try {
      for (int turn = 0; Instant.now().isBefore(end); turn++) {
        int node = turn % NODES + 1;
        int next = node % NODES + 1;
        if (turn < 3 * NODES) {
          byte[] names = (NODE_NAME + " VENDOR    MODEL").getBytes(StandardCharsets.US_ASCII);
          send(55002, frame(65002, node, 255, 32).put(64, names));
        }
        ByteBuffer cyclic = frame(65001, node, next, DATA_BYTES);
        for (int at = 0; at < DATA_BYTES; at += 2) {
          cyclic.put(64 + at, (byte) node);
        }
        send(55000, cyclic);
        send(55000, frame(65000, node, next, 0));
        LockSupport.parkNanos(1_000_000);
      }
    } catch (IOException e) {
      if (!socket.isClosed()) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private static ByteBuffer frame(int code, int from, int to, int dataBytes) {
    return ByteBuffer.allocate(64 + dataBytes)
        .putInt(0, 0x4641434E) // FACN
        .putInt(4, 64 + dataBytes)
        .putInt(8, 0x10000 + from)
        .putInt(12, 0x10000 + to)
        .putInt(16, 1) // V_SEQ
        .putShort(28, (short) 0x8000) // RUN
        .putShort(40, (short) code)
        .putInt(44, (2 * (from - 1)) << 16 | 2)
        .putInt(48, (32 * (from - 1)) << 16 | 32)
        .putLong(52, 0x8200_8000_0101_0000L + 64 + dataBytes) // MODE to BSIZE
        .putInt(60, 0x60FF_0200); // Data valid, TW 255 ms, RCT 512 ms
  }

  private void send(int port, ByteBuffer frame) throws IOException {
    byte[] bytes = new byte[frame.capacity()];
    frame.get(0, bytes);
    socket.send(
        new DatagramPacket(bytes, bytes.length, new InetSocketAddress("127.255.255.255", port)));
  }
}
