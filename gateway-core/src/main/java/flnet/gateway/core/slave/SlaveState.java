package flnet.gateway.core.slave;

import flnet.gateway.core.Internal;

/** Where a slave stands, as users see it. */
@Internal
public enum SlaveState {
  /** The slave is not in the ring, or this node does not hear it. */
  ABSENT("Absent"),
  STOPPED("Stopped"),
  RUNNING("Running"),
  /** The slave does not hear its master. */
  NO_MASTER("NoMaster"),
  /** The node is not the slave that the configuration describes. */
  TYPE_MISMATCH("TypeMismatch"),
  UNKNOWN("Unknown");

  private final String label;

  SlaveState(String label) {
    this.label = label;
  }

  /** Returns the state that a slave's first status word gives. */
  static SlaveState of(int stateWord) {
    return switch (stateWord) {
      case StatusWords.STOPPED -> STOPPED;
      case StatusWords.RUNNING -> RUNNING;
      case StatusWords.NO_MASTER -> NO_MASTER;
      default -> UNKNOWN;
    };
  }

  /** Returns the name that OPC UA clients and the commands show. */
  public String label() {
    return label;
  }
}
