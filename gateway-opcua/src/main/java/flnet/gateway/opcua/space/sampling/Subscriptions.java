package flnet.gateway.opcua.space.sampling;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.opcua.space.event.ModelChange;
import flnet.gateway.opcua.space.tree.Tree;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.jspecify.annotations.Nullable;

/** Sorts the monitored items by session and network. Each group is one consumer of a tag feed. */
@Internal
public final class Subscriptions {
  private record Key(Session session, TagService service) {}

  /** A group with the number of items that it has, or is about to get. */
  private record Group(SessionItems items, int count) {}

  private final OpcUaServer server;
  private final Tree tree;
  private final BooleanSupplier overloaded;
  private final Map<Key, Group> groups = new ConcurrentHashMap<>();

  /** An item stays in its first group if its subscription moves to another session. */
  private final Map<DataItem, Key> keys = new ConcurrentHashMap<>();

  public Subscriptions(OpcUaServer server, Tree tree, BooleanSupplier overloaded) {
    this.overloaded = overloaded;
    this.server = server;
    this.tree = tree;
  }

  public void follow(TagService service) {

    service.onReplace(
        change -> {
          Set<NodeId> withNewMeaning = new ModelChange(service, change).withNewMeaning();
          forEachOn(service, items -> items.tagsChanged(withNewMeaning));
        });
  }

  public void add(List<DataItem> created) {
    Map<Key, List<DataItem>> sorted =
        created.stream()
            .collect(
                Collectors.groupingBy(
                    item ->
                        new Key(
                            item.getSession(), tree.networkOf(item.getReadValueId().getNodeId()))));
    sorted.forEach(
        (key, items) -> {
          Group group =
              groups.compute(
                  key,
                  (same, old) ->
                      old == null
                          ? new Group(open(key), items.size())
                          : new Group(old.items(), old.count() + items.size()));
          group.items().add(items);
          items.forEach(item -> keys.put(item, key));
        });
    // A subscription that was deleted meanwhile has already said its last word about these items.
    remove(
        created.stream()
            .filter(item -> !server.getSubscriptions().containsKey(item.getSubscriptionId()))
            .toList());
  }

  public void restart(List<DataItem> changed) {
    byKey(changed, keys::get)
        .forEach(
            (key, items) -> {
              Group group = groups.get(key);
              if (group != null) {
                group.items().restart(items);
              }
            });
  }

  public void remove(List<DataItem> deleted) {
    byKey(deleted, keys::remove)
        .forEach(
            (key, items) -> {
              SessionItems group = Objects.requireNonNull(groups.get(key)).items();
              group.remove(items);
              Group left =
                  groups.computeIfPresent(
                      key,
                      (same, old) ->
                          old.count() == items.size()
                              ? null
                              : new Group(old.items(), old.count() - items.size()));
              if (left == null) {
                group.close();
              }
            });
  }

  public void close() {
    remove(List.copyOf(keys.keySet()));
  }

  private SessionItems open(Key key) {
    return new SessionItems(tree, new SessionFeed(server, key.service(), overloaded));
  }

  private void forEachOn(TagService service, Consumer<SessionItems> action) {
    groups.forEach(
        (key, group) -> {
          if (key.service().equals(service)) {
            action.accept(group.items());
          }
        });
  }

  private static Map<Key, List<DataItem>> byKey(
      List<DataItem> items, Function<DataItem, @Nullable Key> keyOf) {
    Map<Key, List<DataItem>> sorted = new HashMap<>();
    for (DataItem item : items) {
      Key key = keyOf.apply(item);
      if (key != null) {
        sorted.computeIfAbsent(key, first -> new ArrayList<>()).add(item);
      }
    }
    return sorted;
  }
}
