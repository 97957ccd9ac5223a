package flnet.gateway.core.message;

import flnet.gateway.core.EventSink;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.wire.Ack;
import flnet.gateway.core.wire.AckBlock;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.TransactionCode;
import flnet.gateway.core.wire.VendorKey;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Takes other nodes' messages, each once, and collects the ACKs that we owe for them. */
final class Receiver {
  /**
   * The most ACKs that are kept for one node. While ACKs are held back, that node's request and its
   * response to ours may both wait for one.
   */
  private static final int MAX_OWED_TO_ONE = 2;

  private final Server server;
  private final Counters counters;
  private final EventSink events;
  private final IntFunction<Channel> channels;

  /**
   * The messages taken from each sender, by its number. Its broadcasts have their own SEQ, and are
   * at 256 + its number.
   */
  private final @Nullable ReceivedSequences[] received = new ReceivedSequences[512];

  private final List<Ack> owed = new ArrayList<>();

  Receiver(Server server, Counters counters, EventSink events, IntFunction<Channel> channels) {
    this.server = server;
    this.counters = counters;
    this.events = events;
    this.channels = channels;
  }

  /**
   * Takes a message for this node or for everyone.
   *
   * @param expectedVersion the V_SEQ of the sender's tokens, or 0 if they carry none
   */
  void receive(Frame frame, boolean fromMember, int expectedVersion, long nowNanos) {
    boolean broadcast = frame.destination() == Frame.EVERYONE;
    counters.increment(broadcast ? LogCounter.BROADCASTS_RECEIVED : LogCounter.MESSAGES_RECEIVED);
    int status;
    if (!fromMember) {
      status = Ack.NOT_INITIALISED;
    } else if (expectedVersion != 0 && frame.sequenceVersion() != expectedVersion) {
      counters.increment(LogCounter.MESSAGE_VERSION_ERRORS);
      status = Ack.VERSION_MISMATCH;
    } else {
      status = takeOnce(frame, broadcast, nowNanos);
    }
    if (status != Ack.ACCEPTED) {
      counters.increment(LogCounter.MESSAGE_RECEIVE_ERRORS);
    }
    if (!broadcast) {
      owe(Ack.of(frame, status));
    }
  }

  boolean owesAcks() {
    return !owed.isEmpty();
  }

  /** Removes and returns as many of the owed ACKs as one block holds, the oldest first. */
  List<Ack> takeAcks() {
    List<Ack> acks = owed.stream().limit(AckBlock.MAX_ENTRIES).toList();
    owed.subList(0, acks.size()).clear();
    return acks;
  }

  /** Drops the ACKs owed to a node, because it has restarted or either node has left the ring. */
  void interrupted(int node, long nowNanos) {
    owed.removeIf(ack -> ack.node() == node);
    ReceivedSequences sequences = received[node];
    if (sequences != null) {
      sequences.interrupted(nowNanos);
    }
  }

  private void owe(Ack ack) {
    owed.removeIf(ack::answersSameMessage);
    List<Ack> earlier = owed.stream().filter(other -> other.node() == ack.node()).toList();
    if (earlier.size() == MAX_OWED_TO_ONE) {
      owed.remove(earlier.get(0));
    }
    owed.add(ack);
  }

  private int takeOnce(Frame frame, boolean broadcast, long nowNanos) {
    int index = frame.sender() + (broadcast ? 256 : 0);
    ReceivedSequences sequences = received[index];
    if (sequences == null) {
      sequences = new ReceivedSequences();
      received[index] = sequences;
    }
    if (sequences.contains(frame, nowNanos)) {
      counters.increment(LogCounter.MESSAGE_DUPLICATES);
      return Ack.ACCEPTED;
    }
    Message message = frame.message().orElse(null);
    if (message == null || (broadcast && !TransactionCode.mayBeBroadcast(message.code()))) {
      return Ack.FORMAT_ERROR;
    }
    if (!take(frame.sender(), message, broadcast, nowNanos)) {
      return Ack.BUFFER_FULL;
    }
    sequences.add(frame, nowNanos);
    return Ack.ACCEPTED;
  }

  /**
   * Acts on a message. Returns false, with nothing done, if there is no room for the event or the
   * response that it leads to.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes both outcomes.
  private boolean take(int sender, Message message, boolean broadcast, long nowNanos) {
    int code = message.code();
    if (TransactionCode.isTransparent(code)) {
      return events.offer(
          new NetworkEvent.MessageReceived(sender, code, broadcast, null, message.payload()));
    }
    Channel channel = channels.apply(sender);
    if (TransactionCode.isResponse(code)) {
      channel.answer(message);
      return true;
    }
    if ((!broadcast && !channel.hasRoomForResponse())
        || (code == TransactionCode.VENDOR && !reportVendor(sender, message, broadcast))) {
      return false;
    }
    Server.Answer answer = server.answer(message);
    if (!broadcast) {
      channel
          .respond(answer.response(), nowNanos)
          .whenComplete((delivered, failure) -> answer.afterwards().run());
    }
    return true;
  }

  private boolean reportVendor(int sender, Message message, boolean broadcast) {
    byte[] payload = message.payload();
    return events.offer(
        new NetworkEvent.MessageReceived(
            sender, message.code(), broadcast, VendorKey.read(payload), VendorKey.after(payload)));
  }
}
