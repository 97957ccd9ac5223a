package flnet.gateway.app.assumptions;

import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.TransactionCode;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Judges the assumptions about how the token goes round, and keeps the set of members. */
final class TokenRules {
  /** The error that JEM 1480 allows in a node's timers. */
  private static final int TOLERANCE_MILLIS = 2;

  private static final int QUIET_MILLIS = 1000;
  private static final int LISTEN_MILLIS = 3000;

  /** A gateway that hears this many tokens go to its number takes the number to be in use. */
  static final int TOKENS_TO_A_TWIN = 8;

  /** What has been heard of one node. */
  private static final class Node {
    @Nullable Heard token;
    double roundMillis;
    int silentTurns;
    boolean messageInThisTurn;
    boolean messageInLastTurn;
  }

  final BitSet members = new BitSet();

  private final Ledger ledger;
  private final Map<Integer, Node> nodes = new HashMap<>();
  private @Nullable Heard last;

  /** The node that got one token twice, and the turns that it has taken since. */
  private int doubled;

  private int turnsOfDoubled;

  TokenRules(Ledger ledger) {
    this.ledger = ledger;
  }

  boolean hasRun() {
    return nodes.values().stream().anyMatch(node -> node.token != null);
  }

  void token(Heard token) {
    Frame frame = token.frame();
    Heard before = last;
    last = token;
    Node node = node(frame.sender());
    if (before != null) {
      if (isRepeat(before, token)) {
        doubled = frame.destination();
        turnsOfDoubled = 0;
        return;
      }
      follow(before, token);
    }
    node.roundMillis = node.token == null ? 0 : token.millisSince(node.token);
    node.token = token;
    node.silentTurns = 0;
    node.messageInLastTurn = node.messageInThisTurn;
    node.messageInThisTurn = false;
    members.set(frame.sender());
    between(frame.sender(), frame.destination()).forEach(passedOver -> drop(passedOver, token));
  }

  void message(Heard message) {
    Node node = node(message.sender());
    int allowableMillis = message.frame().allowableRefreshCycleMillis();
    // The header's figure is rounded, so the verdict waits for a round that is clearly above 90%.
    if (node.messageInLastTurn
        && allowableMillis > 0
        && node.roundMillis >= 0.9 * (allowableMillis + 1)) {
      ledger.contradict(
          Assumption.BUSY_RING,
          message,
          "This node sends on regardless. The gateway is only more careful.");
    }
    node.messageInThisTurn = true;
  }

  void announcement(Heard heard) {
    Frame frame = heard.frame();
    if (frame.code() == TransactionCode.TRIGGER
        && last != null
        && heard.millisSince(last) >= QUIET_MILLIS) {
      ledger.confirm(Assumption.RING_STOPPED, heard);
      members.clear();
      last = null;
    }
    Node node = node(frame.sender());
    if (node.token != null && node.token.frame().sequenceVersion() != 0) {
      ledger.judge(
          Assumption.NEW_VERSION,
          heard,
          node.token.frame().sequenceVersion() != frame.sequenceVersion(),
          "This node keeps its V_SEQ. The gateway accepts that.");
    }
    node.token = null;
    node.silentTurns = 0;
    members.clear(frame.sender());
  }

  private boolean isRepeat(Heard before, Heard token) {
    int holder = before.frame().destination();
    return token.sender() == before.sender()
        && token.frame().destination() == holder
        && token.millisSince(before) < watchdogMillis(holder) / 2.0;
  }

  private void follow(Heard before, Heard token) {
    int holder = before.frame().destination();
    int sender = token.sender();
    double millis = token.millisSince(before);
    if (sender == doubled && ++turnsOfDoubled > 1) {
      ledger.contradict(
          Assumption.REPEATED_TOKEN,
          token,
          "This node took two turns. The gateway takes one, which is safe.");
    } else if (sender != doubled && turnsOfDoubled == 1) {
      ledger.confirm(Assumption.REPEATED_TOKEN, before);
    }
    doubled = sender == doubled ? doubled : 0;
    turnsOfDoubled = doubled == 0 ? 0 : turnsOfDoubled;
    if (millis > QUIET_MILLIS && millis < LISTEN_MILLIS) {
      ledger.contradict(
          Assumption.RING_STOPPED,
          token,
          "The ring went on after more than 1 s. The gateway would only take longer to join.");
    }
    int holdMillis = watchdogMillis(holder);
    if (sender != holder
        && holdMillis > 0
        && millis >= holdMillis - TOLERANCE_MILLIS
        && millis < LISTEN_MILLIS) {
      reissued(holder, token, millis);
    }
  }

  private void reissued(int holder, Heard token, double millis) {
    List<Integer> skipped = between(holder, token.sender());
    if (!skipped.isEmpty()) {
      int sum = watchdogMillis(holder) + skipped.stream().mapToInt(this::watchdogMillis).sum();
      ledger.judge(
          Assumption.REISSUE_SUM,
          token,
          millis >= sum - TOLERANCE_MILLIS,
          "This node reissued sooner. The gateway waits longer, which is safe.");
    }
    if (++node(holder).silentTurns >= TOKENS_TO_A_TWIN) {
      ledger.harm(
          Assumption.SILENT_DROPPED,
          token,
          "Node "
              + holder
              + " is silent and still gets the token. After a restart the gateway could take itself for a duplicate.");
    }
  }

  private void drop(int number, Heard token) {
    members.clear(number);
    if (node(number).silentTurns > 0 && node(number).silentTurns < TOKENS_TO_A_TWIN) {
      ledger.confirm(Assumption.SILENT_DROPPED, token);
    }
  }

  /** The members that come after one number in the ring's order, and before another. */
  private List<Integer> between(int from, int to) {
    return members.stream()
        .filter(node -> from < to ? node > from && node < to : node > from || node < to)
        .boxed()
        .toList();
  }

  /** Returns the token watchdog in a node's last token, or 0 if it has sent none. */
  private int watchdogMillis(int number) {
    Heard token = node(number).token;
    return token == null ? 0 : token.frame().tokenWatchdogMillis();
  }

  private Node node(int number) {
    return nodes.computeIfAbsent(number, key -> new Node());
  }
}
