package flnet.gateway.core.wire;

import java.nio.ByteBuffer;

/** What a node calls itself: three fields of up to 10 printable ASCII characters. */
public record NodeIdentity(String name, String vendor, String model) {
  public static final NodeIdentity UNKNOWN = new NodeIdentity("", "", "");
  public static final int SIZE_BYTES = 3 * Names.SIZE_BYTES;

  public NodeIdentity {
    Names.check("A node name", name);
    Names.check("A vendor name", vendor);
    Names.check("A model name", model);
  }

  /** Reads the three fields at the buffer's position. */
  public static NodeIdentity read(ByteBuffer from) {
    return new NodeIdentity(Names.read(from), Names.read(from), Names.read(from));
  }

  public void write(ByteBuffer to) {
    Names.write(to, name);
    Names.write(to, vendor);
    Names.write(to, model);
  }
}
