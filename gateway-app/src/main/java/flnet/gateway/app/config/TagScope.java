package flnet.gateway.app.config;

import flnet.gateway.app.config.hocon.Block;
import flnet.gateway.app.config.plc.Plcs;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.core.Internal;
import flnet.gateway.core.slave.SlaveMap;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The network that a list of tags is read for. It resolves their addresses, and checks each tag
 * against the network's settings and the tags before it. It serves one list only.
 */
@Internal
public final class TagScope {
  private final Plcs plcs;
  private final TagPlacement placement;
  private final Overlaps overlaps = new Overlaps();

  /** The tags of the configuration, if the list is the page's. The list may not change them. */
  private TagMap kept = TagMap.EMPTY;

  private Consumer<Tag> listener = tag -> {};

  TagScope(Plcs plcs, TagPlacement placement) {
    this.plcs = plcs;
    this.placement = placement;
  }

  /** Returns the scope for a list whose network is not known. It has no PLCs. */
  public static TagScope unknown() {
    return new TagScope(Plcs.NONE, new TagPlacement(0, false, Map.of(), SlaveMap.NONE, List.of()));
  }

  /** Has the list checked against these tags too, of which it may only repeat some unchanged. */
  TagScope beside(TagMap tags) {
    kept = tags;
    Section unheard = new Section(new Block(), new Place("", 0), "", new Problems());
    for (Tag tag : tags.tags()) {
      placement.check(tag, unheard);
      overlaps.add(tag, null);
    }
    return this;
  }

  /**
   * Has a listener told of each tag as it is read. The listener may end the reading with an
   * exception.
   */
  public TagScope telling(Consumer<Tag> listener) {
    this.listener = listener;
    return this;
  }

  public Plcs plcs() {
    return plcs;
  }

  /**
   * Returns the tag at {@code path}, or nothing once its errors are reported.
   *
   * @param wantsWrites whether the tag is made writable if it lies where it can be written
   */
  public Optional<Tag> read(
      List<String> path, Block block, boolean wantsWrites, Place place, Problems problems) {
    return TagReader.isNamed(path, place, problems)
        ? read(path, TagReader.section(path, block, place, problems), wantsWrites)
        : Optional.empty();
  }

  Optional<Tag> read(List<String> path, Section keys, boolean wantsWrites) {
    Optional<Tag> read =
        TagReader.read(path, keys, plcs)
            .map(tag -> wantsWrites && placement.canWrite(tag) ? tag.asWritable() : tag);
    if (read.isEmpty() || kept.contains(read.get())) {
      return read;
    }
    if (kept.clashesWith(path)) {
      keys.error(
          "",
          kept.tag(path) == null
              ? "the configuration has a folder of this name, or a tag above it; rename one"
              : "the configuration has this tag with other keys, and the page does not change it; change it there, or rename or remove one");
      return Optional.empty();
    }
    listener.accept(read.get());
    placement.check(read.get(), keys);
    overlaps.add(read.get(), keys.place("word"));
    return read;
  }

  /** Reports what shows only once every tag has been read. */
  public void finish(Problems problems) {
    overlaps.report(problems);
  }
}
