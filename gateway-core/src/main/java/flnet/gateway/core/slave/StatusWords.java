package flnet.gateway.core.slave;

import flnet.gateway.core.Internal;

/**
 * Where each field lies in the 16 status words of a block (JEM 1480, V3-058). A master sends the
 * output status and its slave the input status. Blocks after the first have only their type.
 */
@Internal
public final class StatusWords {
  public static final int PER_BLOCK = 16;

  /** From the master, bit 0 of this word is remote run. From the slave, the word is its state. */
  public static final int STATE = 0;

  /** The type that the master expects, or that the slave has. */
  public static final int TYPE = 1;

  /** The master's node number, for which a master may send 0. */
  public static final int MASTER = 2;

  /** The bits of {@link Hold}. The place of this word is inferred. */
  public static final int HOLDS = 3;

  /**
   * The last of the words that are for the master's own use. This master puts a flexible slave's
   * node number there, so that the echo shows whose words the slave reads.
   */
  public static final int ADDRESSEE = 9;

  /** A slave echoes the master's words from {@link #HOLDS} up to, but without, this one. */
  public static final int ECHO_END = 10;

  /** The values of a slave's state. No others are known. */
  public static final int STOPPED = 1;

  public static final int RUNNING = 3;
  public static final int NO_MASTER = 4;

  private StatusWords() {}
}
