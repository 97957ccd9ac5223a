package flnet.gateway.core.slave;

import flnet.gateway.core.Internal;
import flnet.gateway.core.table.NodeEntry;
import org.jspecify.annotations.Nullable;

/** What one turn of a node says about the slave that it is configured to be. */
@Internal
public enum Diagnosis {
  ABSENT(SlaveState.ABSENT),
  /** The node gave up its areas, because they overlap another node's. */
  NO_AREAS(SlaveState.UNKNOWN),
  /** The node sends other words than the slave should. */
  MISPLACED(SlaveState.TYPE_MISMATCH),
  NOT_VALID(SlaveState.UNKNOWN),
  WRONG_TYPE(SlaveState.TYPE_MISMATCH),
  OTHER_MASTER(SlaveState.UNKNOWN),
  /** The slave echoes the output status of another, as when it has missed its new addresses. */
  MISDIRECTED(SlaveState.UNKNOWN),
  UNKNOWN_STATE(SlaveState.UNKNOWN),
  NO_MASTER(SlaveState.NO_MASTER),
  STOPPED(SlaveState.STOPPED),
  RUNNING(SlaveState.RUNNING);

  private final SlaveState state;

  Diagnosis(SlaveState state) {
    this.state = state;
  }

  /**
   * Judges a turn, and allocates nothing.
   *
   * @param turn null if the node has no current data
   * @param ownNode this node's number, which a driven slave must show as its master's
   */
  public static Diagnosis of(Slave slave, @Nullable NodeWords turn, int ownNode) {
    if (turn == null) {
      return ABSENT;
    }
    NodeEntry row = turn.entry();
    Allocation at = slave.allocation();
    Region status = at.inputStatus();
    if (row.link().overlap()) {
      return NO_AREAS;
    }
    if (!row.range(status.area()).contains(status.word(), StatusWords.PER_BLOCK)) {
      return MISPLACED;
    }
    if (!row.link().dataValid()) {
      return NOT_VALID;
    }
    if (!slave.type().isShownBy(turn, status.area(), status.word())) {
      return WRONG_TYPE;
    }
    if ((at.flexible() && slave.isDriven()) ? !at.isClaimedBy(row) : !sendsInputs(slave, row)) {
      return MISPLACED;
    }
    SlaveState shown = SlaveState.of(statusWord(slave, turn, StatusWords.STATE));
    int master = statusWord(slave, turn, StatusWords.MASTER);
    // A fixed slave with no master may still show its last one, but a flexible slave stays bound to
    // that.
    if (slave.isDriven()
        && master != ownNode
        && master != 0
        && (at.flexible() || shown != SlaveState.NO_MASTER)) {
      return OTHER_MASTER;
    }
    int addressee = statusWord(slave, turn, StatusWords.ADDRESSEE);
    if (slave.isDriven()
        && at.flexible()
        && shown != SlaveState.NO_MASTER
        && addressee != 0
        && addressee != slave.node()) {
      return MISDIRECTED;
    }
    return shown == SlaveState.RUNNING
        ? RUNNING
        : shown == SlaveState.STOPPED
            ? STOPPED
            : shown == SlaveState.NO_MASTER ? NO_MASTER : UNKNOWN_STATE;
  }

  public SlaveState state() {
    return state;
  }

  /** Returns whether an engineer has to correct the configuration or the device. */
  public boolean isMistake() {
    return state == SlaveState.TYPE_MISMATCH
        || this == NO_AREAS
        || this == OTHER_MASTER
        || this == MISDIRECTED;
  }

  /**
   * Tells the user how the slave is, and the fix if there is one. {@code turn} is the one that was
   * judged.
   */
  public String explain(Slave slave, @Nullable NodeWords turn) {
    String subject = "Slave " + slave.name();
    if (turn == null) {
      return subject + " is not heard on the ring. Check its power, its cable and its node number.";
    }
    return subject
        + switch (this) {
          case NO_AREAS ->
              " gave up its words, because they overlap another node's. Correct the areas of that node, and restart the slave.";
          case MISPLACED -> misplaced(slave, turn);
          case NOT_VALID -> " says that its data is not valid. Check the device.";
          case WRONG_TYPE -> wrongType(slave, turn);
          case OTHER_MASTER ->
              " obeys node "
                  + statusWord(slave, turn, StatusWords.MASTER)
                  + ". Set watch = true, or take it from that master and restart the slave.";
          case MISDIRECTED ->
              " reads the words of another slave. If it does not take its new addresses, switch it off and on.";
          case UNKNOWN_STATE ->
              " shows the unknown state "
                  + statusWord(slave, turn, StatusWords.STATE)
                  + ". Check the device.";
          case ABSENT, NO_MASTER ->
              " does not hear its master. Check that the master is in the ring.";
          case STOPPED -> " is stopped.";
          case RUNNING -> " is running.";
        };
  }

  private static boolean sendsInputs(Slave slave, NodeEntry row) {
    Region inputs = slave.allocation().inputs();
    return inputs.sizeWords() == 0
        || row.range(inputs.area())
            .contains(inputs.word(), SlaveType.wordsFor(slave.type().inputs()));
  }

  private static int statusWord(Slave slave, NodeWords turn, int field) {
    Region status = slave.allocation().inputStatus();
    return turn.word(status.area(), status.word() + field);
  }

  private static String misplaced(Slave slave, NodeWords turn) {
    SeenSlave seen = SeenSlave.in(turn, null);
    return slave.isDriven()
            && slave.allocation().flexible()
            && seen != null
            && seen.allocation().flexible()
        ? " still has other addresses. If it does not take its new addresses, switch it off and on."
        : " does not send the words that it should. Check the device's node number, and whether it is set to fixed or flexible mode.";
  }

  private static String wrongType(Slave slave, NodeWords turn) {
    Region status = slave.allocation().inputStatus();
    SlaveType actual = SlaveType.read(turn, status.area(), status.word());
    if (actual == null) {
      return " shows no slave's type. Check that the node number is that of a slave.";
    }
    return " has "
        + actual
        + ", but is configured with "
        + slave.type()
        + ". "
        + (actual.equals(slave.type().swapped())
            ? "The two are swapped: either the configuration has them the wrong way round, or the device has the bytes of its type in the other order."
            : "Correct the configuration, or fit the right device.");
  }
}
