package flnet.gateway.core.transport;

import io.netty.channel.ChannelConfig;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.unix.Buffer;
import io.netty.channel.unix.FileDescriptor;
import io.netty.channel.unix.RawUnixChannelOption;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Empties an epoll channel's socket into one reused buffer, just before Netty would read it. That
 * spares each frame Netty's buffer, packet, address and pipeline, which take longer than the whole
 * protocol. What arrives in between still comes through the pipeline.
 *
 * <p>A plain read does not give the source address, so the kernel checks it: a socket filter cuts
 * unwanted datagrams down to nothing. Were they dropped instead, the host would count each of our
 * own broadcasts as a receive error.
 */
final class DirectReader extends FixedRecvByteBufAllocator {
  private static final RawUnixChannelOption SO_ATTACH_FILTER =
      new RawUnixChannelOption("SO_ATTACH_FILTER", 1, 26, 16);

  private final FileDescriptor socket;
  private final ReceiveSocket handler;
  private final ByteBuffer bytes = ByteBuffer.allocateDirect(ReceiveSocket.DATAGRAM_BYTES);
  private final long address = Buffer.memoryAddress(bytes);

  private DirectReader(FileDescriptor socket, ReceiveSocket handler) {
    super(ReceiveSocket.DATAGRAM_BYTES);
    this.socket = socket;
    this.handler = handler;
  }

  /**
   * Attaches the socket filter to a channel, and returns its reader. Call this before the channel
   * is bound, so that nothing gets in unfiltered.
   */
  static DirectReader on(EpollDatagramChannel channel, Sources sources, ReceiveSocket handler) {
    ByteBuffer program = filter(sources);
    ByteBuffer description = Buffer.allocateDirectWithNativeOrder(16);
    description.putShort(0, (short) (program.position() / 8));
    description.putLong(8, Buffer.memoryAddress(program));
    channel.config().setOption(SO_ATTACH_FILTER, description);
    Buffer.free(program);
    return new DirectReader(channel.fd(), handler);
  }

  @Override
  @SuppressWarnings("deprecation") // Netty 4.1 asks for a Handle, and requires an ExtendedHandle.
  public Handle newHandle() {
    return new MaxMessageHandle() {
      @Override
      public int guess() {
        return ReceiveSocket.DATAGRAM_BYTES;
      }

      @Override
      public void reset(ChannelConfig config) {
        super.reset(config);
        drain();
      }
    };
  }

  private void drain() {
    try {
      // A read gives 0 when the socket is empty, and -1 for an empty datagram.
      for (int size;
          handler.mayRead() && (size = socket.readAddress(address, 0, bytes.capacity())) != 0; ) {
        handler.take(bytes.limit(Math.max(size, 0)));
      }
    } catch (IOException e) {
      // Netty's own read comes next, and meets the same error or carries on.
    }
  }

  /**
   * Returns the rule of {@link Sources#admits} as a classic BPF program. Each row is an opcode, the
   * instructions to skip if a test is true and if it is false, and an operand.
   */
  private static ByteBuffer filter(Sources sources) {
    int load = 0x20;
    int and = 0x54;
    int jumpIfEqual = 0x15;
    int subtract = 0x14;
    int jumpIfAtLeast = 0x35;
    int keepBytes = 0x06;
    int sourceAddress = -0x100000 + 12;
    int udpHeader = 8;
    int[][] instructions = {
      {load, 0, 0, sourceAddress},
      {jumpIfEqual, 0, 3, sources.own()},
      {load, 0, 0, udpHeader + Sources.VERSION_AT},
      {subtract, 0, 0, sources.firstVersion()},
      {jumpIfAtLeast, 3, 4, Sources.OWN_VERSIONS},
      {jumpIfEqual, 2, 0, sources.extra()},
      {and, 0, 0, sources.mask()},
      {jumpIfEqual, 0, 1, sources.network()},
      {keepBytes, 0, 0, Integer.MAX_VALUE},
      {keepBytes, 0, 0, udpHeader}
    };
    ByteBuffer program = Buffer.allocateDirectWithNativeOrder(8 * instructions.length);
    for (int[] each : instructions) {
      program.putShort((short) each[0]).put((byte) each[1]).put((byte) each[2]).putInt(each[3]);
    }
    return program;
  }
}
