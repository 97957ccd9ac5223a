package flnet.gateway.enip.settings;

import flnet.gateway.core.Internal;

/** The adapter's fixed ports and bounds. */
@Internal
public final class Limits {
  /** The TCP and UDP port of encapsulation. */
  public static final int MESSAGE_PORT = 44818;

  /** The UDP port of class 1 data. */
  public static final int IO_PORT = 2222;

  public static final int MAX_SESSIONS = 16;
  public static final int MAX_EXPLICIT_CONNECTIONS = 32;
  public static final int MAX_IO_CONNECTIONS = 64;

  /** The most replies that may wait: to broadcasts, and to the Sets of each output. */
  public static final int MAX_DELAYED_REPLIES = 16;

  /** The most bytes that may follow the header of an encapsulation packet. */
  public static final int MAX_DATA_BYTES = 4096;

  /** The shortest requested packet interval (RPI) of a class 1 connection. */
  public static final int MIN_INTERVAL_MICROS = 10_000;

  public static final int MAX_INTERVAL_MICROS = 10_000_000;

  private Limits() {}
}
