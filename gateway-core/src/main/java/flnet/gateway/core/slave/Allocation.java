package flnet.gateway.core.slave;

import flnet.gateway.core.Internal;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.wire.Area;
import java.util.List;

/**
 * Where a slave's words lie. The slave sends the inputs and the input status, and its master sends
 * the other two.
 *
 * @param flexible whether a solicitation gives the slave these addresses, and not its node number
 */
@Internal
public record Allocation(
    int node,
    boolean flexible,
    Region inputs,
    Region inputStatus,
    Region outputs,
    Region outputStatus) {
  /**
   * Fixed slaves have the node numbers 1 to this. Each further block takes the next number's words.
   */
  public static final int FIXED_SLOTS = 64;

  /** Whoever sends these words sets the outputs of fixed slaves. */
  public static final Region FIXED_OUTPUTS = new Region(Area.ONE, 256, 256);

  /** Whoever sends these words is the master of fixed slaves. */
  public static final Region FIXED_OUTPUT_STATUS = new Region(Area.TWO, 1024, 1024);

  private static final int BLOCK_WORDS = SlaveType.BLOCK_POINTS / 16;

  /** Returns whether a fixed slave of this type can have this node number. */
  public static boolean fitsFixed(int node, SlaveType type) {
    return node - 1 + type.blocks() <= FIXED_SLOTS
        && Math.max(type.inputs(), type.outputs()) <= SlaveType.MAX_FIXED_POINTS;
  }

  /** Returns the words of a fixed slave (JEM 1480, V3-057), which must {@link #fitsFixed fit}. */
  public static Allocation fixed(int node, SlaveType type) {
    int data = BLOCK_WORDS * (node - 1);
    int status = StatusWords.PER_BLOCK * (node - 1);
    return new Allocation(
        node,
        false,
        fixedData(data, type.inputs()),
        new Region(Area.TWO, status, type.statusWords()),
        fixedData(FIXED_OUTPUTS.word() + data, type.outputs()),
        new Region(Area.TWO, FIXED_OUTPUT_STATUS.word() + status, type.statusWords()));
  }

  /**
   * Returns the number of the fixed slave whose first block has this word of outputs or output
   * status.
   */
  public static int fixedSlotOf(Area area, int word) {
    return 1
        + (area == Area.ONE
            ? (word - FIXED_OUTPUTS.word()) / BLOCK_WORDS
            : (word - FIXED_OUTPUT_STATUS.word()) / StatusWords.PER_BLOCK);
  }

  /** Returns the size of the status that goes with data of this size. */
  static int statusWordsFor(int dataWords) {
    return StatusWords.PER_BLOCK * Math.max(1, (dataWords + BLOCK_WORDS - 1) / BLOCK_WORDS);
  }

  /** Returns the regions that the slave sends. */
  public List<Region> fromSlave() {
    return List.of(inputs, inputStatus);
  }

  /** Returns the regions that the master sends. */
  public List<Region> fromMaster() {
    return List.of(outputs, outputStatus);
  }

  public List<Region> regions() {
    return List.of(inputs, inputStatus, outputs, outputStatus);
  }

  /** Returns whether a node's header claims exactly the slave's regions. It allocates nothing. */
  boolean isClaimedBy(NodeEntry node) {
    return inputs.isSentBy(node)
        && inputStatus.isSentBy(node)
        && node.area1().size() + node.area2().size()
            == inputs.sizeWords() + inputStatus.sizeWords();
  }

  private static Region fixedData(int word, int points) {
    return points == 0
        ? Region.NONE
        : new Region(Area.ONE, word, BLOCK_WORDS * SlaveType.blocksFor(points));
  }
}
