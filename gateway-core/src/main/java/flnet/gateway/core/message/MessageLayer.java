package flnet.gateway.core.message;

import flnet.gateway.core.EventSink;
import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.Internal;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.table.MessagingState;
import flnet.gateway.core.wire.Ack;
import flnet.gateway.core.wire.AckBlock;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.CyclicSet;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.Message;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A node's message transmission: a channel to each other node, the ACKs both ways, and the server.
 * The ring thread calls every method, and completes every future.
 */
@Internal
public final class MessageLayer {
  private static final byte[] NO_ACKS = {};

  /** After this many urgent messages in a row, polls and responses get one turn. */
  private static final int MAX_URGENT_IN_A_ROW = 8;

  private final int self;
  private final Host host;
  private final Counters counters;
  private final AckLayoutCheck check;
  private final Server server;
  private final Receiver receiver;
  private final @Nullable Channel[] channels = new Channel[Frame.EVERYONE + 1];

  /** The channels that may have something to do. */
  private final BitSet busy = new BitSet(channels.length);

  private final BitSet members = new BitSet(channels.length);
  private final int[] versions = new int[channels.length];
  private boolean inRing;
  private int ownVersion;
  private int lastServed;
  private int lastServedUrgently;
  private int urgentInARow;

  /** The broadcast of the last turn, until it is known whether the ring heard that turn. */
  private @Nullable Outgoing broadcast;

  private boolean broadcastAllowed = true;
  private @Nullable String heldBackBecause;

  /**
   * Makes the layer of node {@code self}. If {@code layout} is null, it is learned from the ring.
   */
  public MessageLayer(
      int self,
      @Nullable AckLayout layout,
      Set<OptionalService> services,
      Host host,
      Device device,
      Counters counters,
      EventSink events) {
    this.self = self;
    this.host = host;
    this.counters = counters;
    check = new AckLayoutCheck(layout, events, host::messagingChanged);
    server = new Server(host, device, services);
    receiver = new Receiver(server, counters, events, this::channel);
  }

  public MessagingState state() {
    return check.state();
  }

  public AckLayout ackLayout() {
    return check.layout();
  }

  public void joined(int sequenceVersion) {
    inRing = true;
    ownVersion = sequenceVersion;
  }

  public void left(long nowNanos) {
    inRing = false;
    check.forget();
    endBroadcast(false);
    for (int node = 1; node < channels.length; node++) {
      interrupt(node, Reason.NOT_IN_RING, "This node left the ring", nowNanos);
      Channel channel = channels[node];
      if (channel != null) {
        channel.restartSequence();
      }
    }
  }

  /**
   * Notes a node's token. A V_SEQ other than its last means that the node has restarted, which
   * fails the messages that wait for it.
   */
  public void memberHeard(int node, int sequenceVersion, long nowNanos) {
    if (members.get(node) && versions[node] != sequenceVersion) {
      interrupt(node, Reason.NODE_ABSENT, "Node " + node + " restarted", nowNanos);
    }
    members.set(node);
    versions[node] = sequenceVersion;
  }

  public void memberLeft(int node, long nowNanos) {
    members.clear(node);
    interrupt(node, Reason.NODE_ABSENT, "Node " + node + " left the ring", nowNanos);
  }

  /** Queues a request for a node, as {@link Exchange#send} describes. */
  public CompletableFuture<Message> send(int node, Message request, boolean urgent, long nowNanos) {
    if (!inRing) {
      return failed(Reason.NOT_IN_RING, "This node is not in the ring");
    }
    if (state() == MessagingState.OFF) {
      return failed(Reason.MESSAGES_OFF, "Messages are off: the ring's ACK layout is unknown");
    }
    if (heldBackBecause != null) {
      return failed(Reason.MESSAGES_OFF, "Messages are off, because " + heldBackBecause);
    }
    if (node == self) {
      return failed(Reason.NODE_ABSENT, "Node " + node + " is this node; messages go to others");
    }
    if (node != Frame.EVERYONE && !members.get(node)) {
      return failed(Reason.NODE_ABSENT, "Node " + node + " is not in the ring");
    }
    return channel(node).request(request, urgent, nowNanos);
  }

  /** Answers a request that has not come over the ring, and so needs no ACK. */
  public Message serve(Message request) {
    Server.Answer answer = server.answer(request);
    answer.afterwards().run();
    return answer.response();
  }

  /** Takes any frame from the message port. */
  public void receive(Frame frame, long nowNanos) {
    int destination = frame.destination();
    if (destination != self && destination != Frame.EVERYONE) {
      check.overheard(frame);
    } else if (inRing && (destination == Frame.EVERYONE || state() != MessagingState.OFF)) {
      receiver.receive(frame, members.get(frame.sender()), versions[frame.sender()], nowNanos);
    }
  }

  /**
   * Takes any ACKs out of a whole set, and acts on those for this node. Returns false if they
   * cannot be told from the cyclic data, which must then not be used.
   */
  public boolean takeAcks(CyclicSet set, long nowNanos) {
    if (set.extraBytes() == 0) {
      check.sawPlain(set.header());
      return true;
    }
    List<Ack> acks = check.read(set);
    if (acks.isEmpty()) {
      return false;
    }
    set.removeAcks(check.layout());
    for (Ack ack : acks) {
      if (inRing && ack.node() == self) {
        acknowledge(set.header().sender(), ack, nowNanos);
      }
    }
    return true;
  }

  /** Notes that this node has the token, which counts as a round for retries and deadlines. */
  public void roundBegan(long nowNanos) {
    for (int node = busy.nextSetBit(0); node >= 0; node = busy.nextSetBit(node + 1)) {
      channel(node).roundBegan(nowNanos);
    }
  }

  /**
   * Sends at most one message, and returns whether it did. The channels that have an urgent request
   * are served first, in rotation; if none has one to send, all channels are.
   */
  public boolean sendOne(long nowNanos) {
    if (busy.isEmpty() || state() == MessagingState.OFF) {
      return false;
    }
    int served =
        urgentInARow < MAX_URGENT_IN_A_ROW ? serveAfter(lastServedUrgently, true, nowNanos) : 0;
    if (served != 0) {
      lastServedUrgently = served;
      urgentInARow++;
      return true;
    }
    served = serveAfter(lastServed, false, nowNanos);
    urgentInARow = served == 0 ? urgentInARow : 0;
    lastServed = served == 0 ? lastServed : served;
    return served != 0;
  }

  /**
   * Refuses new requests until it is called with null. The reason completes the sentence "Messages
   * are off, because".
   */
  public void holdBack(@Nullable String why) {
    heldBackBecause = why;
  }

  /**
   * Sets whether this turn may carry a broadcast. Broadcasts wait for a turn of which the next node
   * can show that it was heard.
   */
  public void allowBroadcast(boolean allowed) {
    broadcastAllowed = allowed;
  }

  /** Answers the last turn's broadcast, if it had one. No node acknowledges a broadcast. */
  public void endBroadcast(boolean heard) {
    Outgoing sent = broadcast;
    broadcast = null;
    if (sent != null && heard) {
      sent.result.complete(sent.message);
    } else if (sent != null) {
      sent.fail(Reason.NO_ANSWER, "Nothing showed that the ring heard the broadcast");
    }
  }

  /**
   * Returns this turn's ACK block, which may be empty. Until the layout is confirmed, no block goes
   * beside cyclic data, where a PLC could take it for process data.
   */
  public byte[] ackBlock(boolean besideData) {
    boolean safe =
        state() == MessagingState.ON || (state() == MessagingState.CHECKING && !besideData);
    return safe && receiver.owesAcks()
        ? AckBlock.encode(receiver.takeAcks(), check.layout().order())
        : NO_ACKS;
  }

  /** Fails the messages that have run out of time, in every channel. */
  public void expire(long nowNanos) {
    int urgentChannels = 0;
    for (int node = busy.nextSetBit(0); node >= 0; node = busy.nextSetBit(node + 1)) {
      urgentChannels += channel(node).isUrgent() ? 1 : 0;
    }
    int busyChannels = busy.cardinality();
    for (int node = busy.nextSetBit(0); node >= 0; node = busy.nextSetBit(node + 1)) {
      Channel channel = channel(node);
      if (state() == MessagingState.OFF) {
        channel.failAll(Reason.MESSAGES_OFF, "The ring's ACK layout is unknown", nowNanos);
      }
      channel.expire(nowNanos, members.cardinality(), urgentChannels, busyChannels);
      busy.set(node, !channel.isIdle());
    }
  }

  /**
   * Sends a message to the first node after {@code last} for which one is ready, and returns that
   * node's number, or 0 if there is none.
   */
  private int serveAfter(int last, boolean onlyUrgent, long nowNanos) {
    int node = last;
    for (int i = busy.cardinality(); i > 0; i--) {
      int after = busy.nextSetBit(node + 1);
      node = after >= 0 ? after : busy.nextSetBit(0);
      boolean waits =
          (onlyUrgent && !channel(node).isUrgent())
              || (node == Frame.EVERYONE && !broadcastAllowed);
      Outgoing next =
          waits ? null : channel(node).next(urgentInARow == MAX_URGENT_IN_A_ROW, nowNanos);
      if (next != null) {
        transmit(node, next);
        return node;
      }
    }
    return 0;
  }

  private void transmit(int node, Outgoing next) {
    boolean sent = host.transmit(node, next.sequence, next.message);
    if (node != Frame.EVERYONE) {
      counters.increment(LogCounter.MESSAGES_SENT);
      check.sent(node, new Ack(next.message.code(), Ack.ACCEPTED, self, ownVersion, next.sequence));
    } else if (sent) {
      counters.increment(LogCounter.BROADCASTS_SENT);
      broadcast = next;
    } else {
      next.fail(Reason.NO_ANSWER, "The socket refused the broadcast");
    }
  }

  private void acknowledge(int from, Ack ack, long nowNanos) {
    if (ack.sequenceVersion() != ownVersion || ack.status() == Ack.VERSION_MISMATCH) {
      host.mistakenForAnother(nowNanos);
    }
    LogCounter error =
        ack.sequenceVersion() == ownVersion
            ? channel(from).acknowledge(ack, nowNanos)
            : LogCounter.ACK_VERSION_ERRORS;
    if (error != null) {
      counters.increment(LogCounter.ACK_ERRORS);
      counters.add(error, error == LogCounter.ACK_ERRORS ? 0 : 1);
    }
  }

  private void interrupt(int node, Reason reason, String why, long nowNanos) {
    receiver.interrupted(node, nowNanos);
    Channel channel = channels[node];
    if (channel != null) {
      channel.failAll(reason, why, nowNanos);
    }
  }

  /** Returns the channel to a node, and marks it as busy. */
  private Channel channel(int node) {
    Channel channel = channels[node];
    if (channel == null) {
      channel = new Channel(node, counters);
      channels[node] = channel;
    }
    busy.set(node);
    return channel;
  }

  private static CompletableFuture<Message> failed(Reason reason, String why) {
    return CompletableFuture.failedFuture(new FlnetException(reason, why));
  }
}
