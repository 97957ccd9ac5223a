package flnet.gateway.opcua.space.tree;

import static flnet.gateway.opcua.space.tree.StatusVariable.ALWAYS_GOOD;

import flnet.gateway.core.Internal;
import flnet.gateway.core.feed.Delta;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.opcua.space.condition.ConditionObject;
import flnet.gateway.opcua.space.model.Entry;
import flnet.gateway.opcua.space.model.Field;
import flnet.gateway.opcua.space.model.Names;
import flnet.gateway.opcua.space.model.ObjectEntry;
import flnet.gateway.opcua.space.model.Shape;
import flnet.gateway.opcua.space.model.UaType;
import flnet.gateway.opcua.space.model.Values;
import flnet.gateway.opcua.space.model.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.jspecify.annotations.Nullable;

/**
 * The folder {@code Nodes/}. It resolves every node number from 1 to 254, and lists those that have
 * been seen since the start.
 */
@Internal
public final class NodesFolder implements Folder {
  private static final int LAST_NODE = 254;

  private final TagService service;
  private final Map<Integer, Entry> objects = new ConcurrentHashMap<>();

  NodesFolder(TagService service) {
    this.service = service;
  }

  @Override
  public String name() {
    return "Nodes";
  }

  @Override
  public String description() {
    return "The nodes seen since the start; the NodeIds of all 254 can be used at any time";
  }

  @Override
  public List<Entry> children() {
    return service.network().snapshot().nodes().stream().map(row -> cached(row.node())).toList();
  }

  @Override
  public @Nullable Entry child(String name) {
    int node = Names.number(name, LAST_NODE);
    return node < 1 ? null : cached(node);
  }

  private Entry cached(int node) {
    return objects.computeIfAbsent(node, this::object);
  }

  public ObjectEntry object(int node) {
    Function<Snapshot, NodeEntry> row = snapshot -> Objects.requireNonNull(snapshot.node(node));
    Function<Snapshot, Quality> present = snapshot -> presence(snapshot, node);
    Function<Snapshot, Quality> named =
        snapshot -> {
          Quality quality = present.apply(snapshot);
          return quality == Quality.GOOD
                  && row.apply(snapshot).identity().equals(NodeIdentity.UNKNOWN)
              ? Quality.WAITING_FOR_DATA
              : quality;
        };
    Field<Snapshot> participating =
        new Field<>(
            "Participating",
            UaType.BOOLEAN,
            "It is in the ring",
            snapshot -> present.apply(snapshot) == Quality.GOOD);
    Field<Snapshot> cycle =
        Fields.allowableCycle(snapshot -> snapshot.allowableRefreshCycleMillis(node));

    ToLongFunction<Snapshot> changed = snapshot -> snapshot.rowChangedAtMillis(node);
    List<Entry> children = new ArrayList<>();
    children.add(new StatusVariable(participating, ALWAYS_GOOD, changed, 0));
    Fields.of(Fields.IDENTITY, row.andThen(NodeEntry::identity))
        .forEach(field -> children.add(new StatusVariable(field, named, changed, 0)));
    Fields.of(Fields.ROW, row)
        .forEach(field -> children.add(new StatusVariable(field, present, changed, 0)));
    children.add(
        new StatusVariable(Fields.OVERLAP.of(row.andThen(NodeEntry::link)), present, changed, 0));
    children.add(StatusVariable.measured(cycle, present));
    children.add(new Data(node, Area.ONE));
    children.add(new Data(node, Area.TWO));
    children.add(
        ConditionObject.builtIn(
            service, "Nodes/" + node + "/LinkAlarm", "The node was in the ring, and has left"));
    children.add(new LastError());
    children.addAll(MessageMethods.to(node));
    return new ObjectEntry(Integer.toString(node), "A node of the ring", "NodeType", children);
  }

  private static Quality presence(Snapshot snapshot, int node) {
    NodeEntry row = snapshot.node(node);
    if (row == null) {
      return Quality.WAITING_FOR_DATA;
    }
    return row.participating() && snapshot.self().ringHeard()
        ? Quality.GOOD
        : Quality.NO_COMMUNICATION;
  }

  /** What one node sends in one area. */
  private record Data(int node, Area area) implements Variable {
    @Override
    public String name() {
      return "Area" + area.number();
    }

    @Override
    public String description() {
      return "The words that it sends in area " + area.number() + ", from its first one";
    }

    @Override
    public Shape shape() {
      return Shape.array(UaType.UINT16);
    }

    @Override
    public int longest() {
      return area.sizeWords();
    }

    @Override
    public DataValue read(Snapshot snapshot) {
      Quality quality = snapshot.quality(node, area);
      long sourceMillis = snapshot.sourceMillis(node, area);
      return quality.hasValue()
          ? Values.of(shape().variant(snapshot.wordsOf(node, area)), quality, sourceMillis)
          : Values.bad(quality, sourceMillis);
    }

    @Override
    public boolean mayDiffer(Delta delta, @Nullable NumericRange range) {
      return delta.earlier().quality(node, area) != delta.now().quality(node, area)
          || delta.earlier().sourceMillis(node, area) != delta.now().sourceMillis(node, area)
          || !Arrays.equals(delta.earlier().wordsOf(node, area), delta.now().wordsOf(node, area));
    }
  }
}
