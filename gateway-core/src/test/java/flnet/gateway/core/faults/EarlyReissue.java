package flnet.gateway.core.faults;

import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.ring.VirtualRing.Sent;
import flnet.gateway.core.wire.Port;
import flnet.gateway.core.wire.TransactionCode;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Plays the nodes that do not wait for the sum of the watchdogs. When the holder and the nodes
 * after it are switched off, the next one that is on sends a token after the holder's watchdog
 * alone.
 */
final class EarlyReissue {
  private final VirtualRing ring;
  private final Plant plant;
  private final NavigableMap<Integer, VirtualNode> members = new TreeMap<>();
  private final Map<Integer, Sent> lastTokens = new HashMap<>();
  private long frames;

  EarlyReissue(VirtualRing ring, Plant plant) {
    this.ring = ring;
    this.plant = plant;
  }

  void see(Sent sent) {
    frames += sent.port() == Port.CYCLIC ? 1 : 0;
    if (sent.frame().code() != TransactionCode.TOKEN) {
      return;
    }
    members.put(sent.from().number(), sent.from());
    lastTokens.put(sent.from().number(), sent);
    VirtualNode holder = members.get(sent.frame().destination());
    if (holder != null && !holder.isOn() && !after(holder).isOn()) {
      long framesThen = frames;
      ring.after(
          holder.settings().tokenWatchdogMillis() + 2,
          () -> {
            if (frames == framesThen) {
              reissueAfter(holder);
            }
          });
    }
  }

  private void reissueAfter(VirtualNode holder) {
    VirtualNode next = after(holder);
    while (!next.isOn() && !next.equals(holder)) {
      next = after(next);
    }
    Dialect dialect = plant.dialects().get(next.number());
    if (dialect != null
        && dialect.reissuesEarly
        && !next.isPaused()
        && next.snapshot().self().inRing()) {
      next.emit(Port.CYCLIC, lastTokens.get(next.number()).bytes());
    }
  }

  private VirtualNode after(VirtualNode node) {
    Integer above = members.higherKey(node.number());
    return members.get(above == null ? members.firstKey() : above);
  }
}
