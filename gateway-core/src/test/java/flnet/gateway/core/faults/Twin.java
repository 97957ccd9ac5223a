package flnet.gateway.core.faults;

import flnet.gateway.core.ring.LinkTiming;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import java.util.Comparator;
import java.util.List;

/**
 * Gives the first node of a sound ring a twin: a device with its number, its areas and its IP
 * address, so that neither hears the other. One of the two must end up silent, and say why.
 */
final class Twin {
  private final VirtualRing ring;
  private final Verdict verdict;
  private final VirtualNode first;
  private final VirtualNode twin;
  private final long boundMillis;

  Twin(VirtualRing ring, Verdict verdict, long boundMillis) {
    this.ring = ring;
    this.verdict = verdict;
    this.boundMillis = boundMillis;
    first = ring.nodes().get(0);
    first.hideTwin(true);
    twin = ring.add(first.settings());
    twin.hideTwin(true);
  }

  /** The twin is switched on beside a member, and must never send a frame. */
  void comesLater() {
    ring.tap(
        sent -> {
          if (twin.equals(sent.from())) {
            verdict.fail("Took a number in use", "the twin of " + first + " sent a frame");
          }
        });
    awaitOneOut();
    if (!first.snapshot().self().inRing()) {
      verdict.fail("Gave way to a newcomer", first.toString());
    }
  }

  /** The whole line is switched on at once, so both join before either can know of the other. */
  void startsTogether() {
    ring.nodes().stream().filter(VirtualNode::isOn).forEach(VirtualNode::restart);
    awaitOneOut();
  }

  /**
   * A member finds a twin only if the next node starts its turn while the member waits. With one
   * other node alone, the twins' doubled tokens can break the ring up before either has tested.
   */
  boolean canBeTestedFor(Plant plant) {
    List<NodeSettings> others =
        ring.nodes().stream()
            .filter(node -> node.isOn() && !node.settings().monitor())
            .map(VirtualNode::settings)
            .toList();
    int intervalMicros =
        others.stream().mapToInt(NodeSettings::minFrameIntervalMicros).max().orElseThrow();
    int next =
        others.stream()
            .map(NodeSettings::node)
            .min(Comparator.comparingInt(node -> Math.floorMod(node - first.number() - 1, 256)))
            .orElseThrow();
    int words = first.settings().area1().size() + first.settings().area2().size();
    double turnMillis =
        new LinkTiming(plant.megabits(), 0).turnNanos(words, intervalMicros, false) / 1e6;
    double waitMillis = (0.95 * first.settings().tokenWatchdogMillis() - turnMillis - 4) * 3 / 8;
    return others.size() > 3
        && plant.responseMillis().get(next) + intervalMicros / 1000.0 + 2 < waitMillis;
  }

  private void awaitOneOut() {
    for (long end = ring.millis() + boundMillis;
        !(isOut(first, twin) || isOut(twin, first));
        ring.run(50)) {
      if (ring.millis() > end) {
        verdict.fail(
            "Twin not noticed",
            first
                + " is "
                + first.snapshot().self().state()
                + ", and its twin "
                + twin.snapshot().self().state());
      }
      verdict.throwIfBroken();
    }
  }

  private static boolean isOut(VirtualNode one, VirtualNode other) {
    return one.snapshot().self().duplicateNodeNumber() && other.snapshot().self().inRing();
  }
}
