package flnet.gateway.core.wire;

/**
 * The state of the program behind a node, such as a PLC's CPU (ULS).
 *
 * @param bits the header's 16-bit field: 0x8000 is RUN, 0x4000 ALARM and 0x2000 WARNING, and the
 *     low 12 bits are an error code
 */
public record UpperLayerStatus(int bits) {
  public static final UpperLayerStatus STOP = new UpperLayerStatus(0);
  public static final UpperLayerStatus RUN = new UpperLayerStatus(0x8000);

  /** Returns true if the program is in RUN, and false if it is in STOP. */
  public boolean running() {
    return (bits & 0x8000) != 0;
  }

  /** Returns whether the program reports an alarm, in which case its data is not to be used. */
  public boolean alarm() {
    return (bits & 0x4000) != 0;
  }

  /** Returns whether the program reports a warning, which leaves its data usable. */
  public boolean warning() {
    return (bits & 0x2000) != 0;
  }

  /** Returns the error code, 0 to 4095, whose meaning is up to the vendor. */
  public int errorCode() {
    return bits & 0x0FFF;
  }

  /** Returns this status in RUN or in STOP, with the other bits unchanged. */
  public UpperLayerStatus withRunning(boolean running) {
    return new UpperLayerStatus(running ? bits | 0x8000 : bits & 0x7FFF);
  }

  @Override
  public String toString() {
    return (running() ? "RUN" : "STOP")
        + (alarm() ? ", ALARM" : "")
        + (warning() ? ", WARNING" : "")
        + (errorCode() == 0 ? "" : ", error code " + errorCode());
  }
}
