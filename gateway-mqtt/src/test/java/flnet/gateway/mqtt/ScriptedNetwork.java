package flnet.gateway.mqtt;

import flnet.gateway.core.access.Permission;
import flnet.gateway.core.access.WriteRules;
import flnet.gateway.core.feed.JournalEntry;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagException;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.tag.Write;
import flnet.gateway.core.tag.codec.Encoder;
import flnet.gateway.core.tag.timeline.Timeline;
import flnet.gateway.core.wire.Area;
import flnet.gateway.mqtt.store.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * A network whose feed tells what a test has it tell, and which takes every write that fits its
 * tag.
 */
final class ScriptedNetwork implements Source {
  final List<Write.Value> written = new ArrayList<>();
  final List<Integer> turns = new ArrayList<>();
  boolean heard = true;
  boolean monitor;
  CompletableFuture<Void> writeResult = CompletableFuture.completedFuture(null);
  private final String name;
  private final Timeline time;
  private TagMap tags;
  private List<JournalEntry> entries = new ArrayList<>();

  ScriptedNetwork(String name, Timeline time, List<Tag> tags) {
    this.name = name;
    this.time = time;
    this.tags = new TagMap(tags);
    entries.add(new JournalEntry.Tags(tags));
  }

  static Tag.Builder tag(String path, Format format) {
    return Tag.builder(
        path,
        format.type() == TagType.BOOL
            ? new Address.Cyclic(Area.ONE, 0, 0)
            : new Address.Cyclic(Area.TWO, 0, 0),
        format);
  }

  void set(String path, Object value) {
    set(path, new Reading(value, Quality.GOOD, time.epochMillis(), null));
  }

  void set(String path, Reading reading) {
    entries.add(new JournalEntry.Value(tags.tag(path), reading));
  }

  void overflow() {
    entries.add(new JournalEntry.Gap(time.epochMillis()));
  }

  void reload(Tag... next) {
    tags = new TagMap(List.of(next));
    entries.add(new JournalEntry.Tags(tags.tags()));
  }

  List<Object> writtenValues() {
    return written.stream().map(Write.Value::value).toList();
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<Tag> tags() {
    return tags.tags();
  }

  @Override
  public List<JournalEntry> take() {
    List<JournalEntry> taken = entries;
    entries = new ArrayList<>();
    return taken;
  }

  @Override
  public boolean isHeard() {
    return heard;
  }

  @Override
  public Permission permission(Tag tag) {
    return new WriteRules(NodeSettings.builder(10).monitor(monitor).build()).forTag(tag);
  }

  @Override
  public List<CompletableFuture<Void>> write(List<Write> writes) {
    turns.add(writes.size());
    return writes.stream().map(write -> write((Write.Value) write)).toList();
  }

  private CompletableFuture<Void> write(Write.Value write) {
    try {
      Tag tag = write.tag();
      Encoder.encode(tag.address(), tag.format(), tag.range(), write.firstIndex(), write.value());
      written.add(write);
      return writeResult;
    } catch (TagException e) {
      return CompletableFuture.failedFuture(e);
    }
  }
}
