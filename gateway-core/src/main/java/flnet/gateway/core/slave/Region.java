package flnet.gateway.core.slave;

import flnet.gateway.core.Internal;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.WordRange;
import java.util.List;

/** Consecutive words of one area. A region that came off the wire may lie beyond the area's end. */
@Internal
public record Region(Area area, int word, int sizeWords) {
  /**
   * The region of a slave that has no points in one direction. Its address is 0 (JEM 1480, V3-061).
   */
  public static final Region NONE = new Region(Area.ONE, 0, 0);

  /** This bit of an allocated address selects area 2, and the bits below it are the word. */
  private static final int IN_AREA_2 = 0x8000;

  static Region at(int address, int sizeWords) {
    return new Region(address < IN_AREA_2 ? Area.ONE : Area.TWO, address % IN_AREA_2, sizeWords);
  }

  int address() {
    return word + (area == Area.TWO ? IN_AREA_2 : 0);
  }

  /** Returns the address of the first word after the region. */
  public int end() {
    return word + sizeWords;
  }

  public WordRange range() {
    return new WordRange(word, sizeWords);
  }

  public boolean fits() {
    return range().fits(area);
  }

  public boolean overlaps(Region other) {
    return area == other.area && range().overlaps(other.range());
  }

  /** Returns whether a node sends any of these words. */
  public boolean overlaps(NodeEntry node) {
    return node.range(area).overlaps(range());
  }

  /** Returns whether a node sends all of these words, as every node does if there are none. */
  public boolean isSentBy(NodeEntry node) {
    return sizeWords == 0 || node.range(area).contains(word, sizeWords);
  }

  /** Returns the shortest range that holds all the words which these regions have in an area. */
  public static WordRange hull(Area area, List<Region> regions) {
    List<Region> inside =
        regions.stream().filter(each -> each.area == area && each.sizeWords > 0).toList();
    int start = inside.stream().mapToInt(Region::word).min().orElse(0);
    int end = inside.stream().mapToInt(Region::end).max().orElse(0);
    return new WordRange(start, Math.min(end - start, 0xFFFF));
  }

  @Override
  public String toString() {
    return sizeWords == 0 ? "no words" : "area " + area.number() + " " + range();
  }
}
