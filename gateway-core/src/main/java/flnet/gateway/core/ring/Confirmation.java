package flnet.gateway.core.ring;

import flnet.gateway.core.message.MessageLayer;

/**
 * Answers cyclic writes and broadcasts, which FL-net does not acknowledge, once another node has
 * shown that it heard this one. There are two kinds of evidence:
 *
 * <ul>
 *   <li>The token came round to this node in order, and the next node took its turn right after
 *       ours, too soon to be reissuing. So the cable was in before the turn and after it.
 *   <li>The ring has gone on giving this node the token for longer than it would to a node that it
 *       does not hear. This serves for cyclic data only, which is in each of those turns.
 * </ul>
 *
 * <p>A turn on a token that this node made itself is no evidence: it may be cut off from the
 * others, and whatever it hears next may have nothing to do with that turn.
 */
final class Confirmation {
  /**
   * The most tokens that the ring may still give this node after it has stopped hearing it. A write
   * that is followed by more tokens than this has therefore been heard.
   */
  private static final int TOKENS_TO_AN_UNHEARD_NODE = Joining.TOKENS_TO_A_TWIN - 2;

  private static final int NOBODY = 0;

  private final OwnNode own;
  private final MessageLayer messages;
  private boolean canBeWitnessed;
  private int witness = NOBODY;

  Confirmation(OwnNode own, MessageLayer messages) {
    this.own = own;
    this.messages = messages;
  }

  /**
   * Notes the start of a turn.
   *
   * @param given whether the token is another node's, and not one that this node made
   * @param inOrder whether the token has gone round in order for some rounds. Otherwise the next
   *     node may be about to reissue on a timer of its own, or to act on a second token.
   */
  void turnBegins(boolean given, boolean inOrder) {
    canBeWitnessed = given && inOrder;
    witness = NOBODY;
    messages.endBroadcast(false);
    messages.allowBroadcast(canBeWitnessed);
    if (given && own.outputs.awaitsConfirmation()) {
      own.confirmWrites(own.outputs.countToken(TOKENS_TO_AN_UNHEARD_NODE));
    }
  }

  void tokenSent(int successor) {
    witness = canBeWitnessed ? successor : NOBODY;
  }

  /**
   * Whether the next frame on the cyclic port will show if the ring heard this node's last turn.
   */
  boolean isOpen() {
    return witness != NOBODY;
  }

  /**
   * Takes the first frame on the cyclic port after this node's token.
   *
   * @param promptStart whether the frame begins a turn, and came before this node's watchdog would
   *     have run out
   */
  void heard(int from, boolean promptStart) {
    boolean confirmed = from == witness && promptStart;
    witness = NOBODY;
    if (confirmed) {
      own.confirmWrites(own.outputs.sentWrites());
    }
    messages.endBroadcast(confirmed);
  }
}
