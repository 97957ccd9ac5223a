package flnet.gateway.core.alarm;

import flnet.gateway.core.file.DamagedException;
import flnet.gateway.core.file.RecordFile;
import flnet.gateway.core.tag.timeline.Timeline;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a network's lasting alarm states in a {@link RecordFile}, which it replaces soon after each
 * change.
 */
final class AlarmFile {
  /**
   * The least time between two replacements. The first change after a quiet spell is stored at
   * once.
   */
  static final int REST_MILLIS = 500;

  static final int RETRY_MILLIS = 5000;

  private final RecordFile<AlarmState> file;
  private final Supplier<List<AlarmState>> lasting;
  private final Timeline disk;
  private final Consumer<String> fault;
  private final AtomicBoolean planned = new AtomicBoolean();
  private volatile long restUntilMillis = Long.MIN_VALUE;
  private volatile @Nullable String damage;
  private volatile @Nullable String diskProblem;

  /** {@code fault} is told once of each new problem. */
  AlarmFile(Path path, Supplier<List<AlarmState>> lasting, Timeline disk, Consumer<String> fault) {
    file = new RecordFile<>(path, StoredAlarm.FILE);
    this.lasting = lasting;
    this.disk = disk;
    this.fault = fault;
  }

  /**
   * Returns the stored states. A damaged file is set aside, and gives none. The message of a
   * failure is for the user.
   */
  List<AlarmState> load() throws IOException {
    try {
      try {
        return file.load();
      } catch (DamagedException e) {
        damage =
            "The stored alarms could not be used, because "
                + e.getMessage()
                + ". The file is now "
                + RecordFile.setAside(file.path())
                + ". Alarms whose causes have passed are lost, and disabled ones are enabled again.";
        fault.accept(damage);
        return List.of();
      }
    } catch (IOException e) {
      throw new IOException(
          "Cannot read the alarms in " + file.path() + " (" + RecordFile.why(e) + ")", e);
    }
  }

  /** Has the states stored soon. It does not wait. */
  void changed() {
    if (!planned.getAndSet(true)) {
      long now = disk.nowMillis();
      disk.schedule(this::flush, Math.max(now, restUntilMillis) - now);
    }
  }

  Optional<String> problem() {
    return Optional.ofNullable(diskProblem).or(() -> Optional.ofNullable(damage));
  }

  /** Stores the states if they have changed. It runs on the disk's thread. */
  void flush() {
    restUntilMillis = disk.nowMillis() + REST_MILLIS;
    if (!planned.getAndSet(false)) {
      return;
    }
    try {
      file.stage(lasting.get());
      file.commit();
      diskProblem = null;
    } catch (IOException e) {
      String text =
          "Cannot store the alarms in "
              + file.path()
              + " ("
              + RecordFile.why(e)
              + "). They do not survive a restart until the disk has room and can be written to.";
      if (!text.equals(diskProblem)) {
        fault.accept(text);
      }
      diskProblem = text;
      restUntilMillis = disk.nowMillis() + RETRY_MILLIS;
      changed();
    }
  }
}
