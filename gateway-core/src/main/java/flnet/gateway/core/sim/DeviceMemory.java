package flnet.gateway.core.sim;

import flnet.gateway.core.message.Device;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.Profile;
import flnet.gateway.core.wire.VendorKey;
import flnet.gateway.core.wire.Words;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Optional;

/**
 * A simulated PLC's memory outside common memory, laid out like a Yokogawa FA-M3's word-block
 * addresses. Any thread may use it.
 */
public final class DeviceMemory implements Device {
  /** The word address of data register D1. */
  public static final long DATA_REGISTERS = 0x0400_0000;

  /** The word address of link register W1. */
  public static final long LINK_REGISTERS = 0x1700_0000;

  /**
   * The size of each bank: the data registers, the link registers, and a third at address 0 for
   * byte blocks.
   */
  public static final int BANK_WORDS = 65536;

  private static final long[] BANK_STARTS = {0, DATA_REGISTERS, LINK_REGISTERS};
  private static final LocalDate PROFILE_REVISED = LocalDate.of(2026, 12, 21);

  private final byte[] bytes = new byte[BANK_STARTS.length * 2 * BANK_WORDS];
  private final NodeIdentity identity;

  DeviceMemory(NodeIdentity identity) {
    this.identity = identity;
  }

  /**
   * Returns a copy of {@code count} words from a word address on.
   *
   * @throws IllegalArgumentException unless all the words lie in one bank
   */
  public short[] words(long address, int count) {
    return Words.fromBytes(read(2 * address, 2 * count).orElseThrow(() -> outside(address)));
  }

  /**
   * Sets consecutive words from a word address on.
   *
   * @throws IllegalArgumentException unless all the words lie in one bank
   */
  public void setWords(long address, short... words) {
    if (!write(2 * address, Words.toBytes(words))) {
      throw outside(address);
    }
  }

  @Override
  public Profile profile() {
    return Profile.of("PC", identity.vendor(), identity.model(), PROFILE_REVISED);
  }

  @Override
  public synchronized Optional<byte[]> read(long byteAddress, int sizeBytes) {
    int at = indexOf(byteAddress, sizeBytes);
    return at < 0 ? Optional.empty() : Optional.of(Arrays.copyOfRange(bytes, at, at + sizeBytes));
  }

  @Override
  public synchronized boolean write(long byteAddress, byte[] block) {
    int at = indexOf(byteAddress, block.length);
    if (at >= 0) {
      System.arraycopy(block, 0, bytes, at, block.length);
    }
    return at >= 0;
  }

  /** Echoes the data of a message that bears this PLC's vendor name, and implements no other. */
  @Override
  public Optional<byte[]> vendorMessage(VendorKey key, byte[] data) {
    return key.vendor().equals(identity.vendor()) ? Optional.of(data) : Optional.empty();
  }

  private static int indexOf(long byteAddress, int sizeBytes) {
    for (int bank = 0; bank < BANK_STARTS.length; bank++) {
      long offset = byteAddress - 2 * BANK_STARTS[bank];
      if (offset >= 0 && offset + sizeBytes <= 2 * BANK_WORDS) {
        return bank * 2 * BANK_WORDS + (int) offset;
      }
    }
    return -1;
  }

  private static IllegalArgumentException outside(long address) {
    return new IllegalArgumentException(
        String.format("The words at 0x%08X are not all in one bank of device memory", address));
  }
}
