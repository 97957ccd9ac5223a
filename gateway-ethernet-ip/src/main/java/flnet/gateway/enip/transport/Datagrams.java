package flnet.gateway.enip.transport;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.function.BiConsumer;

/** Gives each datagram of one UDP socket to the adapter. */
final class Datagrams extends SimpleChannelInboundHandler<DatagramPacket> {
  private final Loop loop;
  private final BiConsumer<InetSocketAddress, ByteBuffer> receiver;

  Datagrams(Loop loop, BiConsumer<InetSocketAddress, ByteBuffer> receiver) {
    this.loop = loop;
    this.receiver = receiver;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
    receiver.accept(packet.sender(), packet.content().nioBuffer());
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    loop.arm();
  }

  /**
   * A send fails while the link is down, and Windows reports a datagram that nobody took as a
   * failed read.
   */
  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (!(cause instanceof IOException)) {
      loop.failed(cause);
    }
  }
}
