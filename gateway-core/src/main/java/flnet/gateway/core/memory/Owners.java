package flnet.gateway.core.memory;

import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.WordRange;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells which node owns each word. It is immutable, and made again only when a row changes. */
final class Owners {
  static final int NONE = 0;
  static final int SEVERAL = 255;

  private final byte[] area1 = new byte[Area.ONE.sizeWords()];
  private final byte[] area2 = new byte[Area.TWO.sizeWords()];

  /**
   * Works out the owners from the nodes' rows. A member's claim counts first, then an ignored claim
   * of a member, and last that of a node that has left.
   */
  Owners(@Nullable NodeImage[] images) {
    for (Area area : Area.values()) {
      claim(area, images, image -> image.entry().participating() && !image.ignored(), true);
      claim(area, images, image -> image.entry().participating() && image.ignored(), false);
      claim(area, images, image -> image.words().length > 0, false);
    }
  }

  int of(Area area, int word) {
    return Byte.toUnsignedInt(map(area)[word]);
  }

  /** Passes on the present owner of each word that had another owner in an earlier map. */
  void forEachThatDiffers(Owners earlier, IntConsumer action) {
    for (Area area : Area.values()) {
      if (!Arrays.equals(map(area), earlier.map(area))) {
        IntStream.range(0, area.sizeWords())
            .filter(word -> of(area, word) != earlier.of(area, word))
            .forEach(word -> action.accept(of(area, word)));
      }
    }
  }

  private void claim(
      Area area, @Nullable NodeImage[] images, Predicate<NodeImage> claims, boolean contests) {
    byte[] owners = map(area);
    for (NodeImage image : images) {
      if (image == null || !claims.test(image)) {
        continue;
      }
      WordRange range = image.entry().range(area);
      for (int word = range.start(); word < Math.min(range.end(), owners.length); word++) {
        if (owners[word] == NONE) {
          owners[word] = (byte) image.entry().node();
        } else if (contests) {
          owners[word] = (byte) SEVERAL;
        }
      }
    }
  }

  private byte[] map(Area area) {
    return area == Area.ONE ? area1 : area2;
  }
}
