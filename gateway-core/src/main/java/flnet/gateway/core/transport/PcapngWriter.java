package flnet.gateway.core.transport;

import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.Port;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Inet4Address;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/**
 * Writes frames as a pcapng file of raw IP packets, with no garbage for each. The node does not see
 * a datagram's IP and UDP headers, so they are made up: a frame comes from the address in this
 * machine's /24 that ends in its sender's number, and goes to the one that ends in 255.
 */
final class PcapngWriter {
  private static final int SECTION = 0x0A0D0D0A;
  private static final int INTERFACE = 1;
  private static final int PACKET = 6;
  private static final int BYTE_ORDER_MARK = 0x1A2B3C4D;
  private static final int RAW_IP = 101;
  private static final int COMMENT = 1;
  private static final int FLAGS = 2;
  private static final int INBOUND = 1;
  private static final int OUTBOUND = 2;
  private static final int IP_BYTES = 20;
  private static final int UDP_BYTES = 8;
  private static final int MAX_COMMENT_BYTES = 2000;

  private final OutputStream out;
  private final int ownAddress;
  private final ByteBuffer block = ByteBuffer.allocate(2 * ReceiveSocket.DATAGRAM_BYTES);
  private final Frame frame = new Frame();

  /** Starts the file. Wireshark shows the comment among the file's properties. */
  PcapngWriter(OutputStream out, Inet4Address own, String comment) throws IOException {
    this.out = out;
    ownAddress = Sources.bitsOf(own);
    byte[] text = comment.getBytes(StandardCharsets.UTF_8);
    int size = Math.min(text.length, MAX_COMMENT_BYTES);
    begin(SECTION).putInt(BYTE_ORDER_MARK).putShort((short) 1).putShort((short) 0).putLong(-1);
    block.putShort((short) COMMENT).putShort((short) size).put(text, 0, size);
    pad().putInt(0);
    end();
    begin(INTERFACE).putShort((short) RAW_IP).putShort((short) 0).putInt(0);
    end();
  }

  void packet(long epochMicros, Port port, boolean sent, ByteBuffer bytes) throws IOException {
    int size = IP_BYTES + UDP_BYTES + bytes.remaining();
    int subnet = ownAddress & ~0xFF;
    int source = sent ? ownAddress : subnet | (frame.wrap(bytes).hasHeader() ? frame.sender() : 0);
    int ip = begin(PACKET).putInt(0).putLong(epochMicros).putInt(size).putInt(size).position();
    // The IP header says version 4, no options, not fragmented, a time to live of 64, and UDP.
    block
        .putInt(0x4500_0000 | size)
        .putInt(0)
        .putInt(0x4011_0000)
        .putInt(source)
        .putInt(subnet | 0xFF);
    block.putShort(ip + 10, checksum(ip));
    block.putShort((short) Port.SOURCE).putShort((short) port.number());
    block.putShort((short) (size - IP_BYTES)).putShort((short) 0).put(bytes);
    pad().putShort((short) FLAGS).putShort((short) 4).putInt(sent ? OUTBOUND : INBOUND).putInt(0);
    end();
  }

  private short checksum(int ip) {
    int sum = 0;
    for (int at = ip; at < ip + IP_BYTES; at += 2) {
      sum += block.getChar(at);
      sum = (sum & 0xFFFF) + (sum >>> 16);
    }
    return (short) ~sum;
  }

  private ByteBuffer begin(int type) {
    return block.clear().putInt(type).putInt(0);
  }

  private ByteBuffer pad() {
    while (block.position() % 4 != 0) {
      block.put((byte) 0);
    }
    return block;
  }

  private void end() throws IOException {
    int length = block.position() + 4;
    out.write(block.putInt(length).putInt(4, length).array(), 0, length);
  }
}
