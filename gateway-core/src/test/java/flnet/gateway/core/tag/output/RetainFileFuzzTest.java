package flnet.gateway.core.tag.output;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.file.DamagedException;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.Words;
import flnet.gateway.fuzz.FuzzTarget;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32;

/**
 * Loads a file of retained values, and starts the outputs from it. Each input is tried as it is,
 * and again with its checksum put right, since a mutation would otherwise never get past that.
 */
class RetainFileFuzzTest extends FuzzTarget {
  private static final NodeSettings NODE =
      NodeSettings.builder(10).area1(8, 2).area2(100, 20).build();
  private static final TagMap TAGS =
      new TagMap(
          List.of(
              OnOutputs.output("Press/設定", 100, TagType.INT32).retain().build(),
              OnOutputs.bit("Auto", 3).retain().build()));

  @Override
  protected List<byte[]> seeds() throws IOException {
    byte[] empty = ByteBuffer.allocate(16).putInt(0x464C5256).putInt(1).array();
    return List.of(resource("version-1.retain"), withChecksum(empty));
  }

  @Override
  protected int mutations() {
    return 500;
  }

  @Override
  protected void check(byte[] input) throws IOException {
    checkFile(input);
    if (input.length >= Integer.BYTES) {
      checkFile(withChecksum(input));
    }
  }

  private void checkFile(byte[] content) throws IOException {
    Path file = Files.write(folder().resolve("line1.retain"), content);
    List<RetainFile.Entry> entries;
    try {
      entries = new RetainFile(file).records().load();
    } catch (DamagedException e) {
      assertThat(e).message().isNotBlank();
      return;
    }
    assertThat(encode(entries)).as("a file that is read in full").isEqualTo(content);
    for (CyclicWrite write : new OutputMemory(NODE).start(TAGS, entries)) {
      for (int i = 0; i < write.masks().length; i++) {
        int word = write.word() + i;
        int tagBits =
            write.area() == Area.ONE ? (word == 8 ? 1 << 3 : 0) : (word <= 101 ? 0xFFFF : 0);
        assertThat(write.masks()[i] & 0xFFFF & ~tagBits).as("bits of no retained tag").isZero();
      }
    }
  }

  /** Writes the format as {@link RetainFile} documents it, without waiting for a disk. */
  private static byte[] encode(List<RetainFile.Entry> entries) {
    List<byte[]> fields =
        entries.stream()
            .map(
                entry ->
                    List.of(
                        entry.path().getBytes(StandardCharsets.UTF_8),
                        entry.layout().getBytes(StandardCharsets.UTF_8),
                        Words.toBytes(entry.values()),
                        Words.toBytes(entry.masks())))
            .flatMap(List::stream)
            .toList();
    ByteBuffer out =
        ByteBuffer.allocate(16 + fields.stream().mapToInt(field -> 4 + field.length).sum());
    out.putInt(0x464C5256).putInt(1).putInt(entries.size());
    fields.forEach(field -> out.putInt(field.length).put(field));
    return withChecksum(out.array());
  }

  static byte[] withChecksum(byte[] content) {
    int end = content.length - Integer.BYTES;
    CRC32 crc = new CRC32();
    crc.update(content, 0, end);
    return ByteBuffer.wrap(content.clone()).putInt(end, (int) crc.getValue()).array();
  }
}
