package flnet.gateway.enip.transport;

import flnet.gateway.enip.connection.Peer;
import flnet.gateway.enip.session.Session;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import java.io.IOException;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/** Joins one TCP socket to its session. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close leaves nothing to do.
final class ScannerSocket extends SimpleChannelInboundHandler<ByteBuf> implements Peer {
  private final Channel channel;
  private final InetAddress address;
  private final Loop loop;
  private @Nullable Session session;

  ScannerSocket(Channel channel, InetAddress address, Loop loop) {
    this.channel = channel;
    this.address = address;
    this.loop = loop;
  }

  @Override
  public InetAddress address() {
    return address;
  }

  @Override
  public boolean isOpen() {
    return channel.isOpen();
  }

  /**
   * A scanner that leaves 64 KiB of replies unread, beyond what the system holds, loses its socket.
   */
  @Override
  public void send(byte[] packet) {
    if (channel.isWritable()) {
      channel.writeAndFlush(Unpooled.wrappedBuffer(packet), channel.voidPromise());
    } else {
      close();
    }
  }

  @Override
  public void close() {
    channel.close();
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    session = loop.adapter.accept(this);
    loop.arm();
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf bytes) {
    if (session != null) {
      session.receive(bytes.nioBuffer());
    }
    loop.arm();
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (session != null) {
      session.closed();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (!(cause instanceof IOException)) {
      loop.failed(cause);
    }
    close();
  }
}
