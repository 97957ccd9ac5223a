package flnet.gateway.app.config;

import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Tag;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Warns of numbers that share only some of their words, which is nearly always a wrong address or
 * type.
 */
final class Overlaps {
  /**
   * The addresses that a tag of numbers takes, without {@code end}.
   *
   * @param memory tells the areas and each node's address spaces apart
   * @param stride how many addresses each of its numbers takes
   * @param place null for a tag that was checked earlier, and is only compared with the new ones
   */
  private record Extent(
      int memory, long start, long end, int stride, Tag tag, @Nullable Place place) {}

  private final List<Extent> extents = new ArrayList<>();

  void add(Tag tag, @Nullable Place place) {
    if (!tag.format().type().isNumber()) {
      return;
    }
    int stride = tag.format().type().sizeBytes() / tag.address().unitBytes();
    if (tag.address() instanceof Address.Cyclic at) {
      extents.add(
          new Extent(-at.area().number(), at.word(), at.word() + tag.size(), stride, tag, place));
    } else if (tag.address() instanceof Address.Block at) {
      extents.add(
          new Extent(
              2 * at.node() + at.space().ordinal(),
              at.address(),
              at.address() + tag.size(),
              stride,
              tag,
              place));
    }
  }

  /**
   * Warns of each tag that starts in the middle of another's number, or inside another's array and
   * ends outside it. Tags that start at one address, and an element of an array, are views that
   * people make on purpose.
   */
  void report(Problems problems) {
    extents.sort(Comparator.comparingInt(Extent::memory).thenComparingLong(Extent::start));
    // Of the tags that start lower, it is enough to keep the longest for each alignment.
    Map<Long, Extent> lower = new TreeMap<>();
    int taken = 0;
    for (Extent extent : extents) {
      for (;
          extents.get(taken).start() != extent.start()
              || extents.get(taken).memory() != extent.memory();
          taken++) {
        Extent passed = extents.get(taken);
        lower.merge(
            8L * passed.stride() + passed.start() % passed.stride(),
            passed,
            (kept, next) ->
                kept.memory() == next.memory() && kept.end() > next.end() ? kept : next);
      }
      for (Extent other : lower.values()) {
        Place place = extent.place() == null ? other.place() : extent.place();
        if (place != null && clash(other, extent)) {
          problems.warning(
              place,
              "tag "
                  + extent.tag().pathText()
                  + " ("
                  + extent.tag().addressText()
                  + "): it partly overlaps "
                  + describe(other)
                  + ", so one of them reads a wrong value; check both addresses and types");
          break;
        }
      }
    }
  }

  private static boolean clash(Extent lower, Extent higher) {
    return lower.memory() == higher.memory()
        && lower.end() > higher.start()
        && ((higher.start() - lower.start()) % lower.stride() != 0 || higher.end() > lower.end());
  }

  private static String describe(Extent extent) {
    Tag tag = extent.tag();
    return tag.pathText()
        + " ("
        + tag.addressText()
        + "), whose "
        + tag.format().type().key()
        + (tag.format().isArray() ? " array" : "")
        + " takes "
        + tag.size()
        + (tag.address().unitBytes() == 2 ? " words" : " bytes");
  }
}
