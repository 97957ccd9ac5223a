package flnet.gateway.core.wire;

/** ULS, 16 bits: the state of the program behind a node. */
public record UpperLayerStatus(int bits) {
  public static final UpperLayerStatus STOP = new UpperLayerStatus(0);
  public static final UpperLayerStatus RUN = new UpperLayerStatus(0x8000);

  public boolean running() {
    return (bits & 0x8000) != 0;
  }

  public boolean alarm() {
    return (bits & 0x4000) != 0;
  }

  public boolean warning() {
    return (bits & 0x2000) != 0;
  }

  /** The vendor's code, 0 to 4095. */
  public int errorCode() {
    return bits & 0x0FFF;
  }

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
