package flnet.gateway.opcua.space.request;

import flnet.gateway.core.Internal;
import flnet.gateway.core.access.AccessException;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.tag.Write;
import flnet.gateway.opcua.security.Caller;
import flnet.gateway.opcua.space.model.Refusal;
import flnet.gateway.opcua.space.model.Shape;
import flnet.gateway.opcua.space.model.Values;
import flnet.gateway.opcua.space.model.Variable;
import flnet.gateway.opcua.space.tree.Attributes;
import flnet.gateway.opcua.space.tree.Tree;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.sdk.server.AddressSpace.WriteContext;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.jspecify.annotations.Nullable;

/** One Write request. Each network gets its values in one piece, so that they share a turn. */
@Internal
public final class WriteOperation {
  private record Pending(int index, Write write) {}

  private final WriteContext context;
  private final List<WriteValue> writes;
  private final StatusCode[] results;
  private final Map<TagService, List<Pending>> accepted = new LinkedHashMap<>();

  public WriteOperation(WriteContext context, List<WriteValue> writes) {
    this.context = context;
    this.writes = writes;
    results = new StatusCode[writes.size()];
  }

  public List<StatusCode> run(Tree tree, Waiting waiting) {
    Caller caller = Caller.of(context);
    for (int i = 0; i < results.length; i++) {
      try {
        Tree.Found found = tree.require(writes.get(i).getNodeId());
        Pending pending = new Pending(i, check(found, writes.get(i), caller));
        accepted.computeIfAbsent(found.service(), service -> new ArrayList<>()).add(pending);
      } catch (Refusal | AccessException refusal) {
        refuse(i, Refusal.of(refusal));
      }
    }
    if (!accepted.isEmpty()) {
      send(waiting);
    }
    return List.of(results);
  }

  private static Write check(Tree.Found found, WriteValue write, Caller caller) {
    if (!AttributeId.Value.isEqual(write.getAttributeId())
        || !(found.entry() instanceof Variable variable)) {
      ReadValueId attribute =
          new ReadValueId(
              write.getNodeId(), write.getAttributeId(), null, QualifiedName.NULL_VALUE);
      throw Attributes.read(found, attribute, caller).statusCode().isGood()
          ? new Refusal(StatusCodes.Bad_NotWritable, "Only a Value can be written")
          : new Refusal(StatusCodes.Bad_AttributeIdInvalid, "The node has no such attribute");
    }
    Snapshot snapshot = found.service().network().snapshot();
    variable.permission(found.rules(), snapshot).require(caller.actor());
    // Timestamps are let through and dropped: many clients cannot leave them out.
    if (!write.getValue().statusCode().isGood()) {
      throw new Refusal(
          StatusCodes.Bad_WriteNotSupported, "The ring carries no status with a value");
    }
    NumericRange range = Values.range(write.getIndexRange());
    Object value = variable.shape().unwrap(write.getValue().value());
    Write checked = variable.write(value, firstIndex(variable.shape(), range, value));
    variable.permission(found.rules(), snapshot, checked).require(caller.actor());
    return checked;
  }

  private static int firstIndex(Shape shape, @Nullable NumericRange range, Object value) {
    int count = value instanceof List<?> values ? values.size() : Shape.SCALAR;
    if (range == null) {
      if (count != shape.length()) {
        throw new Refusal(
            StatusCodes.Bad_OutOfRange,
            "The array has "
                + shape.length()
                + " values, not "
                + count
                + "; an index range writes a part");
      }
      return Write.WHOLE;
    }
    NumericRange.Bounds bounds = range.getBounds()[0];
    if (range.getBounds().length > 1 || bounds.getHigh() >= shape.length()) {
      throw new Refusal(
          StatusCodes.Bad_IndexRangeNoData,
          shape.isArray()
              ? "The array has indexes 0 to " + (shape.length() - 1)
              : "It is no array");
    }
    if (count != bounds.getHigh() - bounds.getLow() + 1) {
      throw new Refusal(
          StatusCodes.Bad_IndexRangeDataMismatch,
          "The index range does not have room for exactly " + count + " values");
    }
    return bounds.getLow();
  }

  private void send(Waiting waiting) {
    List<Pending> all = accepted.values().stream().flatMap(List::stream).toList();
    try (Waiting.Place place = waiting.enter(context, Waiting.Purpose.WRITE)) {
      List<CompletableFuture<Void>> outcomes = new ArrayList<>();
      accepted.forEach(
          (service, pending) ->
              outcomes.addAll(service.write(pending.stream().map(Pending::write).toList())));
      for (int i = 0; i < all.size(); i++) {
        int index = all.get(i).index();
        try {
          place.await(outcomes.get(i));
          results[index] = StatusCode.GOOD;
        } catch (Refusal refusal) {
          refuse(index, refusal);
        }
      }
    } catch (Refusal busy) {
      all.forEach(pending -> refuse(pending.index(), busy));
    }
  }

  private void refuse(int index, Refusal refusal) {
    results[index] = refusal.status();
    context
        .getDiagnosticsContext()
        .getDiagnosticsMap()
        .put(writes.get(index), refusal.diagnostic());
  }
}
