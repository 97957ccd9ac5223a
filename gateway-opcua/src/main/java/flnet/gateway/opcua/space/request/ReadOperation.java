package flnet.gateway.opcua.space.request;

import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.opcua.security.Caller;
import flnet.gateway.opcua.space.model.Property;
import flnet.gateway.opcua.space.model.Refusal;
import flnet.gateway.opcua.space.model.Values;
import flnet.gateway.opcua.space.model.Variable;
import flnet.gateway.opcua.space.tree.Attributes;
import flnet.gateway.opcua.space.tree.TagVariable;
import flnet.gateway.opcua.space.tree.Tree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.sdk.server.AddressSpace.ReadContext;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.jspecify.annotations.Nullable;

/** One Read request. It takes one snapshot of each network, so a node's values share a turn. */
@Internal
public final class ReadOperation {
  private record Pending(
      int index, TagService service, Variable variable, @Nullable NumericRange range) {}

  private final ReadContext context;
  private final List<ReadValueId> reads;
  private final DataValue[] results;
  private final List<Pending> cyclic = new ArrayList<>();
  private final Map<TagService, List<Pending>> polled = new LinkedHashMap<>();

  public ReadOperation(ReadContext context, List<ReadValueId> reads) {
    this.context = context;
    this.reads = reads;
    results = new DataValue[reads.size()];
  }

  public List<DataValue> run(
      Tree tree, Waiting waiting, long maxAgeMillis, TimestampsToReturn timestamps) {
    Caller caller = Caller.of(context);
    for (int i = 0; i < results.length; i++) {
      try {
        sort(i, tree.require(reads.get(i).getNodeId()), caller);
      } catch (Refusal refusal) {
        results[i] = Values.bad(refusal.status());
      }
    }
    // Message tags are fetched first, so that the cyclic values do not age during that wait.
    if (!polled.isEmpty()) {
      fetch(waiting, maxAgeMillis);
    }
    Map<TagService, Snapshot> snapshots = new HashMap<>();
    for (Pending read : cyclic) {
      Snapshot snapshot =
          snapshots.computeIfAbsent(read.service(), service -> service.network().snapshot());
      results[read.index()] = read.variable().read(snapshot, read.range());
    }
    return stamped(timestamps);
  }

  private void sort(int index, Tree.Found found, Caller caller) {
    ReadValueId read = reads.get(index);
    boolean value = AttributeId.Value.isEqual(read.getAttributeId());
    checkEncoding(read.getDataEncoding(), value && found.entry() instanceof Property);
    if (!value || !(found.entry() instanceof Variable variable)) {
      results[index] = Attributes.read(found, read, caller);
      return;
    }
    Pending pending =
        new Pending(index, found.service(), variable, Values.range(read.getIndexRange()));
    if (variable instanceof TagVariable tag && tag.isPolled()) {
      polled.computeIfAbsent(found.service(), service -> new ArrayList<>()).add(pending);
    } else {
      cyclic.add(pending);
    }
  }

  private static void checkEncoding(@Nullable QualifiedName encoding, boolean structure) {
    if (encoding == null || encoding.isNull()) {
      return;
    }
    if (!structure) {
      throw new Refusal(StatusCodes.Bad_DataEncodingInvalid, "Only a structure has an encoding");
    }
    if (!"Default Binary".equals(encoding.name())) {
      throw new Refusal(StatusCodes.Bad_DataEncodingUnsupported, "The encoding is Default Binary");
    }
  }

  private void fetch(Waiting waiting, long maxAgeMillis) {
    List<Pending> all = polled.values().stream().flatMap(List::stream).toList();
    try (Waiting.Place place = waiting.enter(context, Waiting.Purpose.READ)) {
      List<CompletableFuture<Reading>> readings = new ArrayList<>();
      polled.forEach(
          (service, pending) -> {
            List<Tag> tags =
                pending.stream().map(read -> ((TagVariable) read.variable()).tag()).toList();
            readings.addAll(service.fetch(tags, maxAgeMillis));
          });
      for (int i = 0; i < all.size(); i++) {
        take(all.get(i), place, readings.get(i));
      }
    } catch (Refusal busy) {
      all.forEach(read -> refuse(read, busy));
    }
  }

  private void take(Pending read, Waiting.Place place, CompletableFuture<Reading> answer) {
    try {
      Reading reading = place.await(answer);
      results[read.index()] =
          Values.slice(Values.of(reading, read.variable().shape()), read.range());
      if (reading.failure() != null) {
        explain(read, Refusal.of(reading.failure()));
      }
    } catch (Refusal refusal) {
      refuse(read, refusal);
    }
  }

  private void refuse(Pending read, Refusal refusal) {
    results[read.index()] = Values.bad(refusal.status());
    explain(read, refusal);
  }

  private void explain(Pending read, Refusal refusal) {
    context
        .getDiagnosticsContext()
        .getDiagnosticsMap()
        .put(reads.get(read.index()), refusal.diagnostic());
  }

  private List<DataValue> stamped(TimestampsToReturn asked) {
    boolean both = asked == TimestampsToReturn.Both;
    boolean source = both || asked == TimestampsToReturn.Source;
    DateTime now = both || asked == TimestampsToReturn.Server ? DateTime.now() : null;
    return Arrays.stream(results)
        .map(
            value ->
                new DataValue(
                    value.value(), value.statusCode(), source ? value.sourceTime() : null, now))
        .toList();
  }
}
