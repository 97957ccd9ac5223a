package flnet.gateway.app.assumptions;

import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.TransactionCode;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Judges the assumptions about how nodes get into a ring. */
final class JoiningRules {
  private static final int SLOT_MILLIS = 4;
  private static final int TOLERANCE_MILLIS = 2;
  private static final int COLLECT_MILLIS = 1200;
  private static final int ADMISSION_ROUNDS = 3;
  private static final int ADMISSION_MILLIS = 50;

  /** A participation request that has not led to a token yet, and the rounds since. */
  private record Waiting(Heard request, long round) {}

  private final Ledger ledger;
  private final Map<Integer, Waiting> waiting = new HashMap<>();
  private final BitSet newcomers = new BitSet();
  private @Nullable Heard trigger;
  private @Nullable Heard earlierTrigger;
  private long round;

  JoiningRules(Ledger ledger) {
    this.ledger = ledger;
  }

  /** Whether a node has asked to join, and has sent no token since. */
  boolean isNewcomer(int node) {
    return newcomers.get(node);
  }

  void announcement(Heard heard) {
    boolean forming = trigger != null && heard.millisSince(trigger) < COLLECT_MILLIS;
    if (heard.frame().code() == TransactionCode.TRIGGER) {
      earlierTrigger = forming ? trigger : null;
      trigger = heard;
      waiting.clear();
      return;
    }
    newcomers.set(heard.sender());
    if (!forming) {
      waiting.put(heard.sender(), new Waiting(heard, round));
    } else if (trigger != null
        && earlierTrigger != null
        && isInSlot(heard, trigger) != isInSlot(heard, earlierTrigger)) {
      ledger.judge(
          Assumption.TRIGGER_RESTARTS,
          heard,
          isInSlot(heard, trigger),
          "This node kept the timing of the first trigger. The gateway may miss the start of a ring, and then joins it later.");
    }
  }

  void token(Heard token) {
    Frame frame = token.frame();
    newcomers.clear(frame.sender());
    Waiting admitted = waiting.remove(frame.destination());
    if (admitted != null) {
      ledger.judge(
          Assumption.ADMISSION,
          token,
          round - admitted.round() <= ADMISSION_ROUNDS
              || token.millisSince(admitted.request()) < ADMISSION_MILLIS,
          "This node took longer to admit node "
              + frame.destination()
              + ". The gateway would ask more than once, and may not get in.");
    }
    round += frame.destination() <= frame.sender() ? 1 : 0;
  }

  private static boolean isInSlot(Heard request, Heard trigger) {
    return Math.abs(request.millisSince(trigger) - SLOT_MILLIS * request.sender())
        <= TOLERANCE_MILLIS;
  }
}
