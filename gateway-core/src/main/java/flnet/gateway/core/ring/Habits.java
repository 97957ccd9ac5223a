package flnet.gateway.core.ring;

import flnet.gateway.core.wire.CyclicSet;
import flnet.gateway.core.wire.Frame;

/**
 * What has been learned, since one other node joined, of how it uses the freedoms of the protocol.
 * A turn that looks damaged is dropped. If the node's turns look the same way again and again, that
 * is its habit, and they are accepted for as long as it lasts. So none of these checks can keep the
 * values of a healthy node Bad.
 */
final class Habits {
  private static final int TURNS_TO_LEARN = 3;

  /**
   * The limit of {@link #trustInSequence}. After this many turns in a row with mixed SEQs, even a
   * node that has long numbered its turns is taken to have stopped doing so.
   */
  private static final int MAX_TRUST = 16;

  /**
   * The trust that a node earns with its first turn whose fragments all have one SEQ. A node that
   * numbers each fragment never sends such a turn, so one is strong evidence.
   */
  private static final int FIRST_TRUST = 8;

  /**
   * How sure it is that the node numbers its turns: one SEQ for all fragments of a turn, and
   * another for the next turn. While this is above zero, a turn with mixed SEQs is dropped.
   */
  private int trustInSequence = TURNS_TO_LEARN - 1;

  private int lastUniformSequence;
  private boolean sawUniform;
  private int slowTurns;

  /** Whether the node's tokens carry its ULS and LKS. JEM 1480's V2-029 allows zeros instead. */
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
   * Whether a whole set may hold fragments of two turns. Cyclic frames may use SEQ freely, and only
   * the last fragment need carry it, so mixed SEQs are a sign of that only from a node that numbers
   * its turns.
   */
  boolean mayMixTurns(CyclicSet set) {
    int sequence = set.header().sequence();
    boolean mixed = !set.hasOneSequence();
    boolean suspect = mixed && trustInSequence > 0;
    if (mixed) {
      trustInSequence = Math.max(0, trustInSequence - 1);
    } else if (sequence != 0 && sequence == lastUniformSequence) {
      // The last turn had this SEQ too. From a well-trusted node that may be a turn which the
      // network doubled; from any other it shows that SEQ does not number the turns.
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
   * Whether to drop a set because its fragments came so far apart ({@code slow}) that a round may
   * have passed within it. From the third slow turn in a row, the sets are accepted.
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

  /**
   * Notes a token that came with no cyclic frame, and returns whether to take the node's state from
   * it. The cyclic frame may only have been lost, so a node whose tokens have differed from its
   * cyclic frames is believed only from the third such turn in a row.
   */
  boolean bareTokenTellsState() {
    bareTurns = Math.min(bareTurns + 1, TURNS_TO_LEARN);
    return tokenTellsState || bareTurns == TURNS_TO_LEARN;
  }
}
