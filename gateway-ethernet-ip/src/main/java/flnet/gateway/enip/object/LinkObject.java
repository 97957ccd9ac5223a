package flnet.gateway.enip.object;

import flnet.gateway.core.Internal;
import flnet.gateway.enip.connection.Port;
import flnet.gateway.enip.wire.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The Ethernet Link object, class 0xF6. Java cannot see a link's speed or modes, so those are given
 * as 0.
 */
@Internal
public final class LinkObject implements CipObject {
  static final int CLASS_CODE = 0xF6;

  /** The link is up, at full duplex, and was not negotiated. */
  private static final int FLAGS = 0x13;

  private final Port port;

  public LinkObject(Port port) {
    this.port = port;
  }

  @Override
  public int classCode() {
    return CLASS_CODE;
  }

  @Override
  public int revision() {
    return 4;
  }

  @Override
  public @Nullable Bytes get(int instance, int attribute) {
    return switch (attribute) {
      case 1 -> new Bytes().u32(0);
      case 2 -> new Bytes().u32(FLAGS);
      case 3 -> new Bytes().add(port.hardwareAddress());
      case 11 -> new Bytes().u32(0).u8(0);
      default -> null;
    };
  }
}
