package flnet.gateway.core.remoteio;

import flnet.gateway.core.Internal;
import flnet.gateway.core.message.Device;
import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.SlaveState;
import flnet.gateway.core.slave.SlaveType;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.Profile;
import flnet.gateway.core.wire.Words;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * The terminals of a simulated slave. A node that is made with this as its device is that slave.
 * Any thread may use it.
 */
@Internal
public final class SlaveDevice implements Device {
  private static final LocalDate PROFILE_REVISED = LocalDate.of(2026, 12, 25);
  private static final NodeIdentity IDENTITY = new NodeIdentity("", "SIMULATED", "SIM-IO");

  private final SlaveType type;
  private final boolean flexible;
  private final BitSet inputs = new BitSet();
  private BitSet outputs = new BitSet();
  private SlaveState state = SlaveState.ABSENT;
  private volatile Runnable listener = () -> {};

  public SlaveDevice(SlaveType type, boolean flexible) {
    this.type = type;
    this.flexible = flexible;
  }

  /**
   * Returns the settings of this slave as a node. A fixed slave has the areas of its number, and a
   * flexible one gets them from its master.
   */
  public NodeSettings.Builder settings(int node, String name) {
    NodeSettings.Builder builder =
        NodeSettings.builder(node)
            .identity(new NodeIdentity(name, IDENTITY.vendor(), IDENTITY.model()))
            .services(Set.of(OptionalService.RESET))
            .ackLayout(AckLayout.ASSUMED);
    if (flexible) {
      return builder;
    }
    if (!Allocation.fitsFixed(node, type)) {
      throw new IllegalArgumentException(
          "A fixed slave's blocks of 64 points take one node number each, and must end at 64");
    }
    Allocation at = Allocation.fixed(node, type);
    return builder
        .area1(at.inputs().word(), at.inputs().sizeWords())
        .area2(at.inputStatus().word(), at.inputStatus().sizeWords());
  }

  public SlaveType type() {
    return type;
  }

  public boolean isFlexible() {
    return flexible;
  }

  /** Sets what is wired to an input. */
  public synchronized void setInput(int point, boolean on) {
    inputs.set(Objects.checkIndex(point, type.inputs()), on);
  }

  /** Returns a new set of the outputs that are on. */
  public synchronized BitSet outputs() {
    return (BitSet) outputs.clone();
  }

  /**
   * Returns the state that the slave shows, which is ABSENT until it has joined for the first time.
   */
  public synchronized SlaveState state() {
    return state;
  }

  /**
   * Sets what runs when the outputs or the state have changed. It runs on the ring thread, and must
   * not block.
   */
  public void onChange(Runnable action) {
    listener = action;
  }

  @Override
  public Profile profile() {
    return Profile.of("OTHER", IDENTITY.vendor(), IDENTITY.model(), PROFILE_REVISED);
  }

  @Override
  public Optional<byte[]> read(long byteAddress, int sizeBytes) {
    return Optional.empty();
  }

  @Override
  public boolean write(long byteAddress, byte[] bytes) {
    return false;
  }

  /** Fills an array with the inputs, with point 0 in bit 0 of the first word. */
  synchronized void readInputs(short[] words) {
    Arrays.fill(words, (short) 0);
    for (int point = inputs.nextSetBit(0);
        point >= 0 && point / 16 < words.length;
        point = inputs.nextSetBit(point + 1)) {
      words[point / 16] |= (short) (1 << (point % 16));
    }
  }

  void show(SlaveState newState, short[] outputWords) {
    BitSet on = BitSet.valueOf(Words.toBytes(outputWords)).get(0, type.outputs());
    synchronized (this) {
      state = newState;
      outputs = on;
    }
    listener.run();
  }
}
