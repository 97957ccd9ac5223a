package flnet.gateway.core.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import flnet.gateway.core.wire.Port;
import io.netty.channel.epoll.Epoll;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LinuxSendSocketIT {
  private static final int[] SIZES = {64, 64, 98, 576, 1088, 1088, 1088, 1220};

  @Test
  void batchesArriveAsTheSameDatagramsInTheSameOrder() throws IOException {
    assumeTrue(Epoll.isAvailable());
    InetSocketAddress free = new InetSocketAddress(SubnetTest.address("127.0.0.1"), 0);
    Random random = new Random(1);
    try (DatagramSocket receiver = new DatagramSocket(free)) {
      receiver.setSoTimeout(30_000);
      InetSocketAddress to = (InetSocketAddress) receiver.getLocalSocketAddress();
      try (SendSocket socket =
          new LinuxSendSocket(free, Map.of(Port.CYCLIC, to, Port.MESSAGE, to))) {
        for (int turn = 0; turn < 300; turn++) {
          List<byte[]> frames = new ArrayList<>();
          for (int left = 1 + random.nextInt(20); left > 0; left--) {
            byte[] frame = new byte[turn % 10 == 0 ? 1088 : SIZES[random.nextInt(SIZES.length)]];
            random.nextBytes(frame);
            frames.add(frame);
            socket.send(
                random.nextInt(25) == 0 ? Port.MESSAGE : Port.CYCLIC, ByteBuffer.wrap(frame));
          }

          assertThat(socket.flush()).isZero();

          for (byte[] frame : frames) {
            DatagramPacket packet = new DatagramPacket(new byte[30_000], 30_000);
            receiver.receive(packet);
            assertThat(Arrays.copyOf(packet.getData(), packet.getLength())).isEqualTo(frame);
          }
        }
      }
    }
  }
}
