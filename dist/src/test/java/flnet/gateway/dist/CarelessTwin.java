package flnet.gateway.dist;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/**
 * A device at the gateway's address that passes on each token to the gateway's number, 6 ms later.
 * It runs in a test's own namespace, and ends after two minutes.
 */
final class CarelessTwin {
  private CarelessTwin() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    InetSocketAddress ring = new InetSocketAddress("192.168.250.255", 55000);
    try (DatagramSocket in = new DatagramSocket(null);
        DatagramSocket out = new DatagramSocket(new InetSocketAddress("192.168.250.10", 55003))) {
      in.setReuseAddress(true);
      in.bind(ring);
      in.setSoTimeout(60_000);
      out.setBroadcast(true);
      byte[] bytes = new byte[1500];
      ByteBuffer frame = ByteBuffer.wrap(bytes);
      for (long end = System.nanoTime() + 120_000_000_000L; System.nanoTime() - end < 0; ) {
        in.receive(new DatagramPacket(bytes, bytes.length));
        if (frame.getChar(40) == 65000 && bytes[15] == 10) {
          Thread.sleep(6);
          frame.put(11, (byte) 10).put(15, (byte) 1);
          out.send(new DatagramPacket(bytes, 64, ring));
        }
      }
    }
  }
}
