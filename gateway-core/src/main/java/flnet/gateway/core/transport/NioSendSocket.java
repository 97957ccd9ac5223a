package flnet.gateway.core.transport;

import flnet.gateway.core.wire.FrameWriter;
import flnet.gateway.core.wire.Port;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.EnumMap;
import java.util.Map;

/** Sends with the JDK's own socket, which takes one system call for each frame. */
final class NioSendSocket implements SendSocket {
  private final DatagramChannel channel;
  private final Map<Port, InetSocketAddress> destinations;
  private final ByteBuffer direct = ByteBuffer.allocateDirect(FrameWriter.MAX_FRAME_BYTES);
  private int refused;

  NioSendSocket(InetSocketAddress source, Map<Port, InetSocketAddress> destinations)
      throws IOException {
    this.destinations = new EnumMap<>(destinations);
    channel = DatagramChannel.open(StandardProtocolFamily.INET);
    try {
      channel.setOption(StandardSocketOptions.SO_BROADCAST, true).configureBlocking(false);
      channel.bind(source);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  @Override
  public void send(Port port, ByteBuffer frame) {
    try {
      refused +=
          channel.send(direct.clear().put(frame).flip(), destinations.get(port)) == 0 ? 1 : 0;
    } catch (IOException e) {
      refused++;
    }
  }

  @Override
  public int flush() {
    int count = refused;
    refused = 0;
    return count;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
