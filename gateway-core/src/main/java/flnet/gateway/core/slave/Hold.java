package flnet.gateway.core.slave;

import flnet.gateway.core.Internal;

/** What a master can tell a slave to keep, where the slave would otherwise clear it. */
@Internal
public enum Hold {
  OUTPUTS_WITHOUT_MASTER(1),
  OUTPUTS_IN_STOP(2),
  INPUTS_IN_STOP(4);

  private final int mask;

  Hold(int mask) {
    this.mask = mask;
  }

  /** Returns this hold's bit in the word {@link StatusWords#HOLDS}. */
  public int mask() {
    return mask;
  }
}
