package flnet.gateway.core.ring;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.MemoryReader;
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

/**
 * Serves other nodes' block reads and writes from common memory, with area 1 at word address 0 and
 * area 2 at 512. A read fails if any word has an owner and no usable value. A write fails unless
 * this node owns every word.
 */
final class CommonMemoryDevice implements Device {
  private static final int AREA_2_WORD = Area.ONE.sizeWords();
  private static final int SIZE_BYTES = 2 * (AREA_2_WORD + Area.TWO.sizeWords());
  private static final LocalDate PROFILE_REVISED = LocalDate.of(2026, 12, 21);

  private final OwnNode own;
  private final MemoryReader reader;

  CommonMemoryDevice(OwnNode own, MemoryReader reader) {
    this.own = own;
    this.reader = reader;
  }

  @Override
  public Profile profile() {
    NodeIdentity identity = own.entry().identity();
    return Profile.of("COMPUTER", identity.vendor(), identity.model(), PROFILE_REVISED);
  }

  @Override
  public Optional<byte[]> read(long byteAddress, int sizeBytes) {
    if (byteAddress + sizeBytes > SIZE_BYTES) {
      return Optional.empty();
    }
    Snapshot snapshot = reader.snapshot();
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
    if (!writes.stream().allMatch(own::owns)) {
      return false;
    }
    own.preset(writes);
    return true;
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
