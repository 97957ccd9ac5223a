package flnet.gateway.opcua.space;

import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;

/** Why the last call of an object's methods failed, for the clients that hide diagnostics. */
final class LastError implements Variable {
  static final String NAME = "LastError";

  private volatile DataValue value = text("");

  /** An empty reason says that the call succeeded. */
  void set(String reason) {
    value = text(reason);
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String description() {
    return "Why the last call of one of this object's methods failed; empty if it succeeded";
  }

  @Override
  public Shape shape() {
    return Shape.scalar(UaType.STRING);
  }

  @Override
  public DataValue read(Snapshot snapshot) {
    return value;
  }

  private static DataValue text(String reason) {
    return Values.of(new Variant(reason), Quality.GOOD, System.currentTimeMillis());
  }
}
