package flnet.gateway.core.tag.output;

import flnet.gateway.core.Internal;
import flnet.gateway.core.file.DamagedException;
import flnet.gateway.core.file.Fields;
import flnet.gateway.core.file.RecordFile;
import flnet.gateway.core.wire.Words;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/**
 * The retained values of one network on disk, as a {@link RecordFile} with the signature "FLRV". In
 * version 1 a record is the four fields of {@link Entry}, each after its length in bytes: text in
 * UTF-8, and words low byte first.
 */
@Internal
public final class RetainFile {
  private static final RecordFile.Kind<Entry> KIND =
      new RecordFile.Kind<>("retained values", 0x464C5256, 1, RetainFile::read, RetainFile::write);

  /**
   * The stored value of one tag.
   *
   * @param layout the tag's {@link Output#layout}; a tag takes the value only if its own is the
   *     same
   * @param masks for each word, the bits that have been written
   */
  record Entry(String path, String layout, short[] values, short[] masks) {}

  private final RecordFile<Entry> records;

  public RetainFile(Path file) {
    records = new RecordFile<>(file, KIND);
  }

  RecordFile<Entry> records() {
    return records;
  }

  private static void write(Entry entry, DataOutput out) throws IOException {
    Fields.write(out, entry.path());
    Fields.write(out, entry.layout());
    Fields.write(out, Words.toBytes(entry.values()));
    Fields.write(out, Words.toBytes(entry.masks()));
  }

  private static Entry read(ByteBuffer in) throws DamagedException {
    return new Entry(Fields.text(in), Fields.text(in), words(in), words(in));
  }

  private static short[] words(ByteBuffer in) throws DamagedException {
    byte[] bytes = Fields.bytes(in);
    if (bytes.length % 2 != 0) {
      throw new DamagedException("a record ends in half a word");
    }
    return Words.fromBytes(bytes);
  }
}
