package flnet.gateway.app.config;

import flnet.gateway.app.config.hocon.Block;
import flnet.gateway.app.config.plc.Plcs;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Tag;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The network that a list of tags is read for. It resolves their addresses, and checks each tag
 * against the network's settings and the tags before it. It serves one list only.
 */
@Internal
public final class TagScope {
  private final Plcs plcs;
  private final TagPlacement placement;
  private final Overlaps overlaps = new Overlaps();

  TagScope(Plcs plcs, TagPlacement placement) {
    this.plcs = plcs;
    this.placement = placement;
  }

  /** Returns the scope for a list whose network is not known. It has no PLCs. */
  public static TagScope unknown() {
    return new TagScope(Plcs.NONE, new TagPlacement(0, false, Map.of()));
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
    read.ifPresent(
        tag -> {
          placement.check(tag, keys);
          overlaps.add(tag, keys.place("word"));
        });
    return read;
  }

  /** Reports what shows only once every tag has been read. */
  public void finish(Problems problems) {
    overlaps.report(problems);
  }
}
