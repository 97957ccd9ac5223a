package flnet.gateway.core.ring;

import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.message.Device;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.Profile;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Serves other nodes' block reads and writes from common memory, with area 1 at word address 0 and
 * area 2 at 512. A read fails if any word has an owner and no usable value. A write fails unless
 * this node owns every word, and none of them is a slave's.
 */
@Internal
public final class CommonMemoryDevice implements Device {
  private static final int AREA_2_WORD = Area.ONE.sizeWords();
  private static final int SIZE_BYTES = 2 * (AREA_2_WORD + Area.TWO.sizeWords());
  private static final LocalDate PROFILE_REVISED = LocalDate.of(2026, 12, 21);

  private final Supplier<Snapshot> snapshots;
  private final Predicate<List<CyclicWrite>> writer;

  /** Makes a device. The {@code writer} sets all of the words and returns true, or sets none. */
  CommonMemoryDevice(Supplier<Snapshot> snapshots, Predicate<List<CyclicWrite>> writer) {
    this.snapshots = snapshots;
    this.writer = writer;
  }

  /** Returns a device that only reads, and that any thread may use. */
  public static Device readOnly(Supplier<Snapshot> snapshots) {
    return new CommonMemoryDevice(snapshots, writes -> false);
  }

  @Override
  public Profile profile() {
    NodeIdentity identity = snapshots.get().self().entry().identity();
    return Profile.of("COMPUTER", identity.vendor(), identity.model(), PROFILE_REVISED);
  }

  @Override
  public Optional<byte[]> read(long byteAddress, int sizeBytes) {
    if (byteAddress + sizeBytes > SIZE_BYTES) {
      return Optional.empty();
    }
    Snapshot snapshot = snapshots.get();
    byte[] bytes = new byte[sizeBytes];
    for (int i = 0; i < sizeBytes; i++) {
      int at = (int) byteAddress + i;
      Quality quality = snapshot.quality(areaOf(at), wordOf(at), 1);
      boolean owned = snapshot.owner(areaOf(at), wordOf(at)) != 0;
      if (owned && quality != Quality.GOOD && quality != Quality.STOPPED) {
        return Optional.empty();
      }
      bytes[i] = (byte) (snapshot.word(areaOf(at), wordOf(at)) >> shiftOf(at));
    }
    return Optional.of(bytes);
  }

  @Override
  public boolean write(long byteAddress, byte[] bytes) {
    if (byteAddress + bytes.length > SIZE_BYTES) {
      return false;
    }
    List<CyclicWrite> writes = new ArrayList<>(bytes.length);
    for (int i = 0; i < bytes.length; i++) {
      int at = (int) byteAddress + i;
      short[] value = {(short) (bytes[i] << shiftOf(at))};
      short[] mask = {(short) (0xFF << shiftOf(at))};
      writes.add(new CyclicWrite(areaOf(at), wordOf(at), value, mask));
    }
    return writer.test(writes);
  }

  private static Area areaOf(int byteAddress) {
    return byteAddress / 2 < AREA_2_WORD ? Area.ONE : Area.TWO;
  }

  private static int wordOf(int byteAddress) {
    return byteAddress / 2 - (areaOf(byteAddress) == Area.ONE ? 0 : AREA_2_WORD);
  }

  private static int shiftOf(int byteAddress) {
    return byteAddress % 2 * 8;
  }
}
