package flnet.gateway.opcua.space.sampling;

import flnet.gateway.opcua.milo.monitoring.ValueQueue;
import flnet.gateway.opcua.security.Caller;
import flnet.gateway.opcua.space.model.Refusal;
import flnet.gateway.opcua.space.model.Values;
import flnet.gateway.opcua.space.model.Variable;
import flnet.gateway.opcua.space.tree.Attributes;
import flnet.gateway.opcua.space.tree.TagVariable;
import flnet.gateway.opcua.space.tree.Tree;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredDataItem;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.jspecify.annotations.Nullable;

/** One session's monitored items on one network, and the sampler that each has at present. */
final class SessionItems {
  private final Tree tree;
  private final SessionFeed feed;

  /** An item has no sampler while it is disabled, has no node, or monitors another attribute. */
  private final Map<DataItem, @Nullable Sampler> items = new HashMap<>();

  SessionItems(Tree tree, SessionFeed feed) {
    this.tree = tree;
    this.feed = feed;
  }

  void close() {
    feed.close();
  }

  synchronized void add(List<DataItem> created) {
    created.forEach(item -> items.put(item, null));
    restart(created);
  }

  /** Samples these items anew, with the parameters and the mode that they have now. */
  synchronized void restart(List<DataItem> changed) {
    restart(changed, Set.of());
  }

  private void restart(List<DataItem> changed, Set<NodeId> withNewMeaning) {
    List<DataItem> present = changed.stream().distinct().filter(items::containsKey).toList();
    feed.stop(present.stream().map(items::get).filter(Objects::nonNull).toList());
    List<Sampler> started = new ArrayList<>();
    for (DataItem item : present) {
      if (item instanceof ValueQueue queue && isValueOf(item, withNewMeaning)) {
        queue.meaningChanged();
      }
      Sampler sampler = item.isSamplingEnabled() ? start(item) : null;
      items.put(item, sampler);
      if (sampler != null) {
        started.add(sampler);
      }
    }
    feed.start(started);
  }

  synchronized void remove(List<DataItem> deleted) {
    feed.stop(deleted.stream().map(items::remove).filter(Objects::nonNull).toList());
  }

  /**
   * After a reload: leaves alone every item whose variable is as it was.
   *
   * @param withNewMeaning the tags whose unit or range has changed
   */
  synchronized void tagsChanged(Set<NodeId> withNewMeaning) {
    List<DataItem> affected = new ArrayList<>();
    items.forEach(
        (item, sampler) -> {
          Tree.Found found = tree.find(item.getReadValueId().getNodeId());
          if (sampler == null || found == null || !found.entry().equals(sampler.variable())) {
            affected.add(item);
          }
        });
    restart(affected, withNewMeaning);
  }

  private static boolean isValueOf(DataItem item, Set<NodeId> nodes) {
    ReadValueId what = item.getReadValueId();
    return nodes.contains(what.getNodeId()) && AttributeId.Value.isEqual(what.getAttributeId());
  }

  private @Nullable Sampler start(DataItem item) {
    ReadValueId what = item.getReadValueId();
    try {
      Tree.Found found = tree.require(what.getNodeId());
      if (!AttributeId.Value.isEqual(what.getAttributeId())
          || !(found.entry() instanceof Variable variable)) {
        item.setValue(Attributes.read(found, what, Caller.of(item.getSession())));
        return null;
      }
      if (variable instanceof TagVariable tag
          && item instanceof MonitoredDataItem filtered
          && filtered.getEuRange() != null) {
        // A reload may have changed what a percent deadband is a percentage of.
        filtered.setEuRange(tag.euRange());
      }
      return new Sampler(item, variable, System.nanoTime());
    } catch (Refusal refusal) {
      item.setValue(Values.bad(refusal.status()));
      return null;
    }
  }
}
