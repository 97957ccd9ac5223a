package flnet.gateway.enip.bench;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.memory.CommonMemory;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.DataState;
import flnet.gateway.core.memory.MemoryReader;
import flnet.gateway.core.memory.Outputs;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.table.Counters;
import flnet.gateway.core.table.MessagingState;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.core.table.RingStatus;
import flnet.gateway.core.wire.LinkStatus;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.UpperLayerStatus;
import flnet.gateway.core.wire.WordRange;
import flnet.gateway.enip.window.Ring;
import flnet.gateway.scanner.Hex;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * A ring of this node and the PLCs 2 and 3, which own words 0-1 and 2-3 of area 2. It keeps its
 * words in the core's own memory and outputs.
 */
public final class SteppedRing implements Ring {
  public static final int OWN_START = 4096;
  private static final WordRange OWN = new WordRange(OWN_START, 256);
  private static final WordRange NONE = new WordRange(0, 0);
  private final NodeClock clock;
  private final CommonMemory memory;
  private final MemoryReader reader;
  private final Outputs outputs = new Outputs();
  private final byte[] lastTurn = new byte[2 * OWN.size()];
  private final Map<Integer, NodeEntry> rows = new HashMap<>();
  private final Map<Integer, byte[]> plcWords = new HashMap<>();
  private Supplier<CompletableFuture<Void>> presetOutcome =
      () -> CompletableFuture.completedFuture(null);
  private boolean inRing;
  private boolean frozen;
  private int rounds;
  private int requests;

  public SteppedRing(NodeClock clock) {
    this.clock = clock;
    memory = new CommonMemory(clock);
    reader =
        new MemoryReader(memory, new Counters(), () -> new RingStatus(3, 1, 0, 0, 0, 0, 0, rounds));
    setState(NodeState.IN_RING, OWN);
    setRow(2, true, new WordRange(0, 2), UpperLayerStatus.RUN);
    setRow(3, true, new WordRange(2, 2), UpperLayerStatus.RUN);
    setWords(2, "01 02 02 02");
    setWords(3, "01 03 02 03");
    round();
  }

  @Override
  public Snapshot snapshot() {
    return reader.snapshot();
  }

  @Override
  public CompletableFuture<Void> preset(List<CyclicWrite> words) {
    requests++;
    return presetOutcome
        .get()
        .thenRun(
            () -> {
              outputs.withdraw(words);
              outputs.preset(words);
            });
  }

  @Override
  public CompletableFuture<Void> write(CyclicWrite words) {
    requests++;
    return inRing
        ? outputs.write(List.of(words), clock.nanos())
        : CompletableFuture.failedFuture(
            new FlnetException(FlnetException.Reason.NOT_IN_RING, "Not in the ring"));
  }

  /** Passes the token round once, unless the node is out of the ring or the ring is frozen. */
  public void round() {
    outputs.expire(clock.nanos());
    if (!inRing || frozen) {
      return;
    }
    rounds++;
    memory.heard(clock.nanos());
    plcWords.keySet().forEach(this::turnOf);
    outputs.beginTurn(NONE, OWN, lastTurn);
    outputs.turnSent();
    outputs.confirm(() -> {});
  }

  /** Lets one PLC send its words. */
  public void turnOf(int node) {
    if (rows.get(node).participating()) {
      memory.setData(rows.get(node), plcWords.get(node), plcWords.get(node).length);
    }
  }

  /** Sets what a PLC sends from its next turn on. */
  public void setWords(int node, String bytes) {
    plcWords.put(node, Hex.bytes(bytes));
  }

  public void setRow(int node, boolean participating, WordRange area2, UpperLayerStatus status) {
    rows.put(node, row(node, participating, area2, status));
    memory.setRow(rows.get(node), participating ? DataState.CURRENT : DataState.STALE);
  }

  public void setRounds(int count) {
    rounds = count;
  }

  /** Makes this node leave the ring. */
  public void leave() {
    setState(NodeState.LISTENING, OWN);
    outputs.failAll(FlnetException.Reason.NOT_IN_RING, "Not in the ring");
  }

  public void join() {
    setState(NodeState.IN_RING, OWN);
  }

  /** Makes this node a member with no words, as after an overlap. */
  public void giveUpAreas() {
    setState(NodeState.IN_RING, NONE);
  }

  /** Stops or resumes the rounds without telling the node, as when its thread hangs. */
  public void freeze(boolean stop) {
    frozen = stop;
  }

  /** Makes each later preset wait for a future, and fail with it. */
  public void answerPresetsWith(CompletableFuture<Void> outcome) {
    presetOutcome = () -> outcome;
  }

  /** Returns how many presets and writes have been asked for. */
  public int requests() {
    return requests;
  }

  /** Returns window 0's output as this node's last turn carried it. */
  public String sent() {
    return sent(2);
  }

  /** Returns this node's first words as its last turn carried them. */
  public String sent(int sizeWords) {
    return Hex.of(Arrays.copyOf(lastTurn, 2 * sizeWords));
  }

  private void setState(NodeState state, WordRange own) {
    inRing = state == NodeState.IN_RING;
    memory.setSelf(
        new OwnStatus(
            row(1, inRing, own, UpperLayerStatus.RUN),
            state,
            inRing,
            false,
            false,
            false,
            false,
            false,
            MessagingState.ON));
  }

  private static NodeEntry row(
      int node, boolean participating, WordRange area2, UpperLayerStatus status) {
    return new NodeEntry(
        node,
        participating,
        NodeIdentity.UNKNOWN,
        NONE,
        area2,
        status,
        new LinkStatus(LinkStatus.DATA_VALID | LinkStatus.AREAS_SET),
        50,
        0,
        1);
  }
}
