package flnet.gateway.core.transport;

import flnet.gateway.core.ring.ReceiveTime;
import flnet.gateway.core.wire.Port;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/** One port that the ring thread listens on. */
final class ReceiveSocket extends ChannelInboundHandlerAdapter {
  /**
   * The size of the read buffer, which is more than the largest frame. A longer datagram is cut,
   * and its data then fails the size check.
   */
  static final int DATAGRAM_BYTES = 2048;

  private static final int SOCKET_BYTES = 1 << 20;

  private final Port port;
  private final Sources sources;
  private final RingLoop ring;
  private final ReceiveTime received;
  private final int maxReads;
  private int reads;

  private ReceiveSocket(Port port, Sources sources, RingLoop ring, ReceiveTime received) {
    this.received = received;
    this.port = port;
    this.sources = sources;
    this.ring = ring;
    // A flood on the other ports must not keep the token waiting.
    maxReads = port == Port.CYCLIC ? 4096 : 32;
  }

  /** Opens a socket on a port. This waits for the ring thread, so that thread must not call it. */
  static Channel open(
      Platform platform, InetSocketAddress local, Port port, Sources sources, RingLoop ring)
      throws IOException {
    DatagramChannel channel = platform.newChannel();
    ReceiveTime received =
        port == Port.CYCLIC && channel instanceof EpollDatagramChannel epoll && Libc.LOADED
            ? new KernelReceiveTime(epoll.fd().intValue())
            : ReceiveTime.NONE;
    ReceiveSocket handler = new ReceiveSocket(port, sources, ring, received);
    FixedRecvByteBufAllocator reader =
        channel instanceof EpollDatagramChannel epoll
            ? DirectReader.on(epoll, sources, handler)
            : new FixedRecvByteBufAllocator(DATAGRAM_BYTES);
    channel
        .config()
        .setReuseAddress(true)
        // Linux does not need it to receive, and Netty would give a false warning there.
        .setBroadcast(local.getAddress().isAnyLocalAddress())
        .setReceiveBufferSize(SOCKET_BYTES)
        .setRecvByteBufAllocator(reader.maxMessagesPerRead(handler.maxReads));
    channel.pipeline().addLast(handler);
    ChannelFuture done = ring.loop().register(channel).awaitUninterruptibly();
    done = done.isSuccess() ? channel.bind(local).awaitUninterruptibly() : done;
    if (!done.isSuccess()) {
      channel.close().awaitUninterruptibly();
      throw new IOException(done.cause().getMessage(), done.cause());
    }
    return channel;
  }

  boolean mayRead() {
    return reads < maxReads;
  }

  /** Takes a datagram whose source has been checked; an empty one only counts as read. */
  void take(ByteBuffer bytes) {
    reads++;
    if (bytes.hasRemaining()) {
      ring.datagram(port, bytes, received);
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    DatagramPacket packet = (DatagramPacket) message;
    try {
      ByteBuf bytes = packet.content();
      ByteBuffer datagram = bytes.internalNioBuffer(bytes.readerIndex(), bytes.readableBytes());
      boolean admitted = sources.admits(packet.sender().getAddress(), datagram);
      take(admitted ? datagram : datagram.limit(datagram.position()));
    } finally {
      packet.release();
    }
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    boolean emptied = mayRead();
    reads = 0;
    ring.batchEnded(port, emptied);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    // A failed read loses one datagram, which the protocol allows for.
    if (!(cause instanceof IOException)) {
      context.fireExceptionCaught(cause);
    }
  }
}
