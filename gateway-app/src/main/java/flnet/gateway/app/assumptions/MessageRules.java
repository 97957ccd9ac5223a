package flnet.gateway.app.assumptions;

import flnet.gateway.core.wire.Ack;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.CyclicSet;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.TransactionCode;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Judges the assumptions about ACKs, retries and sequence numbers. */
final class MessageRules {
  private static final int RETRY_MILLIS = 100;
  private static final int TOLERANCE_MILLIS = 2;
  private static final int RECENT_MILLIS = 3000;

  /** The most messages, of all nodes together, that are kept to compare ACKs and repeats with. */
  private static final int MAX_KEPT = 256;

  private static final String UNREADABLE =
      " As a member the gateway would turn its messages off, and lose each turn that has an ACK. Please report this frame.";

  /** A one-to-one message, and what has become of it. */
  private static final class Sent {
    final Heard heard;
    final Frame frame;
    final boolean fromMember;
    @Nullable Heard ack;
    int status;

    Sent(Heard heard, boolean fromMember) {
      this.heard = heard;
      this.fromMember = fromMember;
      frame = heard.frame();
    }
  }

  private final Ledger ledger;
  private final BitSet members;
  private final Deque<Sent> newestFirst = new ArrayDeque<>();
  private final CyclicSet set = new CyclicSet();

  /** {@code members} is the caller's set of the nodes that are in the ring. */
  MessageRules(Ledger ledger, BitSet members) {
    this.ledger = ledger;
    this.members = members;
  }

  /**
   * Takes a message.
   *
   * @param fromMember false only if the sender is known not to have sent a token since it joined
   */
  void message(Heard heard, boolean fromMember) {
    Frame frame = heard.frame();
    if (frame.destination() == Frame.EVERYONE) {
      return;
    }
    latest(
            frame.sender(),
            frame.destination(),
            earlier ->
                earlier.sequenceVersion() == frame.sequenceVersion()
                    && earlier.sequence() == frame.sequence())
        .filter(earlier -> heard.millisSince(earlier.heard) < RECENT_MILLIS)
        .ifPresentOrElse(earlier -> repeated(earlier, heard), () -> counted(heard));
    newestFirst.addFirst(new Sent(heard, fromMember));
    if (newestFirst.size() > MAX_KEPT) {
      newestFirst.removeLast();
    }
  }

  /** Takes a frame that has cyclic data. */
  void fragment(Heard heard) {
    Frame frame = heard.frame();
    if (set.sender() != frame.sender() || frame.fragmentNumber() == 1) {
      set.clear();
    }
    set.add(frame);
    if (set.fault() == null && set.extraBytes() > 0) {
      block(heard);
    }
  }

  private void block(Heard last) {
    int fragments = CyclicSet.fragmentCount(set.dataBytes());
    if (set.header().fragmentCount() > fragments) {
      ledger.harm(
          Assumption.ACK_FRAGMENT,
          last,
          "This turn has more fragments than its data needs." + UNREADABLE);
      return;
    }
    List<AckLayout> layouts = set.fittingLayouts();
    if (layouts.isEmpty()) {
      ledger.harm(
          Assumption.ACK_ENTRIES,
          last,
          "Its " + set.extraBytes() + " bytes beside the data fit no known layout." + UNREADABLE);
      return;
    }
    List<AckLayout> proven =
        layouts.stream()
            .filter(
                layout ->
                    set.acks(layout).stream().anyMatch(ack -> answered(ack, last).isPresent()))
            .toList();
    if (proven.isEmpty()) {
      unmatched(layouts.get(0), last);
      return;
    }
    AckLayout layout = proven.contains(AckLayout.ASSUMED) ? AckLayout.ASSUMED : proven.get(0);
    String other =
        "The layout is: "
            + layout
            + ". The gateway learns that with ack-layout = auto; never set it to assumed.";
    // In a turn with no cyclic data, the block's place before or after the data cannot be told.
    if (set.dataBytes() > 0) {
      ledger.judge(
          Assumption.ACK_PLACE,
          last,
          layout.flag() == AckLayout.ASSUMED.flag()
              && layout.beforeData()
              && layout.countedInTotal(),
          other);
    }
    ledger.judge(Assumption.ACK_ENTRIES, last, layout.order() == AckLayout.ASSUMED.order(), other);
    if (last.frame().sizeBytes() > Frame.HEADER_BYTES + CyclicSet.FRAGMENT_BYTES) {
      ledger.confirm(Assumption.ACK_FRAGMENT, last);
    }
    set.acks(layout)
        .forEach(ack -> answered(ack, last).ifPresent(sent -> acknowledged(sent, ack, last)));
  }

  /**
   * Judges an ACK block that matches no message heard. That proves nothing, since the message may
   * have been missed, unless an entry fits a recent message but has another V_SEQ.
   */
  private void unmatched(AckLayout layout, Heard last) {
    for (Ack ack : set.acks(layout)) {
      latest(ack.node(), last.sender(), frame -> true)
          .filter(
              sent ->
                  sent.ack == null
                      && sent.frame.code() == ack.code()
                      && sent.frame.sequenceVersion() != ack.sequenceVersion())
          .filter(sent -> members.get(ack.node()) && last.millisSince(sent.heard) < RECENT_MILLIS)
          .ifPresent(
              sent ->
                  ledger.harm(
                      Assumption.ACK_ENTRIES,
                      last,
                      "Its entry does not repeat the V_SEQ of frame "
                          + sent.heard.number()
                          + "."
                          + UNREADABLE));
    }
  }

  private void acknowledged(Sent sent, Ack ack, Heard last) {
    sent.ack = last;
    sent.status = ack.status();
    if (!sent.fromMember) {
      ledger.judge(
          Assumption.NOT_INITIALISED,
          last,
          ack.status() == Ack.NOT_INITIALISED,
          "It got the status \""
              + ack.statusText()
              + "\". The gateway only makes such a node try again.");
    }
    // A response goes out ahead of the cyclic frames of its turn, and so of the request's ACK.
    int code = sent.frame.code();
    if (TransactionCode.isRequest(code)) {
      latest(last.sender(), ack.node(), frame -> frame.code() == TransactionCode.responseTo(code))
          .filter(response -> response.heard.number() > sent.heard.number())
          .ifPresent(
              response ->
                  ledger.judge(
                      Assumption.RESPONSE_ACKNOWLEDGES,
                      last,
                      ack.status() == Ack.ACCEPTED,
                      "The request was both answered and refused. The gateway goes by the answer."));
    }
  }

  private void repeated(Sent earlier, Heard again) {
    if (earlier.frame.code() != again.frame().code()
        || !Arrays.equals(earlier.frame.payload(), again.frame().payload())) {
      ledger.contradict(
          Assumption.SEQUENCE_REPEAT,
          again,
          "It has the SEQ of frame "
              + earlier.heard.number()
              + " and other content. The gateway would not act on such a message from this node.");
    } else if (earlier.ack != null && earlier.status != Ack.ACCEPTED) {
      ledger.judge(
          Assumption.RETRY_AFTER_REFUSAL,
          again,
          again.millisSince(earlier.heard) >= RETRY_MILLIS - TOLERANCE_MILLIS,
          "This node tries again sooner. The gateway's own retries are only slower.");
    }
  }

  private void counted(Heard heard) {
    Frame frame = heard.frame();
    latest(frame.sender(), frame.destination(), earlier -> true)
        .filter(earlier -> earlier.frame.sequence() + 1 == frame.sequence())
        .ifPresent(earlier -> ledger.confirm(Assumption.SEQUENCE_REPEAT, heard));
  }

  private Optional<Sent> answered(Ack ack, Heard last) {
    return latest(ack.node(), last.sender(), frame -> Ack.of(frame, ack.status()).equals(ack));
  }

  private Optional<Sent> latest(int from, int to, Predicate<Frame> wanted) {
    return newestFirst.stream()
        .filter(
            sent ->
                sent.frame.sender() == from
                    && sent.frame.destination() == to
                    && wanted.test(sent.frame))
        .findFirst();
  }
}
