package flnet.gateway.core.wire;

import java.nio.ByteBuffer;

/**
 * What a node calls itself. Each field has up to 10 printable ASCII characters, and anything else
 * throws {@link IllegalArgumentException}.
 *
 * @param name the name that the user gave the node
 * @param vendor the name of the device's maker
 * @param model the maker's name for the device
 */
public record NodeIdentity(String name, String vendor, String model) {
  /** The identity of a node that has not given its names. All three are empty. */
  public static final NodeIdentity UNKNOWN = new NodeIdentity("", "", "");

  /** The size of the three fields on the wire: 30 bytes. */
  public static final int SIZE_BYTES = 3 * Names.SIZE_BYTES;

  public NodeIdentity {
    Names.check("A node name", name);
    Names.check("A vendor name", vendor);
    Names.check("A model name", model);
  }

  /** Reads the three fields at the buffer's position, and moves it on by 30 bytes. */
  public static NodeIdentity read(ByteBuffer from) {
    return new NodeIdentity(Names.read(from), Names.read(from), Names.read(from));
  }

  /** Writes the three fields at the buffer's position, each padded with spaces to 10 bytes. */
  public void write(ByteBuffer to) {
    Names.write(to, name);
    Names.write(to, vendor);
    Names.write(to, model);
  }
}
