package flnet.gateway.core.transport;

import flnet.gateway.core.wire.Port;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/** One port that the ring thread listens on. */
final class ReceiveSocket extends ChannelInboundHandlerAdapter {
  /** Takes datagrams on the ring thread. */
  interface Receiver {
    /** The buffer is only lent. */
    void datagram(Port port, InetAddress source, ByteBuffer bytes);

    /** Ends a batch of datagrams; {@code emptied} unless a flood cut it short. */
    void batchEnded(Port port, boolean emptied);
  }

  /** More than the largest frame. What is longer is cut, and then fails its size check. */
  private static final int DATAGRAM_BYTES = 2048;

  private static final int SOCKET_BYTES = 1 << 20;

  private final Port port;
  private final Receiver receiver;
  private int reads;

  private ReceiveSocket(Port port, Receiver receiver) {
    this.port = port;
    this.receiver = receiver;
  }

  /** Call it from any thread but the loop's. */
  static Channel open(
      EventLoop loop, Platform platform, InetSocketAddress local, Port port, Receiver receiver)
      throws IOException {
    ChannelFuture bound =
        new Bootstrap()
            .group(loop)
            .channelFactory((ChannelFactory<Channel>) platform::newChannel)
            .option(ChannelOption.SO_REUSEADDR, true)
            // Linux does not need it to receive, and Netty would give a false warning there.
            .option(ChannelOption.SO_BROADCAST, local.getAddress().isAnyLocalAddress())
            .option(ChannelOption.SO_RCVBUF, SOCKET_BYTES)
            .option(
                ChannelOption.RCVBUF_ALLOCATOR,
                new FixedRecvByteBufAllocator(DATAGRAM_BYTES).maxMessagesPerRead(maxReads(port)))
            .handler(new ReceiveSocket(port, receiver))
            .bind(local)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new IOException(bound.cause().getMessage(), bound.cause());
    }
    return bound.channel();
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    DatagramPacket packet = (DatagramPacket) message;
    try {
      reads++;
      ByteBuf bytes = packet.content();
      receiver.datagram(
          port,
          packet.sender().getAddress(),
          bytes.internalNioBuffer(bytes.readerIndex(), bytes.readableBytes()));
    } finally {
      packet.release();
    }
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    boolean emptied = reads < maxReads(port);
    reads = 0;
    receiver.batchEnded(port, emptied);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    // A failed read loses one datagram, which the protocol allows for.
    if (!(cause instanceof IOException)) {
      context.fireExceptionCaught(cause);
    }
  }

  /** A flood on the other ports must not keep the token waiting. */
  private static int maxReads(Port port) {
    return port == Port.CYCLIC ? 4096 : 32;
  }
}
