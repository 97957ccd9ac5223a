package flnet.gateway.mqtt.sparkplug;

import flnet.gateway.core.file.DamagedException;
import flnet.gateway.core.file.RecordFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The number {@code bdSeq}, which ties a birth to its death. It rises with each CONNECT packet, and
 * goes on after a restart. In version 1 of its file, the one record is the next number, in one
 * byte.
 */
final class BirthSequence {
  private static final RecordFile.Kind<Integer> KIND =
      new RecordFile.Kind<>(
          "Sparkplug's bdSeq",
          0x464C4244,
          1,
          in -> Byte.toUnsignedInt(in.get()),
          (next, out) -> out.writeByte(next));
  private static final Logger LOG = LoggerFactory.getLogger(BirthSequence.class);

  private final RecordFile<Integer> file;
  private int next;
  private boolean failing;

  BirthSequence(Path path) {
    file = new RecordFile<>(path, KIND);
    try {
      next = file.load().stream().findFirst().orElse(0);
    } catch (IOException | DamagedException e) {
      LOG.warn(
          "MQTT: Cannot read {} ({}), so bdSeq starts again at 0.",
          path,
          e instanceof IOException failure ? RecordFile.why(failure) : e.getMessage());
    }
  }

  int next() {
    return next;
  }

  /** Returns the next number, and moves on to the one after it. */
  int use() {
    int used = next;
    next = (next + 1) % 256;
    try {
      file.stage(List.of(next));
      file.commit();
      failing = false;
    } catch (IOException e) {
      if (!failing) {
        LOG.warn(
            "MQTT: Cannot write {} ({}), so bdSeq may repeat after a restart. Check the disk and the folder's owner.",
            file.path(),
            RecordFile.why(e));
      }
      failing = true;
    }
    return used;
  }
}
