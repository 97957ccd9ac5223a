package flnet.gateway.core.tag.output;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.remoteio.SlaveWrites;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.slave.SlaveMap;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.output.RetainFile.Entry;
import flnet.gateway.core.wire.Area;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What has been written to this node's areas, and which of it is retained. It follows bits, not
 * tags, so a write through raw memory or through an overlapping tag is retained like any other.
 */
final class OutputMemory {
  private final NodeSettings node;
  private final SlaveMap slaves;
  private final BitImage written = new BitImage();

  /** The values that the start and the reloads have set, where nothing has been written since. */
  private final BitImage preset = new BitImage();

  private List<Output> retained = List.of();
  private BitImage retainedBits = new BitImage();

  OutputMemory(NodeSettings node) {
    this.node = node;
    slaves = SlaveMap.of(node.slaves());
  }

  /** Takes the stored values that still fit their tags, and returns the words of the first turn. */
  synchronized List<CyclicWrite> start(TagMap tags, List<Entry> stored) {
    retain(tags);
    Map<String, Entry> byPath = new HashMap<>();
    stored.forEach(entry -> byPath.put(entry.path(), entry));
    for (Output output : retained) {
      Entry entry = byPath.get(output.tag().pathText());
      CyclicWrite bits = output.bits();
      if (entry != null
          && entry.layout().equals(output.layout())
          && entry.values().length == bits.values().length
          && entry.masks().length == bits.masks().length) {
        // Whatever the file says, a tag must not set the other bits of a word that it shares.
        short[] masks = entry.masks().clone();
        for (int i = 0; i < masks.length; i++) {
          masks[i] &= bits.masks()[i];
        }
        written.put(new CyclicWrite(bits.area(), bits.word(), entry.values(), masks));
      }
    }
    BitImage first = new BitImage();
    Output.of(tags.tags().stream().filter(tag -> tag.initial() != null), node)
        .forEach(output -> output.putInitial(first));
    ownWords(written).forEach(first::put);
    List<CyclicWrite> words = ownWords(first);
    words.forEach(preset::put);
    return words;
  }

  /**
   * Returns the words that a reload sets. A tag with a new address or format is reset to its {@code
   * initial}, or to zero. So is a new tag, if it has an {@code initial} or gives another meaning to
   * an earlier tag's bits; otherwise a tag that was only renamed keeps its value. No bit of a tag
   * that stays is touched.
   */
  synchronized List<CyclicWrite> replace(TagMap before, TagMap after) {
    BitImage used = new BitImage();
    Set<String> layouts = new HashSet<>();
    for (Output output : Output.of(before.tags().stream(), node)) {
      used.put(output.bits());
      layouts.add(output.layout());
    }
    BitImage fresh = new BitImage();
    List<Output> staying = new ArrayList<>();
    List<Output> starting = new ArrayList<>();
    for (Output output : Output.of(after.tags().stream(), node)) {
      Tag tag = output.tag();
      Tag old = before.tag(tag.path());
      if (old != null && old.address().equals(tag.address()) && old.format().equals(tag.format())) {
        staying.add(output);
      } else if (old != null
          || tag.initial() != null
          || (used.holdsAnyOf(output.bits()) && !layouts.contains(output.layout()))) {
        starting.add(output);
        fresh.put(output.bits());
      }
    }
    starting.forEach(output -> output.putInitial(fresh));
    staying.forEach(output -> fresh.remove(output.bits()));
    List<CyclicWrite> words = ownWords(fresh);
    words.forEach(written::remove);
    words.forEach(preset::put);
    retain(after);
    return words;
  }

  /** Returns the retained tags of which no bit has a stored value. */
  synchronized List<Tag> unstored() {
    return retained.stream()
        .filter(output -> !written.holdsAnyOf(output.bits()))
        .map(Output::tag)
        .toList();
  }

  /**
   * Returns the bits of an output as the writes that have gone out and the presets have left them.
   */
  synchronized CyclicWrite present(Output output) {
    CyclicWrite bits = output.bits();
    CyclicWrite later = written.slice(bits);
    short[] values = preset.slice(bits).values();
    for (int i = 0; i < values.length; i++) {
      values[i] = (short) ((values[i] & ~later.masks()[i]) | later.values()[i]);
    }
    return new CyclicWrite(bits.area(), bits.word(), values, bits.masks());
  }

  synchronized boolean retains(CyclicWrite write) {
    return retainedBits.holdsAnyOf(write);
  }

  synchronized void wentOut(List<CyclicWrite> writes) {
    writes.forEach(written::put);
  }

  /** Returns what the retain file should hold once these writes have gone out. */
  List<Entry> entriesAfter(List<CyclicWrite> writes) {
    BitImage image;
    List<Output> outputs;
    synchronized (this) {
      image = written.copy();
      outputs = retained;
    }
    writes.forEach(image::put);
    List<Entry> entries = new ArrayList<>();
    for (Output output : outputs) {
      if (image.holdsAnyOf(output.bits())) {
        CyclicWrite value = image.slice(output.bits());
        entries.add(
            new Entry(output.tag().pathText(), output.layout(), value.values(), value.masks()));
      }
    }
    return entries;
  }

  private void retain(TagMap tags) {
    // A slave's outputs start at 0, so nothing is stored for them.
    retained =
        Output.of(tags.tags().stream().filter(Tag::retain), node).stream()
            .filter(output -> !SlaveWrites.touches(slaves, output.bits()))
            .toList();
    retainedBits = new BitImage();
    retained.forEach(output -> retainedBits.put(output.bits()));
  }

  private List<CyclicWrite> ownWords(BitImage image) {
    return Arrays.stream(Area.values())
        .filter(area -> node.range(area).size() > 0)
        .map(area -> image.slice(area, node.range(area)))
        .filter(image::holdsAnyOf)
        .toList();
  }
}
