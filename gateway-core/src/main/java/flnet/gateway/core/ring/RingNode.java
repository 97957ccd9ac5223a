package flnet.gateway.core.ring;

import flnet.gateway.core.EventSink;
import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.Internal;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.memory.CommonMemory;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.MemoryExport;
import flnet.gateway.core.memory.MemoryReader;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.memory.TurnJournal;
import flnet.gateway.core.message.Device;
import flnet.gateway.core.message.Exchange;
import flnet.gateway.core.message.MessageLayer;
import flnet.gateway.core.slave.SlaveMap;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.table.RingStatus;
import flnet.gateway.core.table.TokenResponse;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.ParameterChange;
import flnet.gateway.core.wire.Port;
import flnet.gateway.core.wire.TransactionCode;
import flnet.gateway.core.wire.UpperLayerStatus;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * An FL-net node as a state machine, with no socket, thread or clock of its own. One thread calls
 * {@link #receive} for each datagram, and {@link #advance} after the cyclic port's and at {@link
 * #deadlineNanos}. Futures complete on that thread. Any thread may take a {@link #snapshot}.
 *
 * <p>The deadline is never far off, so a pause of the process shows as a late call, and what is
 * read then is taken to be as old as the pause. Only a token for this node is judged by the
 * kernel's receive time, where there is one. Frames are sent only from {@code advance}, so a token
 * is never answered after a pause while a later one waits in the socket.
 */
@Internal
public final class RingNode {
  private static final long MILLI = NodeClock.NANOS_PER_MILLI;
  private static final long CHORES_NANOS = 50 * MILLI;

  /** A cyclic write expires after its usual 5 s and this many rounds more. */
  private static final int WRITE_ROUNDS = 12;

  /** How late a timer may fire without that being taken for a pause. */
  private static final long TIMER_SLACK_NANOS = 2 * MILLI;

  private final NodeClock clock;
  private final EventSink events;
  private final Frame frame = new Frame();
  private final Counters counters = new Counters();
  private final RefreshCycle cycle = new RefreshCycle();
  private final TurnTimes times;
  private final TokenArrival token;
  private final CommonMemory memory;
  private final MemoryReader reader;
  private final OwnNode own;
  private final MessageHost host;
  private final MessageLayer messages;
  private final Members members;
  private final TokenWatch tokens;
  private final CyclicReceiver cyclic;
  private final Survey survey;
  private final Participation participation;
  private final Screening screening;
  private final TurnBudget budget;
  private final TwinProbe probe;
  private final RemoteIoHost remoteIo;
  private final boolean monitor;
  private final long heartbeatNanos;
  private long drainedNanos;
  private long choresAtNanos;
  private long secondAtNanos;
  private boolean heardInRing;
  private boolean resetAsked;

  /**
   * Whether this is a flexible slave that has been started, and stays offline until it is
   * solicited.
   */
  private boolean dormant;

  /**
   * Makes a node that is offline.
   *
   * @param device what other nodes' block reads and writes reach; null for common memory. With a
   *     {@link SlaveDevice}, the node is that slave.
   * @param sequenceVersion the first V_SEQ, which must differ from one start to the next
   */
  public RingNode(
      NodeSettings settings,
      @Nullable Device device,
      int sequenceVersion,
      NodeClock clock,
      FrameSink wire,
      EventSink events) {
    this.clock = clock;
    this.events = events;
    monitor = settings.monitor();
    long watchdogNanos = settings.tokenWatchdogMillis() * MILLI;
    heartbeatNanos = Math.max(MILLI, Math.min(watchdogNanos / 4, CHORES_NANOS));
    times = new TurnTimes(settings.tokenWatchdogMillis());
    SlaveMap slaves = SlaveMap.of(settings.slaves());
    memory = new CommonMemory(clock, slaves);
    reader = new MemoryReader(memory, counters, this::ringStatus);
    MemoryReader ownReader = new MemoryReader(memory, counters, this::ringStatus);
    Sender sender = new Sender(settings, wire, counters);
    own = new OwnNode(settings, sequenceVersion, memory, slaves, sender.frames);
    probe = new TwinProbe(own);
    host = new MessageHost(own, sender, cycle, counters, times, ownReader, probe);
    messages =
        new MessageLayer(
            own.node,
            settings.ackLayout(),
            settings.ringServices(),
            host,
            device == null ? new CommonMemoryDevice(ownReader::snapshot, own::takeBlock) : device,
            counters,
            events);
    members = new Members(own, memory, messages, counters, events);
    tokens = new TokenWatch(own.node, members, counters);
    cyclic = new CyclicReceiver(members, messages, counters, watchdogNanos);
    survey = new Survey(own.node, members, messages, clock);
    token = new TokenArrival(clock);
    RejoinDelay delay = new RejoinDelay(own, events);
    budget = new TurnBudget(own, members);
    Joining joining = new Joining(own, members, tokens, delay, budget, sender, counters, events);
    Turn turn =
        new Turn(own, members, messages, cycle, sender, counters, times, token, budget, clock);
    participation =
        new Participation(
            own, members, tokens, joining, delay, turn, budget, probe, cycle, messages, counters,
            events);
    screening = new Screening(own, participation, counters, events);
    remoteIo = new RemoteIoHost(own, members, participation, sender, memory, clock, events);
    own.deviceLevel = remoteIo.roleFor(device);
  }

  /** Goes online, and begins to listen for a ring. */
  public void start() {
    drainedNanos = clock.nanos();
    secondAtNanos = drainedNanos;
    if (monitor) {
      own.setState(NodeState.LISTENING);
    } else if (own.deviceLevel.awaitsSolicitation()) {
      dormant = true;
    } else {
      participation.start(drainedNanos);
    }
  }

  /**
   * Goes offline until the next {@link #start}. The reason follows "Left the ring:" in the event.
   */
  public void stop(String why) {
    dormant = false;
    participation.stop(why, clock.nanos());
  }

  /** Whether a turn of this node is under way. */
  public boolean holdsToken() {
    return participation.holdsToken();
  }

  /** As {@link #receive(Port, ByteBuffer, ReceiveTime)}, from a socket with no receive times. */
  public boolean receive(Port port, ByteBuffer datagram) {
    return receive(port, datagram, ReceiveTime.NONE);
  }

  /**
   * Takes a datagram from another address, from the buffer's position to its limit.
   *
   * @param received is asked only about a token for this node
   * @return whether this node now holds a token that is too fresh to have been reissued, so that
   *     {@link #advance} need not wait for the socket to be emptied
   */
  public boolean receive(Port port, ByteBuffer datagram, ReceiveTime received) {
    if (own.state() == NodeState.OFFLINE) {
      if (dormant
          && isWellFormed(port, frame.wrap(datagram))
          && frame.code() == TransactionCode.SOLICITATION) {
        drainedNanos = clock.nanos();
        remoteIo.receive(frame, drainedNanos);
      }
      return false;
    }
    counters.increment(LogCounter.RECEIVES);
    if (!isWellFormed(port, frame.wrap(datagram))) {
      counters.increment(LogCounter.RECEIVE_ERRORS);
      return false;
    }
    long now = clock.nanos();
    if (!monitor && !screening.admits(frame, now)) {
      return false;
    }
    if (port == Port.CYCLIC) {
      boolean paused = now - drainedNanos > heartbeatNanos + TIMER_SLACK_NANOS;
      receiveCyclic(paused ? drainedNanos : now, received, now);
      return !paused && holdsToken();
    }
    if (port == Port.MESSAGE) {
      cycle.messageSeen();
      messages.receive(frame, now);
    } else if (frame.code() == TransactionCode.SOLICITATION) {
      counters.add(LogCounter.RECEIVE_ERRORS, remoteIo.receive(frame, now) ? 0 : 1);
    } else if (frame.code() == TransactionCode.PARTICIPATION_REQUEST) {
      members.requested(frame);
      if (!monitor) {
        participation.checkFit(now);
      }
    } else if (!monitor) {
      participation.trigger(now);
    }
    return false;
  }

  /**
   * Does what is due: sends this node's frames, reissues a lost token, and ends what has waited too
   * long.
   *
   * @param drainedNanos a time before which every datagram that reached the cyclic port has been
   *     passed to {@code receive}
   */
  public void advance(long drainedNanos) {
    this.drainedNanos = Math.max(this.drainedNanos, drainedNanos);
    if (own.state() == NodeState.OFFLINE) {
      return;
    }
    long now = clock.nanos();
    if (!monitor) {
      participation.advance(this.drainedNanos, now);
    }
    if (now >= own.deviceLevel.dueNanos()) {
      own.deviceLevel.advance(now);
    }
    if (now >= choresAtNanos) {
      doChores(now);
    }
  }

  /** Returns when {@link #advance} is next due. Any other call may bring that time forward. */
  public long deadlineNanos() {
    if (own.state() == NodeState.OFFLINE) {
      return NodeClock.NEVER;
    }
    long heartbeat = Math.min(drainedNanos + heartbeatNanos, own.deviceLevel.dueNanos());
    return monitor ? heartbeat : Math.min(heartbeat, participation.deadlineNanos(drainedNanos));
  }

  /**
   * Sends new values of this node's words in one turn. The future completes when the ring has heard
   * them, or fails with a {@link FlnetException}.
   */
  public CompletableFuture<Void> write(List<CyclicWrite> writes) {
    FlnetException refusal = refusal();
    if (refusal == null && !writes.stream().allMatch(own::owns)) {
      refusal =
          new FlnetException(
              Reason.NOT_OWN_AREA,
              own.has(OwnNode.Flag.ADDRESS_OVERLAP)
                  ? "This node gave up its areas, because they overlap another node's"
                  : "The words are outside this node's areas");
    }
    refusal = refusal == null ? own.deviceLevel.refusal(writes) : refusal;
    return refusal == null
        ? own.outputs.write(writes, clock.nanos())
        : CompletableFuture.failedFuture(refusal);
  }

  /**
   * Sets words at once, in or out of the ring. Only those in this node's areas are ever sent. A
   * preset can only switch a slave's outputs off, and leaves its status words alone.
   */
  public void preset(List<CyclicWrite> writes) {
    own.preset(own.deviceLevel.permitted(writes));
  }

  /** Presets words, and fails the writes to their bits that have not gone out. */
  public void revert(List<CyclicWrite> writes) {
    own.outputs.withdraw(writes);
    preset(writes);
  }

  /** Starts or stops a slave that this node drives, as {@link DeviceLevel#command} describes. */
  public CompletableFuture<Void> commandSlave(int node, boolean run) {
    return own.deviceLevel.command(node, run, clock.nanos());
  }

  /**
   * Carries out a change that a tool has asked the command server for, and returns the response.
   * The node leaves the ring for a reset or for new areas a little later, between two turns.
   */
  public Message serve(Message request) {
    if (request.code() == TransactionCode.RESET) {
      resetAsked = true;
      return request.response(Message.SUCCESS);
    }
    return messages.serve(request);
  }

  /** Sets the ULS that this node announces; at first it is RUN. */
  public void setStatus(UpperLayerStatus status) {
    own.setStatus(status);
  }

  /** Records whether the thread that drives this node has a real-time priority. */
  public void setRealTime(boolean realTime) {
    own.set(OwnNode.Flag.REAL_TIME, realTime);
  }

  /** Sets how long frames take to leave. Until then, the speed in the settings is used. */
  public void setLink(LinkTiming link) {
    budget.setLink(link);
  }

  /**
   * Says that the system has dropped this many packets for their source address. Linux does that to
   * the frames of a device that has this machine's address, so the node may test for one.
   */
  public void packetsRejected(int count) {
    // Before a ring runs, a twin sends only one participation request, so one packet is enough.
    probe.noteSigns(own.inRing() ? count : TwinProbe.SIGNS_TO_TEST, clock.nanos());
  }

  /** Tells the other nodes whether the program behind this node has stopped responding. */
  public void setUpperLayerError(boolean error) {
    own.set(OwnNode.Flag.UPPER_LAYER_ERROR, error);
  }

  /** How long this node's turns have taken. Any thread may ask. */
  public TokenResponse tokenResponse() {
    return times.read(clock.nanos());
  }

  /** Sends a request to a node, as {@link Exchange#send} describes. */
  public CompletableFuture<Message> send(int node, Message request, boolean urgent) {
    FlnetException refusal = refusal();
    return refusal == null
        ? messages.send(node, request, urgent, clock.nanos())
        : CompletableFuture.failedFuture(refusal);
  }

  public Snapshot snapshot() {
    return reader.snapshot();
  }

  /** Makes a source of updates for a copy of this node's tables in another process. */
  public MemoryExport newExport() {
    return new MemoryExport(memory, counters, this::ringStatus);
  }

  /** Returns {@link CommonMemory#journal}. The thread that drives this node must not call it. */
  public TurnJournal journal() {
    return memory.journal();
  }

  /** Starts or stops the recording of turns, as {@link CommonMemory#recordTurns} describes. */
  public void recordTurns(boolean on) {
    memory.recordTurns(on);
  }

  /**
   * Returns a number that goes up when a snapshot would show other words, rows or flags. Any thread
   * may ask.
   */
  public long version() {
    return memory.version();
  }

  private static boolean isWellFormed(Port port, Frame frame) {
    if (!frame.hasHeader() || !port.carries(frame.code()) || !isNode(frame.sender())) {
      return false;
    }
    return switch (port) {
      case CYCLIC ->
          frame.code() == TransactionCode.CYCLIC
              || (isNode(frame.destination()) && frame.destination() != frame.sender());
      case MESSAGE -> frame.destination() != 0;
      case JOIN -> true;
    };
  }

  private static boolean isNode(int number) {
    return number != 0 && number != Frame.EVERYONE;
  }

  private void receiveCyclic(long arrival, ReceiveTime received, long now) {
    if (memory.isSilent(arrival)) {
      members.makeAllStale();
    }
    memory.heard(arrival);
    if (!monitor) {
      participation.turnHeard(frame, now);
    }
    // In token mode 0 the last data frame is itself the token.
    if (frame.code() == TransactionCode.CYCLIC || frame.tokenMode() == 0) {
      cyclic.add(frame, arrival);
    }
    if (frame.code() == TransactionCode.TOKEN) {
      receiveToken(frame.sender(), frame.destination(), arrival, received, now);
    }
  }

  private void receiveToken(int from, int to, long arrival, ReceiveTime received, long now) {
    if (!cyclic.hasFragmentsOf(from) && tokens.isRepeat(from, to, now)) {
      return;
    }
    if (monitor && own.state() != NodeState.MONITORING) {
      own.setState(NodeState.MONITORING);
      events.offer(new NetworkEvent.Joined("Hearing the ring"));
    }
    cyclic.finish(members.heard(frame, now), frame, arrival, now);
    cycle.tokenSeen();
    int rival = tokens.passed(from, to, now);
    if (!monitor) {
      if (to == own.node) {
        token.take(
            received, arrival, drainedNanos, arrival < now || members.frameIntervalMicros() > 0);
      }
      participation.token(from, to, rival, now);
      participation.checkMembership(now);
      participation.checkFit(now);
    } else if (to < from) {
      cycle.roundBegan(now);
    }
  }

  private void doChores(long now) {
    choresAtNanos = now + CHORES_NANOS;
    long seconds = (now - secondAtNanos) / (1000 * MILLI);
    counters.add(LogCounter.SERVICE_SECONDS, (int) seconds);
    secondAtNanos += seconds * 1000 * MILLI;
    members.age(now);
    boolean silent = memory.isSilent(drainedNanos);
    if (heardInRing && own.inRing() && silent) {
      events.offer(Faults.silence());
    }
    heardInRing = own.inRing() && !silent;
    if (own.state() == NodeState.MONITORING && silent) {
      members.dropAll(now);
      participation.withdraw(NodeState.LISTENING, "", now);
      events.offer(new NetworkEvent.Left("No longer hearing the ring; check the cable"));
    } else if (own.inRing()) {
      if (silent) {
        own.outputs.failAll(Reason.NOT_IN_RING, "This node does not hear the ring");
      }
      // The slower kind of Confirmation takes eight rounds, which on a large ring is many seconds.
      own.outputs.expire(now - WRITE_ROUNDS * cycle.lastNanos());
      own.deviceLevel.expire(now - WRITE_ROUNDS * cycle.lastNanos());
      checkRoomForMessages();
      messages.expire(now);
      survey.advance(now);
    }
    ParameterChange change = holdsToken() ? null : host.takeNewAreas();
    if (change != null) {
      participation.changeAreas(change, now);
    }
    if (resetAsked && !holdsToken()) {
      resetAsked = false;
      participation.reset(now);
    }
    remoteIo.publish(now);
  }

  private void checkRoomForMessages() {
    boolean none = !budget.fits(true);
    if (none != own.has(OwnNode.Flag.NO_ROOM_FOR_MESSAGES)) {
      own.set(OwnNode.Flag.NO_ROOM_FOR_MESSAGES, none);
      String why = none ? budget.explain(true) : null;
      messages.holdBack(why);
      if (why != null) {
        events.offer(Faults.noRoomForMessages(budget.spareNanos(false), why));
      }
    }
  }

  private @Nullable FlnetException refusal() {
    if (monitor) {
      return new FlnetException(Reason.MONITOR_MODE, "In monitor mode this node sends nothing");
    }
    if (!own.inRing()) {
      return new FlnetException(Reason.NOT_IN_RING, "This node is not in the ring");
    }
    return memory.isSilent(clock.nanos())
        ? new FlnetException(Reason.NOT_IN_RING, "This node does not hear the ring")
        : null;
  }

  private RingStatus ringStatus() {
    int nodeCount = members.participants() + (own.inRing() ? 1 : 0);
    return cycle.status(nodeCount, tokens.holder(), members.frameIntervalMicros());
  }
}
