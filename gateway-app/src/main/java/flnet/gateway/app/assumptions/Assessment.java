package flnet.gateway.app.assumptions;

import flnet.gateway.app.assumptions.Result.Verdict;
import flnet.gateway.core.Internal;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.Port;
import flnet.gateway.core.wire.TransactionCode;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads one ring's frames in order, and says what they show of each assumption and whether the
 * gateway may join. Its memory does not grow with the number of frames. Any thread may call it.
 */
@Internal
public final class Assessment {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT).withZone(ZoneId.systemDefault());

  private static final int MAX_LISTED_NODES = 8;

  private final Ledger ledger = new Ledger();
  private final TokenRules tokens = new TokenRules(ledger);
  private final JoiningRules joining = new JoiningRules(ledger);
  private final FormatRules formats = new FormatRules(ledger, tokens.members);
  private final MessageRules messages = new MessageRules(ledger, tokens.members);
  private final BitSet senders = new BitSet();
  private final int[] tokensTo = new int[Frame.EVERYONE + 1];
  private boolean oldTokenMode;

  public synchronized void add(Heard heard) {
    Frame frame = heard.frame();
    senders.set(frame.sender());
    oldTokenMode |= frame.tokenMode() == 0;
    if (frame.code() == TransactionCode.SOLICITATION) {
      return;
    }
    if (Port.JOIN.carries(frame.code())) {
      formats.announcement(heard);
      tokens.announcement(heard);
      joining.announcement(heard);
    } else if (Port.MESSAGE.carries(frame.code())) {
      formats.message(heard);
      tokens.message(heard);
      messages.message(heard, !joining.isNewcomer(frame.sender()));
    } else {
      formats.ofTurn(heard);
      if (frame.code() == TransactionCode.CYCLIC || frame.tokenMode() == 0) {
        messages.fragment(heard);
      }
      if (frame.code() == TransactionCode.TOKEN) {
        int to = frame.destination();
        tokensTo[to] = Math.min(tokensTo[to] + 1, TokenRules.TOKENS_TO_A_TWIN);
        tokens.token(heard);
        joining.token(heard);
      }
    }
  }

  /**
   * Ignores a node's frames as evidence. It is for a gateway, whose frames follow the assumptions.
   */
  public synchronized void leaveOut(int node) {
    ledger.leaveOut(node);
  }

  /** The numbers that were given the token, though no frame came from them. */
  public synchronized List<Integer> unheardNodes() {
    return unheard(1);
  }

  /**
   * Returns the {@link #unheardNodes} that got the token at least eight times. A ring drops a
   * silent node sooner, so these are present although their frames do not arrive.
   */
  public synchronized List<Integer> hiddenNodes() {
    return unheard(TokenRules.TOKENS_TO_A_TWIN);
  }

  public synchronized List<Result> results() {
    return Arrays.stream(Assumption.values()).map(ledger::result).toList();
  }

  /** Returns the reasons not to join this ring, each a clause such as "it uses token mode 0". */
  public synchronized List<String> objections() {
    List<String> found = new ArrayList<>();
    if (oldTokenMode) {
      found.add("it uses token mode 0");
    }
    hiddenNodes()
        .forEach(node -> found.add("node " + node + " gets the token and cannot be heard"));
    results().stream()
        .filter(result -> result.verdict() == Verdict.HARMFUL)
        .forEach(result -> found.add("it contradicts " + result.assumption().id()));
    return found;
  }

  /** Says in a sentence or two whether the gateway may join. */
  public synchronized String advice() {
    if (!objections().isEmpty()) {
      return "Do not join this ring as it is: "
          + String.join(", and ", objections())
          + ". Monitor mode is safe.";
    }
    if (!tokens.hasRun()) {
      return "No token was heard, so this says little about joining.";
    }
    boolean sawAck = ledger.result(Assumption.ACK_PLACE).verdict() != Verdict.NOT_SHOWN;
    return "Nothing in how this ring uses the protocol speaks against joining."
        + (sawAck
            ? ""
            : " No ACK was heard beside data, so keep ack-layout = auto: the gateway then checks A1 to A3 before it relies on them.");
  }

  /** The report: a line for each assumption that was settled, the others' ids, and the advice. */
  public synchronized List<String> lines() {
    List<String> lines =
        new ArrayList<>(List.of("The gateway's assumptions (see Conformance in the manual)"));
    List<Result> results = results();
    for (Result result : results) {
      Heard evidence = result.evidence();
      if (evidence != null) {
        lines.add(
            String.format(
                Locale.ROOT,
                "  %-3s  %-12s  %s",
                result.assumption().id(),
                result.verdict().word(),
                result.assumption().text()));
        lines.add(" ".repeat(21) + describe(evidence, result.nodes()));
      }
      if (!result.detail().isEmpty()) {
        lines.add(" ".repeat(21) + result.detail());
      }
    }
    lines.add("  Not shown by this traffic: " + notShown(results, true));
    lines.add("  Not shown by any, being the gateway's own choices: " + notShown(results, false));
    if (!ledger.leftOut().isEmpty()) {
      lines.add(
          "  Frames of a gateway prove nothing, and were left out: " + nodes(ledger.leftOut()));
    }
    lines.add("  " + advice());
    return lines;
  }

  private List<Integer> unheard(int leastTokens) {
    return IntStream.range(1, Frame.EVERYONE)
        .filter(node -> tokensTo[node] >= leastTokens && !senders.get(node))
        .boxed()
        .toList();
  }

  private static String notShown(List<Result> results, boolean audible) {
    String ids =
        results.stream()
            .filter(result -> result.evidence() == null && result.assumption().audible() == audible)
            .map(result -> result.assumption().id())
            .collect(Collectors.joining(" "));
    return ids.isEmpty() ? "none" : ids;
  }

  private static String describe(Heard evidence, List<Integer> nodes) {
    Frame frame = evidence.frame();
    return String.format(
        Locale.ROOT,
        "Shown by %s, first in frame %d at %s (%s, %d to %s)",
        nodes(nodes),
        evidence.number(),
        TIME.format(evidence.time()),
        TransactionCode.name(frame.code()),
        frame.sender(),
        frame.destination() == Frame.EVERYONE ? "all" : frame.destination());
  }

  private static String nodes(List<Integer> nodes) {
    if (nodes.size() > MAX_LISTED_NODES) {
      return nodes.size() + " nodes";
    }
    return (nodes.size() == 1 ? "node " : "nodes ")
        + nodes.stream().map(String::valueOf).collect(Collectors.joining(", "));
  }
}
