package flnet.gateway.opcua.milo.service;

import flnet.gateway.opcua.milo.Limits;
import flnet.gateway.opcua.milo.monitoring.EventQueue;
import flnet.gateway.opcua.milo.monitoring.EventSelection;
import flnet.gateway.opcua.milo.monitoring.PacedSubscription;
import java.util.List;
import org.eclipse.milo.opcua.sdk.server.items.BaseMonitoredItem;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.jspecify.annotations.Nullable;

/** Keeps the {@link QueueBudget} in step with the items of one subscription. */
record ItemAccounts(QueueBudget budget, PacedSubscription subscription) {
  /** A triggering link counts as one slot. */
  static final int LINK_BYTES = Limits.SLOT_BYTES;

  /** Does some work with the queue sizes that the wishes were granted. */
  interface Work {
    void with(int[] queueSizes) throws UaException;
  }

  /**
   * Reserves room for the wishes while the work runs. The work must {@link #record} each item that
   * it changes. If there is no wish, the work is not run.
   */
  void spend(List<QueueBudget.Wish> wishes, Work work) throws UaException {
    if (wishes.isEmpty()) {
      return;
    }
    List<UInteger> ofSession =
        subscription.getSession().getSubscriptionManager().getSubscriptions().stream()
            .map(Subscription::getId)
            .toList();
    QueueBudget.Grant grant = budget.reserve(subscription.getId(), ofSession, wishes);
    try {
      work.with(grant.queueSizes());
    } finally {
      budget.release(subscription.getId(), grant);
    }
  }

  @Nullable BaseMonitoredItem<?> item(UInteger id) {
    return subscription.getMonitoredItems().get(id);
  }

  int queueSize(UInteger id) {
    BaseMonitoredItem<?> item = item(id);
    return item == null ? 0 : item.getQueueSize();
  }

  /**
   * Notes what an item holds now, which is nothing if it is gone.
   *
   * @param elements the array elements of the item's value; ignored for an event item
   */
  void record(UInteger id, int elements) {
    BaseMonitoredItem<?> item = item(id);
    if (item == null) {
      budget.record(subscription.getId(), id, 0, 0, 0);
      return;
    }
    EventSelection events = item instanceof EventQueue queue ? queue.selection() : null;
    long moreBytes =
        (long) LINK_BYTES * subscription.linksOf(item) + (events == null ? 0 : events.heapBytes());
    budget.record(
        subscription.getId(),
        id,
        events == null ? elements : ItemParameters.elements(events),
        item.getQueueSize(),
        moreBytes);
  }
}
