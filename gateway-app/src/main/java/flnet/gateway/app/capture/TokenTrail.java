package flnet.gateway.app.capture;

import flnet.gateway.app.capture.Finding.Kind;
import flnet.gateway.core.wire.TransactionCode;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Follows one ring's token, and so finds reissues, joins and departures. */
final class TokenTrail {
  /** After this long with no token, nodes form a new ring. */
  private static final int LISTEN_MILLIS = 3000;

  /** The error that JEM 1480 allows in a node's timers. */
  private static final int TOLERANCE_MILLIS = 2;

  private static final int MAX_SILENT_TURNS = 3;

  final DoubleSummaryStatistics roundsMillis = new DoubleSummaryStatistics();

  private final IntFunction<NodeHistory> nodes;
  private final BitSet members = new BitSet();
  private @Nullable Sighting last;

  TokenTrail(IntFunction<NodeHistory> nodes) {
    this.nodes = nodes;
  }

  boolean hasStarted() {
    return last != null;
  }

  void token(Sighting token, List<Finding> found) {
    int sender = token.frame().sender();
    if (last != null) {
      checkTurn(last, token, found);
    }
    last = token;
    NodeHistory node = nodes.apply(sender);
    if (node.lastToken != null) {
      roundsMillis.accept(token.millisSince(node.lastToken));
    } else if (node.askedToJoin) {
      found.add(new Finding(Kind.JOIN, sender, "node " + sender + " has joined"));
    }
    node.lastToken = token;
    node.askedToJoin = false;
    node.silentTurns = 0;
    members.set(sender);
    int next = token.frame().destination();
    for (int member : members.stream().toArray()) {
      if (sender < next ? member > sender && member < next : member > sender || member < next) {
        leave(member, "the token passes it over", found);
      }
    }
  }

  /** Takes a trigger or a participation request. No member sends those, so the sender has left. */
  void requestToJoin(Sighting request, List<Finding> found) {
    int sender = request.frame().sender();
    leave(sender, "it asks to join again", found);
    nodes.apply(sender).askedToJoin = true;
    if (last != null && request.frame().code() == TransactionCode.TRIGGER) {
      checkSilence(last, request, found);
    }
  }

  private void checkTurn(Sighting before, Sighting token, List<Finding> found) {
    int holder = before.frame().destination();
    int sender = token.frame().sender();
    if (checkSilence(before, token, found) || sender == holder) {
      return;
    }
    NodeHistory silent = nodes.apply(holder);
    int watchdogMillis =
        Objects.requireNonNullElse(silent.settings, token).frame().tokenWatchdogMillis();
    double millis = token.millisSince(before);
    if (millis < Math.max(watchdogMillis / 2.0, watchdogMillis - TOLERANCE_MILLIS)) {
      found.add(
          new Finding(
              Kind.OUT_OF_TURN,
              sender,
              "it was node "
                  + holder
                  + "'s turn: there is a second token, or the capture lost a frame"));
      return;
    }
    found.add(
        new Finding(
            Kind.REISSUE,
            holder,
            String.format(
                Locale.ROOT,
                "node %d reissued the token: node %d was silent for %.1f ms",
                sender,
                holder,
                millis)));
    if (++silent.silentTurns >= MAX_SILENT_TURNS) {
      leave(holder, "it was silent three times", found);
    }
  }

  /**
   * Returns whether the ring stopped between the two frames, and if so reports that and the
   * departure of every member.
   */
  private boolean checkSilence(Sighting token, Sighting now, List<Finding> found) {
    double millis = now.millisSince(token);
    if (millis < LISTEN_MILLIS - TOLERANCE_MILLIS) {
      return false;
    }
    found.add(
        new Finding(
            Kind.SILENCE,
            token.frame().destination(),
            String.format(Locale.ROOT, "there has been no token for %.1f s", millis / 1000)));
    for (int member : members.stream().toArray()) {
      leave(member, "the ring stopped", found);
    }
    last = null;
    return true;
  }

  private void leave(int node, String why, List<Finding> found) {
    if (members.get(node)) {
      members.clear(node);
      nodes.apply(node).lastToken = null;
      found.add(new Finding(Kind.DEPARTURE, node, "node " + node + " has left: " + why));
    }
  }
}
