package flnet.gateway.core.ring;

import flnet.gateway.core.memory.CommonMemory;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.DataState;
import flnet.gateway.core.memory.Outputs;
import flnet.gateway.core.remoteio.DeviceLevel;
import flnet.gateway.core.remoteio.SlaveWrites;
import flnet.gateway.core.slave.SlaveMap;
import flnet.gateway.core.table.MessagingState;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.table.OwnStatus;
import flnet.gateway.core.wire.FrameWriter;
import flnet.gateway.core.wire.LinkStatus;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.ParameterChange;
import flnet.gateway.core.wire.UpperLayerStatus;
import flnet.gateway.core.wire.WordRange;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * The own-node table and this node's words. Every change is published to readers of common memory,
 * and appears in the frames that this node sends next.
 */
final class OwnNode {
  /** The own-node table's flags. */
  enum Flag {
    WAITING_FOR_PEERS,
    DUPLICATE_NODE_NUMBER,
    ADDRESS_OVERLAP,
    TOKEN_MODE_MISMATCH,
    TOKEN_WATCHDOG_ERROR,
    REAL_TIME,
    UPPER_LAYER_ERROR,
    NO_ROOM_FOR_MESSAGES
  }

  /** This node's number on the ring; 0 in monitor mode, where it has none. */
  final int node;

  final NodeSettings settings;
  final Outputs outputs = new Outputs();
  final SlaveMap slaves;

  /**
   * This node's part in remote I/O. It is set once, when the parts that it needs have been made.
   */
  DeviceLevel deviceLevel = DeviceLevel.NONE;

  private final CommonMemory memory;
  private final FrameWriter frames;
  private final Runnable showWords = this::showWords;
  private final Set<Flag> flags = EnumSet.noneOf(Flag.class);
  private NodeIdentity identity;
  private WordRange area1;
  private WordRange area2;
  private UpperLayerStatus status = UpperLayerStatus.RUN;
  private volatile NodeState state = NodeState.OFFLINE;
  private MessagingState messaging;
  private int sequenceVersion;
  private int rejoinDelayMillis;
  private NodeEntry entry;
  private byte[] shownBytes = {};

  OwnNode(
      NodeSettings settings,
      int sequenceVersion,
      CommonMemory memory,
      SlaveMap slaves,
      FrameWriter frames) {
    this.slaves = slaves;
    this.settings = settings;
    this.sequenceVersion = sequenceVersion == 0 ? 1 : sequenceVersion;
    this.memory = memory;
    this.frames = frames;
    node = settings.monitor() ? 0 : settings.node();
    identity = settings.identity();
    area1 = settings.monitor() ? WordRange.EMPTY : settings.area1();
    area2 = settings.monitor() ? WordRange.EMPTY : settings.area2();
    messaging = settings.ackLayout() == null ? MessagingState.CHECKING : MessagingState.ON;
    entry = makeEntry();
    publish();
  }

  NodeEntry entry() {
    return entry;
  }

  NodeState state() {
    return state;
  }

  boolean inRing() {
    return state == NodeState.IN_RING;
  }

  /**
   * Whether this node is in the ring or monitors it. Only then does it report that other nodes join
   * and leave.
   */
  boolean followsRing() {
    return inRing() || state == NodeState.MONITORING;
  }

  int sequenceVersion() {
    return sequenceVersion;
  }

  int dataBytes() {
    return 2 * (entry.area1().size() + entry.area2().size());
  }

  boolean has(Flag flag) {
    return flags.contains(flag);
  }

  void set(Flag flag, boolean value) {
    if (value ? flags.add(flag) : flags.remove(flag)) {
      publish();
    }
  }

  void setState(NodeState newState) {
    if (state != newState) {
      state = newState;
      publish();
    }
  }

  void setStatus(UpperLayerStatus newStatus) {
    status = newStatus;
    publish();
  }

  void setMessaging(MessagingState newState) {
    messaging = newState;
    publish();
  }

  void setRejoinDelayMillis(int millis) {
    rejoinDelayMillis = millis;
    publish();
  }

  /**
   * Moves on to a new V_SEQ, never 0. When this node next joins, that tells the others that it has
   * lost its message state.
   */
  void renewSequenceVersion() {
    sequenceVersion = sequenceVersion == -1 ? 1 : sequenceVersion + 1;
    publish();
  }

  /** Applies a parameter write. If it sets the areas, the caller must have left the ring first. */
  void change(ParameterChange change) {
    identity =
        change.setsName()
            ? new NodeIdentity(change.name(), identity.vendor(), identity.model())
            : identity;
    if (change.setsAreas()) {
      area1 = change.area1();
      area2 = change.area2();
      flags.remove(Flag.ADDRESS_OVERLAP);
    }
    publish();
  }

  boolean owns(CyclicWrite write) {
    return entry.range(write.area()).contains(write.word(), write.values().length);
  }

  boolean overlaps(NodeEntry other) {
    return entry.area1().overlaps(other.area1()) || entry.area2().overlaps(other.area2());
  }

  void preset(List<CyclicWrite> writes) {
    outputs.preset(writes);
    showWords();
  }

  /**
   * Sets the words of a block write and returns true, unless any is not this node's, belongs to a
   * slave or is reserved.
   */
  boolean takeBlock(List<CyclicWrite> writes) {
    boolean open =
        writes.stream()
            .allMatch(
                write ->
                    owns(write)
                        && !SlaveWrites.reachesSlaves(slaves, write)
                        && settings.reservation(write.area(), write.word(), write.values().length)
                            == null);
    if (open) {
      preset(writes);
    }
    return open;
  }

  /** Confirms this many of the writes that have been sent, the oldest first. */
  void confirmWrites(int count) {
    if (count > 0) {
      outputs.confirm(count, showWords);
    }
  }

  private void showWords() {
    if (inRing()) {
      shownBytes = shownBytes.length == dataBytes() ? shownBytes : new byte[dataBytes()];
      outputs.copyConfirmed(entry.area1(), entry.area2(), shownBytes);
      memory.setData(entry, shownBytes, shownBytes.length);
    }
  }

  private void publish() {
    entry = makeEntry();
    frames.describe(sequenceVersion, entry.area1(), entry.area2(), status, entry.link());
    if (inRing()) {
      showWords();
    } else if (node != 0) {
      memory.setRow(entry, DataState.STALE);
    }
    memory.setSelf(
        new OwnStatus(
            entry,
            state,
            followsRing(),
            has(Flag.WAITING_FOR_PEERS),
            has(Flag.DUPLICATE_NODE_NUMBER),
            has(Flag.ADDRESS_OVERLAP),
            has(Flag.TOKEN_MODE_MISMATCH),
            has(Flag.TOKEN_WATCHDOG_ERROR),
            has(Flag.NO_ROOM_FOR_MESSAGES) ? MessagingState.OFF : messaging,
            has(Flag.REAL_TIME),
            rejoinDelayMillis));
  }

  private NodeEntry makeEntry() {
    boolean overlap = has(Flag.ADDRESS_OVERLAP);
    boolean hung = has(Flag.UPPER_LAYER_ERROR);
    int link =
        LinkStatus.AREAS_SET
            | (overlap ? LinkStatus.OVERLAP : 0)
            | (hung ? LinkStatus.UPPER_LAYER_ERROR : 0)
            | (overlap || hung ? 0 : LinkStatus.DATA_VALID);
    return new NodeEntry(
        settings.node(),
        inRing(),
        identity,
        overlap ? WordRange.EMPTY : area1,
        overlap ? WordRange.EMPTY : area2,
        status,
        new LinkStatus(link),
        settings.tokenWatchdogMillis(),
        settings.minFrameIntervalMicros(),
        1);
  }
}
