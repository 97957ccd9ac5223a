package flnet.gateway.core.memory;

import flnet.gateway.core.table.OwnStatus;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * When the rows and the qualities last changed, as the snapshots of one reader showed it. The ring
 * thread cannot tell this, because readers judge for themselves whether the ring is heard.
 * Immutable, and made again only when a row or this node's status changes.
 */
final class StatusTimes {
  /** The nodes' rows, their words' owners and this node's status, as one snapshot has them. */
  record State(OwnStatus self, @Nullable NodeImage[] images, Owners owners) {}

  /**
   * When each owner's quality last changed. The index is an owner as {@link Owners} gives it, so
   * the words with no owner or with several have an entry too.
   */
  private final Moment[] quality;

  private final Moment[] rows;
  private final Moment self;
  private final Moment heard;
  private final Moment members;

  /** Makes the times of a reader's first snapshot, at which everything counts as just changed. */
  StatusTimes(Moment first) {
    this(filled(first), filled(first), first, first, first);
  }

  private StatusTimes(Moment[] quality, Moment[] rows, Moment self, Moment heard, Moment members) {
    this.quality = quality;
    this.rows = rows;
    this.self = self;
    this.heard = heard;
    this.members = members;
  }

  /** When the words of this owner last changed their quality, or changed hands. */
  Moment quality(int owner) {
    return quality[owner];
  }

  /** When a node's row last changed, or the ring was lost or heard again. */
  Moment row(int node) {
    return rows[node];
  }

  Moment self() {
    return self;
  }

  /** When the ring was last lost or heard again. */
  Moment heard() {
    return heard;
  }

  /** When a node last joined or left, or the ring was lost or heard again. */
  Moment members() {
    return members;
  }

  /** Returns a copy of these times in which all that differs between two states has changed now. */
  StatusTimes after(State before, State after, Moment now) {
    boolean wasHeard = before.self().ringHeard();
    boolean isHeard = after.self().ringHeard();
    Moment[] newQuality = quality.clone();
    Moment[] newRows = rows.clone();
    boolean sameMembers = wasHeard == isHeard;
    for (int node = 1; node < Owners.SEVERAL; node++) {
      NodeImage then = before.images()[node];
      NodeImage image = after.images()[node];
      sameMembers &= isMember(then) == isMember(image);
      if (image != null && (then == null || then.quality(wasHeard) != image.quality(isHeard))) {
        newQuality[node] = now;
      }
      if (image != null
          && (then == null || wasHeard != isHeard || !then.entry().equals(image.entry()))) {
        newRows[node] = now;
      }
    }
    if (wasHeard != isHeard) {
      newQuality[Owners.SEVERAL] = now;
    }
    after.owners().forEachThatDiffers(before.owners(), owner -> newQuality[owner] = now);
    return new StatusTimes(
        newQuality,
        newRows,
        before.self().equals(after.self()) ? self : now,
        wasHeard == isHeard ? heard : now,
        sameMembers ? members : now);
  }

  private static boolean isMember(@Nullable NodeImage image) {
    return image != null && image.entry().participating();
  }

  private static Moment[] filled(Moment moment) {
    Moment[] moments = new Moment[CommonMemory.SLOTS];
    Arrays.fill(moments, moment);
    return moments;
  }
}
