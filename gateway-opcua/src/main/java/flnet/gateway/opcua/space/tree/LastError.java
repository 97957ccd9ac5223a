package flnet.gateway.opcua.space.tree;

import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.opcua.space.model.Shape;
import flnet.gateway.opcua.space.model.UaType;
import flnet.gateway.opcua.space.model.Values;
import flnet.gateway.opcua.space.model.Variable;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;

/** Why the last call of an object's methods failed, for the clients that hide diagnostics. */
@Internal
public final class LastError implements Variable {
  public static final String NAME = "LastError";

  private volatile DataValue value = text("");

  /** Records why the latest call failed. An empty reason means that it succeeded. */
  public void set(String reason) {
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
