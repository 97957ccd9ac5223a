package flnet.gateway.core.slave;

import flnet.gateway.core.Internal;
import java.util.Set;

/**
 * A slave that the configuration names.
 *
 * @param allocation where its words lie. A watched flexible slave may lack the master's regions.
 * @param holds what the master tells it to keep
 * @param sendsMasterNumber whether the output status has the master's number in place of 0. JEM
 *     1480 asks for the number in table 172, and for 0 in V3-078.
 */
@Internal
public record Slave(
    String name,
    SlaveType type,
    Allocation allocation,
    Control control,
    Set<Hold> holds,
    boolean sendsMasterNumber) {
  /** The most slaves of one master (JEM 1480, V3-006). */
  public static final int MAX_SLAVES = 248;

  /** Who starts a slave. */
  public enum Control {
    /**
     * This node is the master, and an engineer starts the slave after each time that either joined.
     */
    MANUAL,
    /** This node is the master, and starts the slave whenever the types match. */
    AUTO,
    /** Another node is the master. */
    WATCHED
  }

  public Slave {
    holds = Set.copyOf(holds);
  }

  /** Makes a slave that holds nothing. */
  public Slave(String name, SlaveType type, Allocation allocation, Control control) {
    this(name, type, allocation, control, Set.of(), false);
  }

  public int node() {
    return allocation.node();
  }

  /** Returns whether this node is the slave's master. */
  public boolean isDriven() {
    return control != Control.WATCHED;
  }

  /** Returns how many outputs can be seen, which is none if their place is not known. */
  public int knownOutputs() {
    return allocation.outputs().sizeWords() == 0 ? 0 : type.outputs();
  }
}
