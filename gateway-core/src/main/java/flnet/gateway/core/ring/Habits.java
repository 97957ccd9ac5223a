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

  /** A node that numbers its fragments never sends a turn with one SEQ, so the first earns this. */
  private static final int FIRST_TRUST = 8;

  /** Above zero if it seems to give all fragments of a turn one SEQ, and the next turn another. */
  private int trustInSequence = TURNS_TO_LEARN - 1;

  private int lastUniformSequence;
  private boolean sawUniform;
  private int slowTurns;

  /** Whether its tokens carry its state. JEM 1480's V2-029 lets them carry zeros instead. */
  private boolean tokenTellsState = true;

  private int bareTurns;

  void forget() {
    trustInSequence = TURNS_TO_LEARN - 1;
    lastUniformSequence = 0;
    sawUniform = false;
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
    if (mixed) {
      trustInSequence = Math.max(0, trustInSequence - 1);
    } else if (sequence != 0 && sequence == lastUniformSequence) {
      // A network may double a whole turn, but a node that is not known to number them does not.
      trustInSequence = trustInSequence > FIRST_TRUST ? trustInSequence - 2 : 0;
    } else if (sequence != 0 && lastUniformSequence != 0) {
      trustInSequence = Math.min(trustInSequence + 1, MAX_TRUST);
    } else if (sequence != 0 && !sawUniform) {
      trustInSequence = FIRST_TRUST;
    }
    sawUniform |= !mixed && sequence != 0;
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
