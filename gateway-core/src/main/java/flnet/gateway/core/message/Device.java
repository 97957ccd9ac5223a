package flnet.gateway.core.message;

import flnet.gateway.core.wire.Profile;
import flnet.gateway.core.wire.VendorKey;
import java.util.Optional;

/**
 * The memory and the profile that other nodes reach through a node's message services. Its methods
 * run on the ring thread, so they must not block.
 *
 * <p>Blocks are addressed in bytes: word n is bytes 2n and 2n + 1, low byte first. Block requests
 * reach the device only if the node has the matching {@link OptionalService}.
 */
public interface Device {
  /** Returns the profile with which the node answers a profile read. */
  Profile profile();

  /**
   * Returns a block of 1 to 1024 bytes, or nothing if any part of it cannot be read. The node then
   * answers with an error.
   */
  Optional<byte[]> read(long byteAddress, int sizeBytes);

  /**
   * Writes a block of 1 to 1024 bytes and returns true. If any part of it may not be written, this
   * writes nothing and returns false.
   */
  boolean write(long byteAddress, byte[] bytes);

  /**
   * Returns the data, at most 1024 bytes, of the response to a vendor message. With nothing, which
   * is the default, the node answers "not implemented".
   */
  default Optional<byte[]> vendorMessage(VendorKey key, byte[] data) {
    return Optional.empty();
  }
}
