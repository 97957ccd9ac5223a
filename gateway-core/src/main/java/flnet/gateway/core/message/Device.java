package flnet.gateway.core.message;

import flnet.gateway.core.wire.Profile;
import flnet.gateway.core.wire.VendorKey;
import java.util.Optional;

/**
 * What lies behind a node's message services. It runs on the ring thread, so it must not block.
 *
 * <p>Blocks are addressed in bytes: word n is bytes 2n and 2n + 1, low byte first.
 */
public interface Device {
  Profile profile();

  /** Empty if the block is not all there. */
  Optional<byte[]> read(long byteAddress, int sizeBytes);

  /** False, with nothing written, unless the whole block may be written. */
  boolean write(long byteAddress, byte[] bytes);

  /** The data of the response to a vendor message; empty for "not implemented". */
  default Optional<byte[]> vendorMessage(VendorKey key, byte[] data) {
    return Optional.empty();
  }
}
