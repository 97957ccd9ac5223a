package flnet.gateway.core.tag.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.tag.Write;
import flnet.gateway.core.tag.codec.Decoder;
import flnet.gateway.core.tag.timeline.VirtualTime;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.WordRange;
import flnet.gateway.core.wire.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A node's outputs over a real folder, with a ring and a disk thread that the test steps. */
abstract class OnOutputs {
  private static final NodeSettings NODE =
      NodeSettings.builder(10).area1(8, 2).area2(100, 20).build();

  final VirtualTime time = new VirtualTime();
  final VirtualTime disk = new VirtualTime();
  final List<List<CyclicWrite>> turns = new ArrayList<>();
  Supplier<CompletableFuture<Void>> ring = () -> CompletableFuture.completedFuture(null);
  final List<String> reverted = new ArrayList<>();
  boolean takesPresets = true;
  Path file;
  CyclicWriter writer;
  private BitImage memory;
  private TagMap map;

  @BeforeEach
  void chooseFile(@TempDir Path folder) {
    file = folder.resolve("retain/line1.retain");
  }

  static Tag.Builder output(String path, int word, TagType type) {
    return Tag.builder(path, new Address.Cyclic(Area.TWO, word, 0), Format.of(type)).writable();
  }

  static Tag.Builder bit(String path, int bit) {
    return Tag.builder(path, new Address.Cyclic(Area.ONE, 8, bit), Format.of(TagType.BOOL))
        .writable();
  }

  /** Starts with nothing but the folder, as after a kill. */
  void start(Tag... tags) throws IOException {
    memory = new BitImage();
    map = new TagMap(List.of(tags));
    writer = new CyclicWriter(new SteppedRing(), NODE, new RetainFile(file), disk, time);
    writer.start(map).forEach(memory::put);
  }

  void reload(Tag... tags) {
    TagMap after = new TagMap(List.of(tags));
    writer.replace(map, after).forEach(memory::put);
    map = after;
    disk.pass(0);
  }

  /** Hands in one request, and leaves the disk thread standing. */
  List<CompletableFuture<Void>> request(CyclicWrite... items) {
    Turns request = new Turns();
    List<CompletableFuture<Void>> results = Stream.of(items).map(request::add).toList();
    writer.write(request);
    return results;
  }

  CompletableFuture<Void> write(Tag tag, Object value) {
    CompletableFuture<Void> result = request(words(tag, value)).get(0);
    disk.pass(0);
    return result;
  }

  void writeWell(Tag tag, Object value) {
    assertThat(write(tag, value)).isCompleted();
  }

  static CyclicWrite words(Tag tag, Object value) {
    return Output.encode(tag, Write.WHOLE, value);
  }

  /** What the next turn carries for a tag. */
  Object sent(Tag tag) {
    Address.Cyclic at = (Address.Cyclic) tag.address();
    return Decoder.decode(
        tag, Words.toBytes(memory.slice(at.area(), new WordRange(at.word(), tag.size())).values()));
  }

  static void assertFailed(CompletableFuture<Void> result, String why) {
    assertThatThrownBy(() -> result.getNow(null)).hasMessageContaining(why);
  }

  private final class SteppedRing implements OutputRing {
    @Override
    public boolean revert(List<CyclicWrite> words) {
      if (takesPresets) {
        words.forEach(memory::put);
      }
      return takesPresets;
    }

    @Override
    public void reverted(Tag tag, boolean byReload) {
      reverted.add(tag.name());
    }

    @Override
    public CompletableFuture<Void> write(List<CyclicWrite> words) {
      return ring.get()
          .thenRun(
              () -> {
                turns.add(words);
                words.forEach(memory::put);
              });
    }
  }
}
