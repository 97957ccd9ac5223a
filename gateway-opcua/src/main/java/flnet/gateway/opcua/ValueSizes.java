package flnet.gateway.opcua;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.sdk.server.AddressSpace.ReadContext;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.jspecify.annotations.Nullable;

/** Tells how large values are before they are read, since one array can outweigh 8,000 scalars. */
final class ValueSizes {
  private ValueSizes() {}

  /** The number of array elements that each operation would give; 0 for a scalar. */
  static int[] elements(OpcUaServer server, Session session, List<ReadValueId> operations) {
    List<NodeId> nodes =
        operations.stream()
            .filter(ValueSizes::isValue)
            .map(ReadValueId::getNodeId)
            .distinct()
            .toList();
    List<DataValue> dimensions = read(server, session, nodes, AttributeId.ArrayDimensions);
    Map<NodeId, Integer> lengths = new HashMap<>();
    for (int i = 0; i < nodes.size(); i++) {
      NodeId node = nodes.get(i);
      if (!NodeAccess.isGateways(node)) {
        lengths.put(node, presentLength(server, session, node));
      } else if (dimensions.get(i).value().value() instanceof UInteger[] declared
          && declared.length > 0) {
        int length = declared[0].intValue();
        lengths.put(node, length > 0 ? length : presentLength(server, session, node));
      }
    }
    return operations.stream()
        .mapToInt(
            read ->
                isValue(read)
                    ? selected(lengths.getOrDefault(read.getNodeId(), 0), read.getIndexRange())
                    : 0)
        .toArray();
  }

  private static boolean isValue(ReadValueId read) {
    return AttributeId.Value.isEqual(read.getAttributeId());
  }

  private static int presentLength(OpcUaServer server, Session session, NodeId node) {
    Object value = read(server, session, List.of(node), AttributeId.Value).get(0).value().value();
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

  private static List<DataValue> read(
      OpcUaServer server, Session session, List<NodeId> nodes, AttributeId attribute) {
    return server
        .getAddressSpaceManager()
        .read(
            new ReadContext(server, session),
            0.0,
            TimestampsToReturn.Neither,
            nodes.stream()
                .map(node -> new ReadValueId(node, attribute.uid(), null, QualifiedName.NULL_VALUE))
                .toList());
  }
}
