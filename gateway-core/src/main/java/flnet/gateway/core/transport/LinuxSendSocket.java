package flnet.gateway.core.transport;

import flnet.gateway.core.wire.FrameWriter;
import flnet.gateway.core.wire.Port;
import io.netty.channel.epoll.LinuxSocket;
import io.netty.channel.unix.Buffer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;

/**
 * Sends with Netty's native socket. It is connected to the cyclic port, so that the kernel keeps
 * the route, and it hands over the frames of a turn together for the kernel to cut apart
 * (UDP_SEGMENT). The datagrams on the wire are the same. Where the kernel or the interface cannot
 * do that, each frame gets a call of its own.
 */
final class LinuxSendSocket implements SendSocket {
  private static final int SOL_UDP = 17;
  private static final int UDP_SEGMENT = 103;

  /** The most frames in one batch: a turn's 17 fragments and its token. */
  private static final int MAX_FRAMES = 18;

  private final LinuxSocket socket = LinuxSocket.newSocketDgram(false);
  private final Map<Port, InetSocketAddress> destinations;
  private final ByteBuffer batch =
      ByteBuffer.allocateDirect(MAX_FRAMES * FrameWriter.MAX_FRAME_BYTES);
  private final long batchAddress = Buffer.memoryAddress(batch);
  private boolean batches = !Boolean.getBoolean("flnet.noBatching");
  private boolean connected;
  private int frames;

  /** The size of each frame in the batch but the last, which may be shorter. */
  private int frameBytes;

  private int segmentBytes;
  private int refused;

  LinuxSendSocket(InetSocketAddress source, Map<Port, InetSocketAddress> destinations)
      throws IOException {
    this.destinations = new EnumMap<>(destinations);
    try {
      socket.setBroadcast(true);
      socket.bind(source);
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  @Override
  public void send(Port port, ByteBuffer frame) {
    boolean waits = batches && port == Port.CYCLIC;
    boolean fits =
        frame.remaining() <= frameBytes
            && batch.position() == frames * frameBytes
            && frames < MAX_FRAMES;
    if (!waits || !fits) {
      sendBatch(Port.CYCLIC);
    }
    frameBytes = frames++ == 0 ? frame.remaining() : frameBytes;
    batch.put(frame);
    if (!waits) {
      sendBatch(port);
    }
  }

  @Override
  public int flush() {
    sendBatch(Port.CYCLIC);
    int count = refused;
    refused = 0;
    return count;
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  private void sendBatch(Port port) {
    int end = batch.position();
    if (frames == 1) {
      refused += write(port, 0, end, false) ? 0 : 1;
    } else if (frames > 1 && !write(port, 0, end, true)) {
      int before = refused;
      for (int from = 0; from < end; from += frameBytes) {
        refused += write(port, from, Math.min(from + frameBytes, end), false) ? 0 : 1;
      }
      // If every frame could be sent by itself, batching is what failed, so it is turned off.
      batches = refused > before;
    }
    frames = 0;
    batch.clear();
  }

  private boolean write(Port port, int from, int to, boolean segmented) {
    try {
      if (segmented ? segmentBytes != frameBytes : segmentBytes != 0 && segmentBytes < to - from) {
        socket.setIntOpt(SOL_UDP, UDP_SEGMENT, segmented ? frameBytes : 0);
        segmentBytes = segmented ? frameBytes : 0;
      }
      if (port != Port.CYCLIC) {
        InetSocketAddress other = Objects.requireNonNull(destinations.get(port));
        return socket.sendTo(batch, from, to, other.getAddress(), other.getPort()) > 0;
      }
      // The socket is connected on first use, since the interface may be down when it is opened.
      connected = connected || socket.connect(destinations.get(port));
      return socket.sendAddress(batchAddress, from, to) > 0;
    } catch (IOException e) {
      return false;
    }
  }
}
