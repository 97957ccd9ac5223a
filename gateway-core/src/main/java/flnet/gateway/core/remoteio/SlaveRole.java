package flnet.gateway.core.remoteio;

import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Hold;
import flnet.gateway.core.slave.NodeWords;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.slave.SlaveState;
import flnet.gateway.core.slave.SlaveType;
import flnet.gateway.core.slave.Solicitation;
import flnet.gateway.core.slave.StatusWords;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.NodeState;
import flnet.gateway.core.wire.Area;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A simulated slave (JEM 1480, V3-053 to V3-071). It obeys the node that sends its output status.
 * Where JEM 1480 tests nothing, it takes the safe side: it stays in remote stop if the types
 * differ, or if its master is in STOP or sends data that is not valid.
 */
@Internal
public final class SlaveRole implements DeviceLevel {
  private final SlaveDevice device;
  private final SlaveType type;
  private final RingAccess ring;
  private final short[] outputs;
  private final short[] status;

  /** It is null while a flexible slave waits for its first solicitation. */
  private @Nullable Allocation allocation;

  private short[] inputs = {};
  private short[] sentInputs = {};
  private short[] sentStatus = {};

  /**
   * The node that sent the output status last. A flexible slave keeps its first master until it is
   * made anew.
   */
  private int master;

  private SlaveState state = SlaveState.ABSENT;

  public SlaveRole(SlaveDevice device, RingAccess ring) {
    this.device = device;
    this.ring = ring;
    type = device.type();
    outputs = new short[SlaveType.wordsFor(type.outputs())];
    status = new short[type.statusWords()];
    for (int block = 0; block < type.blocks(); block++) {
      status[StatusWords.PER_BLOCK * block + StatusWords.TYPE] = (short) type.word(block);
    }
    status[StatusWords.STATE] = StatusWords.NO_MASTER;
    // A slave that has been switched on anew starts with its outputs off.
    device.show(state, outputs);
    if (!device.isFlexible()) {
      take(Allocation.fixed(ring.own().node(), type));
    }
  }

  @Override
  public boolean awaitsSolicitation() {
    return allocation == null;
  }

  @Override
  public void solicited(Solicitation entry, long nowNanos) {
    Allocation given = entry.allocation();
    if (!device.isFlexible()
        || !given.flexible()
        || given.node() != ring.own().node()
        || (master != 0 && entry.master() != master)) {
      return;
    }
    Allocation own =
        new Allocation(
            given.node(),
            true,
            given.inputs(),
            ofOwnSize(given.inputStatus()),
            given.outputs(),
            ofOwnSize(given.outputStatus()));
    if (!own.equals(allocation) && own.regions().stream().allMatch(Region::fits)) {
      master = entry.master();
      ring.joinWith(Region.hull(Area.ONE, own.fromSlave()), Region.hull(Area.TWO, own.fromSlave()));
      take(own);
    }
  }

  @Override
  public void turnHeard(NodeWords turn) {
    NodeEntry sender = turn.entry();
    if (allocation == null
        || ring.state() != NodeState.IN_RING
        || (device.isFlexible() && sender.node() != master)) {
      return;
    }
    Region orders = allocation.outputStatus();
    if (!sender.range(orders.area()).contains(orders.word(), StatusWords.PER_BLOCK)) {
      dataLost(sender.node());
      return;
    }
    master = sender.node();
    for (int i = StatusWords.HOLDS; i < StatusWords.ECHO_END; i++) {
      status[i] = (short) turn.word(orders.area(), orders.word() + i);
    }
    Region data = allocation.outputs();
    boolean runs =
        (turn.word(orders.area(), orders.word() + StatusWords.STATE) & 1) != 0
            && sender.status().running()
            && sender.link().dataValid()
            && type.isShownBy(turn, orders.area(), orders.word())
            && data.sizeWords() >= outputs.length
            && data.isSentBy(sender);
    if (!runs) {
      enter(SlaveState.STOPPED, clearUnless(Hold.OUTPUTS_IN_STOP));
      return;
    }
    boolean changed = false;
    for (int i = 0; i < outputs.length; i++) {
      short word = (short) turn.word(data.area(), data.word() + i);
      changed |= word != outputs[i];
      outputs[i] = word;
    }
    enter(SlaveState.RUNNING, changed);
  }

  @Override
  public void dataLost(int node) {
    if (node == master && state != SlaveState.ABSENT) {
      enter(SlaveState.NO_MASTER, clearUnless(Hold.OUTPUTS_WITHOUT_MASTER));
    }
  }

  @Override
  public void beforeCyclicData() {
    Allocation at = Objects.requireNonNull(allocation, "A slave with no addresses takes no turn");
    if (state == SlaveState.ABSENT) {
      enter(SlaveState.NO_MASTER, false);
    }
    if (state == SlaveState.RUNNING) {
      device.readInputs(inputs);
    } else if (!holds(Hold.INPUTS_IN_STOP)) {
      Arrays.fill(inputs, (short) 0);
    }
    status[StatusWords.MASTER] = (short) master;
    if (!Arrays.equals(inputs, sentInputs) || !Arrays.equals(status, sentStatus)) {
      sentInputs = inputs.clone();
      sentStatus = status.clone();
      ring.force(
          List.of(
              CyclicWrite.words(at.inputs().area(), at.inputs().word(), sentInputs),
              CyclicWrite.words(at.inputStatus().area(), at.inputStatus().word(), sentStatus)),
          "");
    }
  }

  private Region ofOwnSize(Region givenStatus) {
    return new Region(givenStatus.area(), givenStatus.word(), type.statusWords());
  }

  private void take(Allocation given) {
    allocation = given;
    inputs = new short[given.inputs().sizeWords()];
    sentStatus = new short[0];
  }

  private boolean holds(Hold hold) {
    return (status[StatusWords.HOLDS] & hold.mask()) != 0;
  }

  /**
   * Clears the outputs unless the master asked for this hold, and returns whether that changed any.
   */
  private boolean clearUnless(Hold hold) {
    boolean changed = false;
    for (int i = 0; i < outputs.length && !holds(hold); i++) {
      changed |= outputs[i] != 0;
      outputs[i] = 0;
    }
    return changed;
  }

  private void enter(SlaveState next, boolean outputsChanged) {
    if (next != state || outputsChanged) {
      state = next;
      status[StatusWords.STATE] =
          (short)
              (next == SlaveState.RUNNING
                  ? StatusWords.RUNNING
                  : next == SlaveState.STOPPED ? StatusWords.STOPPED : StatusWords.NO_MASTER);
      device.show(next, outputs);
    }
  }
}
