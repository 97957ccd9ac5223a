package flnet.gateway.core.faults;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.ring.VirtualRing.Fate;
import flnet.gateway.core.ring.VirtualRing.Sent;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.Port;
import flnet.gateway.core.wire.WordRange;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Checks that nothing is Good from a node that has left, or that the viewer no longer hears. */
final class Freshness {
  /** The 700 ms after which words are stale, and the 100 ms within which a node looks. */
  private static final long STALE_MILLIS = 800;

  private final VirtualRing ring;
  private final Verdict verdict;
  private final long boundMillis;

  /** By viewer and then sender, when the cable last brought a cyclic frame. */
  private final int[][] heardAtMillis = new int[256][];

  private final Map<VirtualNode, BitSet> reportedGone = new HashMap<>();

  Freshness(VirtualRing ring, Plant plant, Verdict verdict) {
    this.ring = ring;
    this.verdict = verdict;
    boundMillis = STALE_MILLIS + plant.slowestRoundMillis();
    plant.nodes().forEach(node -> heardAtMillis[node.node()] = new int[256]);
  }

  Fate note(Sent sent, VirtualNode to, Fate fate) {
    List<Long> delays = fate.delaysNanos();
    if (sent.port() == Port.CYCLIC && !delays.isEmpty()) {
      long atNanos = sent.atNanos() + delays.get(delays.size() - 1);
      int[] heard = heardAtMillis[to.number()];
      int from = sent.from().number();
      heard[from] = Math.max(heard[from], (int) (atNanos / NodeClock.NANOS_PER_MILLI));
    }
    return fate;
  }

  void restarted(VirtualNode viewer) {
    viewer.events().clear();
    reportedGone.remove(viewer);
  }

  void check(VirtualNode viewer, Snapshot view) {
    BitSet gone = reportedGone.computeIfAbsent(viewer, key -> new BitSet());
    for (NetworkEvent event : viewer.events()) {
      if (event instanceof NetworkEvent.NodeLeft left) {
        gone.set(left.node());
      } else if (event instanceof NetworkEvent.NodeJoined joined) {
        gone.clear(joined.node());
      }
    }
    viewer.events().clear();
    // A frozen node ages nothing, until its readers find it silent.
    long frozenMillis = viewer.isPaused() ? STALE_MILLIS : 0;
    for (VirtualNode owner : ring.nodes()) {
      WordRange words = owner.settings().area1();
      if (words.size() == 0 || view.quality(Area.ONE, words.start(), 1) != Quality.GOOD) {
        continue;
      }
      long ageMillis = ring.millis() - heardAtMillis[viewer.number()][owner.number()];
      if (!viewer.isOn() || gone.get(owner.number())) {
        verdict.fail("Good after leaving", viewer + " shows " + owner);
      } else if (!owner.equals(viewer) && ageMillis > boundMillis + frozenMillis) {
        verdict.fail(
            "Good but stale", viewer + " last heard " + owner + " " + ageMillis + " ms ago");
      }
    }
  }
}
