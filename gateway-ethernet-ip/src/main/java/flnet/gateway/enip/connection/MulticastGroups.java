package flnet.gateway.enip.connection;

import flnet.gateway.core.Internal;
import flnet.gateway.core.transport.Subnet;
import flnet.gateway.enip.settings.Window;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;

/** The 32 multicast groups that follow from the adapter's address. Each window has one. */
@Internal
public final class MulticastGroups {
  public static final int COUNT = 32;

  /** The groups stay on the adapter's own subnet. */
  public static final int TIME_TO_LIVE = 1;

  /** This is 239.192.1.0. */
  private static final int BASE = 0xEFC00100;

  private static final int BLOCKS = 1024;

  private MulticastGroups() {}

  public static int first(Subnet subnet) {
    int host = subnet.ownBits() & ~subnet.mask();
    return BASE + COUNT * Math.floorMod(host - 1, BLOCKS);
  }

  static InetAddress of(Subnet subnet, Window window) {
    try {
      return InetAddress.getByAddress(
          ByteBuffer.allocate(Integer.BYTES).putInt(first(subnet) + window.number()).array());
    } catch (UnknownHostException e) {
      throw new IllegalStateException("Four bytes are an address", e);
    }
  }
}
