package flnet.gateway.opcua.milo.encoding;

import org.eclipse.milo.opcua.stack.core.NamespaceTable;
import org.eclipse.milo.opcua.stack.core.ServerTable;
import org.eclipse.milo.opcua.stack.core.channel.EncodingLimits;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingManager;
import org.eclipse.milo.opcua.stack.core.types.DataTypeManager;

/** An encoding context that is like {@code base}, but has its own codecs and limits. */
record Context(EncodingContext base, DataTypeManager types, EncodingLimits limits)
    implements EncodingContext {
  @Override
  public DataTypeManager getDataTypeManager() {
    return types;
  }

  @Override
  public EncodingLimits getEncodingLimits() {
    return limits;
  }

  @Override
  public EncodingManager getEncodingManager() {
    return base.getEncodingManager();
  }

  @Override
  public NamespaceTable getNamespaceTable() {
    return base.getNamespaceTable();
  }

  @Override
  public ServerTable getServerTable() {
    return base.getServerTable();
  }
}
