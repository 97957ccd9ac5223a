package flnet.gateway.core.ring;

import flnet.gateway.core.wire.CyclicSet;
import flnet.gateway.core.wire.Frame;

/**
 * How one node uses the freedoms of the protocol, learned since it joined. A turn that looks
 * damaged is dropped, but what a node does turn after turn is its way, and is accepted for as long
 * as it goes on. So no check of ours can keep a healthy node Bad.
 */
final class Habits {
  private static final int TURNS_TO_LEARN = 3;

  /** A node that has long numbered its turns is doubted only after this many mixed ones. */
  private static final int MAX_TRUST = 16;

  /** Above zero if it seems to give all fragments of a turn one SEQ, and the next turn another. */
  private int trustInSequence = TURNS_TO_LEARN - 1;

  private int lastUniformSequence;
  private int slowTurns;

  /** Whether its tokens carry its state. JEM 1480's V2-029 lets them carry zeros instead. */
  private boolean tokenTellsState = true;

  private int bareTurns;

  void forget() {
    trustInSequence = TURNS_TO_LEARN - 1;
    lastUniformSequence = 0;
    slowTurns = 0;
    tokenTellsState = true;
    bareTurns = 0;
  }

  /**
   * Whether a whole set may hold fragments of two turns. SEQ is free in cyclic frames, and only the
   * last fragment need carry it, so it gives a tear away only from a node that numbers its turns.
   */
  boolean mayMixTurns(CyclicSet set) {
    int sequence = set.header().sequence();
    boolean mixed = !set.hasOneSequence();
    boolean suspect = mixed && trustInSequence > 0;
    int change =
        mixed ? -1 : lastUniformSequence == 0 ? 0 : sequence == lastUniformSequence ? -2 : 1;
    trustInSequence = Math.max(0, Math.min(trustInSequence + change, MAX_TRUST));
    lastUniformSequence = mixed ? 0 : sequence;
    return suspect;
  }

  /**
   * Whether the fragments of a set came so far apart, for this node, that a round may have passed
   * within it.
   */
  boolean isTooSlow(boolean slow) {
    slowTurns = slow ? Math.min(slowTurns + 1, TURNS_TO_LEARN) : 0;
    return slow && slowTurns < TURNS_TO_LEARN;
  }

  /** Notes a turn that had both cyclic data and a token. */
  void sawFullTurn(Frame cyclic, Frame token) {
    tokenTellsState =
        cyclic.statusBits() == token.statusBits() && cyclic.linkBits() == token.linkBits();
    bareTurns = 0;
  }

  /** Whether a token with no cyclic frame gives the node's state. That frame may only be lost. */
  boolean bareTokenTellsState() {
    bareTurns = Math.min(bareTurns + 1, TURNS_TO_LEARN);
    return tokenTellsState || bareTurns == TURNS_TO_LEARN;
  }
}
