package flnet.gateway.core.faults;

import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.ring.VirtualRing.Sent;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.TransactionCode;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Watches the wire for one token that visits every member in order. */
final class TokenOrder {
  private final VirtualRing ring;
  private final BitSet members = new BitSet();
  private @Nullable VirtualNode last;
  private int holder;
  private int passes;
  private long orderlySinceMillis;

  TokenOrder(VirtualRing ring) {
    this.ring = ring;
  }

  /** Starts over, with the nodes that are switched on now. */
  void expectAll() {
    members.clear();
    ring.nodes().stream()
        .filter(node -> node.isOn() && !node.settings().monitor())
        .forEach(node -> members.set(node.number()));
    passes = 0;
  }

  void see(Sent sent) {
    Frame frame = sent.frame();
    if (frame.code() == TransactionCode.TOKEN) {
      int above = members.nextSetBit(frame.sender() + 1);
      int successor = above > 0 ? above : members.nextSetBit(0);
      // A turn that ends before the last token has even arrived was on a second token.
      boolean early = last != null && last.isSending();
      last = sent.from();
      passes =
          !early && frame.sender() == holder && frame.destination() == successor ? passes + 1 : 0;
      holder = frame.destination();
      orderlySinceMillis = passes <= 1 ? ring.millis() : orderlySinceMillis;
    }
  }

  /** The whole rounds since the last token that was out of order. */
  int rounds() {
    return passes / members.cardinality();
  }

  long orderlySinceMillis() {
    return orderlySinceMillis;
  }
}
