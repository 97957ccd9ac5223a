package flnet.gateway.opcua.milo.service;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.milo.NodeAccess;
import flnet.gateway.opcua.space.GatewayNamespace;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.sdk.server.AddressSpace.ReadContext;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.jspecify.annotations.Nullable;

/** Tells how large values are before they are read, since one array can outweigh 8,000 scalars. */
@Internal
public record ValueSizes(OpcUaServer server, GatewayNamespace namespace) {
  /** The number of array elements that each operation would give; 0 for a number. */
  int[] ofReads(List<ReadValueId> reads) {
    return elements(reads, false);
  }

  /**
   * As {@link #ofReads}, for monitored items. An item outlasts the request, so the area of a node
   * that is absent now counts at its largest size.
   */
  int[] ofItems(List<ReadValueId> targets) {
    return elements(targets, true);
  }

  private int[] elements(List<ReadValueId> operations, boolean lasting) {
    Map<NodeId, Integer> ofMilosNodes = new HashMap<>();
    return operations.stream()
        .mapToInt(
            read -> {
              NodeId node = read.getNodeId();
              if (!AttributeId.Value.isEqual(read.getAttributeId())) {
                return 0;
              }
              int length =
                  NodeAccess.isGateways(node)
                      ? namespace.elements(node, lasting)
                      : ofMilosNodes.computeIfAbsent(node, this::presentLength);
              return selected(length, read.getIndexRange());
            })
        .toArray();
  }

  private int presentLength(NodeId node) {
    ReadValueId read =
        new ReadValueId(node, AttributeId.Value.uid(), null, QualifiedName.NULL_VALUE);
    Object value =
        server
            .getAddressSpaceManager()
            .read(new ReadContext(server, null), 0.0, TimestampsToReturn.Neither, List.of(read))
            .get(0)
            .value()
            .value();
    // The standard type dictionaries are byte strings of some 300 KB.
    if (value instanceof ByteString bytes) {
      return bytes.length() / Integer.BYTES;
    }
    return value instanceof Object[] array ? array.length : 0;
  }

  private static int selected(int length, @Nullable String range) {
    if (length == 0 || range == null || range.isEmpty()) {
      return length;
    }
    try {
      NumericRange.Bounds bounds = NumericRange.parse(range).getBounds()[0];
      return (int) Math.min(length, bounds.getHigh() - bounds.getLow() + 1L);
    } catch (UaException e) {
      return 0; // the operation itself will fail
    }
  }
}
