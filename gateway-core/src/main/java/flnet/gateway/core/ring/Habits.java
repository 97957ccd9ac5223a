package flnet.gateway.core.ring;

import flnet.gateway.core.wire.CyclicSet;
import flnet.gateway.core.wire.Frame;

/**
 * How one node uses the freedoms of the protocol, learned since it joined. A turn that looks
 * damaged is dropped, but what a node does three turns in a row is its way, and is accepted for as
 * long as it goes on. So no check of ours can make a healthy node Bad for more than two turns in a
 * row.
 */
final class Habits {
  private static final int TURNS_TO_LEARN = 3;

  /** Whether it seems to give all fragments of a turn one SEQ, and the next turn another. */
  private boolean numbersTurns = true;

  private int lastUniformSequence;
  private int mixedTurns;
  private int slowTurns;

  /** Whether its tokens carry its state. JEM 1480's V2-029 lets them carry zeros instead. */
  private boolean tokenTellsState = true;

  private int bareTurns;

  void forget() {
    numbersTurns = true;
    lastUniformSequence = 0;
    mixedTurns = 0;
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
    if (set.hasOneSequence()) {
      numbersTurns = lastUniformSequence == 0 ? numbersTurns : sequence != lastUniformSequence;
      lastUniformSequence = sequence;
      mixedTurns = 0;
      return false;
    }
    lastUniformSequence = 0;
    mixedTurns = Math.min(mixedTurns + 1, TURNS_TO_LEARN);
    numbersTurns &= mixedTurns < TURNS_TO_LEARN;
    return numbersTurns;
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
