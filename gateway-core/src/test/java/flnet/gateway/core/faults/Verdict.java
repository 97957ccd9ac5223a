package flnet.gateway.core.faults;

import flnet.gateway.core.ring.VirtualRing;
import org.jspecify.annotations.Nullable;

/** Keeps the first broken invariant, since a future's callback would swallow an exception. */
final class Verdict {
  private final VirtualRing ring;
  private @Nullable String broken;

  Verdict(VirtualRing ring) {
    this.ring = ring;
  }

  void fail(String invariant, String detail) {
    if (broken == null) {
      broken = invariant + ": " + detail + ", at " + ring.millis() + " ms";
    }
  }

  void throwIfBroken() {
    if (broken != null) {
      throw new AssertionError(broken);
    }
  }
}
