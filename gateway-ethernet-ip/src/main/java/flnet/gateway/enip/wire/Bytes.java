package flnet.gateway.enip.wire;

import flnet.gateway.core.Internal;
import java.io.ByteArrayOutputStream;
import java.net.InetAddress;

/** Collects the bytes of a packet or of a part of one. */
@Internal
public final class Bytes {
  public static final byte[] NONE = {};

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  public Bytes u8(int value) {
    out.write(value);
    return this;
  }

  public Bytes u16(int value) {
    return u8(value).u8(value >> 8);
  }

  public Bytes u32(int value) {
    return u16(value).u16(value >> 16);
  }

  public Bytes add(byte[] bytes) {
    out.writeBytes(bytes);
    return this;
  }

  /**
   * Adds a socket address, whose 16 bytes are big-endian: family 2, the port, the address and
   * zeros.
   */
  public Bytes socketAddress(InetAddress address, int port) {
    return u8(0).u8(2).u8(port >> 8).u8(port).add(address.getAddress()).u32(0).u32(0);
  }

  public byte[] toArray() {
    return out.toByteArray();
  }
}
