package flnet.gateway.core.ring;

import flnet.gateway.core.NodeClock;
import flnet.gateway.core.message.MessageLayer;
import flnet.gateway.core.table.MessagingState;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.NetworkParameters;
import flnet.gateway.core.wire.TransactionCode;

/**
 * Reads other nodes' parameters, which is harmless and which every node must answer. That gives the
 * names of those that joined before this node, and brings the ACKs that show the ring's layout.
 */
final class Survey {
  private static final int MAX_UNDER_WAY = 4;

  /** The wait before a node is asked again doubles from this, up to about seven minutes. */
  private static final long FIRST_WAIT_NANOS = 100 * NodeClock.NANOS_PER_MILLI;

  private static final int MAX_DOUBLINGS = 12;

  private final int self;
  private final Members members;
  private final MessageLayer messages;
  private final NodeClock clock;
  private int underWay;

  Survey(int self, Members members, MessageLayer messages, NodeClock clock) {
    this.self = self;
    this.members = members;
    this.messages = messages;
    this.clock = clock;
  }

  void advance(long nowNanos) {
    if (messages.state() == MessagingState.OFF) {
      return;
    }
    // The search starts after this node's number, so that gateways do not all ask one node first.
    for (int node = members.after(self);
        node != self && underWay < MAX_UNDER_WAY;
        node = members.after(node)) {
      Member member = members.get(node);
      if (nowNanos >= member.surveyAtNanos && isWorthAsking(member)) {
        ask(member, nowNanos);
      }
    }
  }

  private boolean isWorthAsking(Member member) {
    NodeEntry row = member.entry;
    boolean showsLayout = member.surveys == 0 || row.area1().size() + row.area2().size() > 0;
    return row.participating()
        && (!member.named || (messages.state() == MessagingState.CHECKING && showsLayout));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes both outcomes.
  private void ask(Member member, long nowNanos) {
    int node = member.entry.node();
    underWay++;
    member.surveyAtNanos = NodeClock.NEVER;
    messages
        .send(node, Message.request(TransactionCode.PARAMETER_READ), false, nowNanos)
        .whenComplete(
            (response, failure) -> {
              underWay--;
              member.surveyAtNanos =
                  clock.nanos() + (FIRST_WAIT_NANOS << Math.min(member.surveys++, MAX_DOUBLINGS));
              member.named |= failure == null;
              if (failure == null && response.result() == Message.SUCCESS) {
                NetworkParameters.decode(response.payload())
                    .ifPresent(parameters -> members.name(node, parameters.identity()));
              }
            });
  }
}
