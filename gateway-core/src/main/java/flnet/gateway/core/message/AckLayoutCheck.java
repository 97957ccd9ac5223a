package flnet.gateway.core.message;

import flnet.gateway.core.EventSink;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.table.MessagingState;
import flnet.gateway.core.wire.Ack;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.CyclicSet;
import flnet.gateway.core.wire.Frame;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Learns how the ring lays out its ACK blocks, by looking for ACKs whose content is known. A wrong
 * guess would make a PLC read our ACK as process data, or us read its ACK as such.
 */
final class AckLayoutCheck {
  /**
   * Messages are turned off after this many ACK blocks that fit no layout, with no good ACK for
   * this node in between. A single one may only be a damaged frame.
   */
  private static final int MAX_MISFITS = 3;

  /** V_SEQ goes up by one at each rejoin, and no ACK is delayed over more rejoins than this. */
  private static final int MAX_REJOINS_AGO = 3;

  private final @Nullable AckLayout configured;
  private final EventSink events;
  private final Consumer<MessagingState> changes;

  /**
   * For each node, the ACK that it owes this node. {@link #owedToOthers} holds the last one that it
   * owes any other.
   */
  private final @Nullable Ack[] owedToUs = new Ack[Frame.EVERYONE];

  private final @Nullable Ack[] owedToOthers = new Ack[Frame.EVERYONE];

  /** For each node, the bits of M_CTL that it sets with no ACK block, which cannot be the flag. */
  private final int[] plainControl = new int[Frame.EVERYONE];

  private AckLayout layout;
  private MessagingState state;
  private int misfits;

  AckLayoutCheck(
      @Nullable AckLayout configured, EventSink events, Consumer<MessagingState> changes) {
    this.configured = configured;
    this.events = events;
    this.changes = changes;
    layout = configured == null ? AckLayout.ASSUMED : configured;
    state = configured == null ? MessagingState.CHECKING : MessagingState.ON;
  }

  MessagingState state() {
    return state;
  }

  /** Returns the ring's ACK layout, which is only a guess until the state is ON. */
  AckLayout layout() {
    return layout;
  }

  /**
   * Starts the check again, unless the layout is configured. The next ring that this node joins may
   * have another layout.
   */
  void forget() {
    if (configured == null) {
      misfits = 0;
      setState(MessagingState.CHECKING);
    }
  }

  void sent(int destination, Ack expected) {
    owedToUs[destination] = expected;
  }

  void overheard(Frame message) {
    if (state == MessagingState.CHECKING) {
      owedToOthers[message.destination()] = Ack.of(message, Ack.ACCEPTED);
    }
  }

  void sawPlain(Frame header) {
    plainControl[header.sender()] = header.control();
  }

  /**
   * Returns the ACKs of a set that holds more than its cyclic data, or none if they cannot be told
   * from that data.
   */
  List<Ack> read(CyclicSet set) {
    int node = set.header().sender();
    List<Ack> acks =
        switch (state) {
          case ON -> set.acks(layout);
          case CHECKING -> learn(set, node);
          case OFF -> List.of();
        };
    if (holds(acks, owedToUs[node])) {
      owedToUs[node] = null;
      misfits = 0;
    } else if (acks.isEmpty() && configured == null && contradicts(set, owedToUs[node])) {
      owedToUs[node] = null;
      misfit(set);
    }
    return acks;
  }

  private List<Ack> learn(CyclicSet set, int node) {
    List<AckLayout> fits = set.fittingLayouts();
    fits.removeIf(
        fit ->
            (fit.flag() & plainControl[node]) != 0
                || !(holds(set.acks(fit), owedToUs[node])
                    || holds(set.acks(fit), owedToOthers[node])));
    // A block with no data beside it fits both as "before" and as "after" the data. It still shows
    // the rest of the layout, but cannot confirm it.
    boolean hasData = set.dataBytes() > 0;
    if (fits.size() != (hasData ? 1 : 2)) {
      return List.of();
    }
    layout = fits.get(0);
    if (hasData) {
      setState(MessagingState.ON);
    }
    return set.acks(layout);
  }

  /**
   * Whether the block should hold the ACK that we wait for, and cannot be read as any known layout.
   * A well-formed block that answers other nodes, or an earlier message of ours, shows nothing:
   * messages get lost or delayed, and a node may have more ACKs to give than one block holds.
   */
  private boolean contradicts(CyclicSet set, @Nullable Ack owed) {
    if (owed == null) {
      return false;
    }
    return state == MessagingState.ON
        || set.fittingLayouts().stream()
            .noneMatch(fit -> set.acks(fit).stream().allMatch(ack -> isPlausible(ack, owed)));
  }

  /**
   * Whether an entry can be genuine. One that names this node must carry this node's V_SEQ, or one
   * from before a recent rejoin.
   */
  private static boolean isPlausible(Ack ack, Ack owed) {
    int rejoinsAgo = owed.sequenceVersion() - ack.sequenceVersion();
    return ack.node() != owed.node() || (rejoinsAgo >= 0 && rejoinsAgo <= MAX_REJOINS_AGO);
  }

  private void misfit(CyclicSet set) {
    if (++misfits == MAX_MISFITS && state != MessagingState.OFF) {
      setState(MessagingState.OFF);
      events.offer(
          new NetworkEvent.Fault(
              NetworkEvent.Fault.Kind.MESSAGES_OFF,
              "Messages are off, because the ACKs of node "
                  + set.header().sender()
                  + " fit no known layout. Cyclic exchange goes on. Please report this frame: "
                  + set.lastFragmentText()));
    }
  }

  private void setState(MessagingState newState) {
    state = newState;
    changes.accept(newState);
  }

  private static boolean holds(List<Ack> acks, @Nullable Ack expected) {
    return expected != null && acks.stream().anyMatch(expected::answersSameMessage);
  }
}
