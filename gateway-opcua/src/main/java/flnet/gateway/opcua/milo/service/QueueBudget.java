package flnet.gateway.opcua.milo.service;

import flnet.gateway.opcua.milo.Limits;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;

/**
 * Shares out the room in monitored items' queues, which fill when a client stops taking its
 * notifications, and for their event filters and triggering links. Room is counted in slots, each
 * about the memory of one scalar value. An item's first slot is free, since the number of items has
 * its own limit.
 */
final class QueueBudget {
  static final int ELEMENTS_PER_SLOT = 8;

  /**
   * What one item asks for.
   *
   * @param elements the array elements of its value; 0 for a scalar
   * @param held the queue size that it has; 0 for a new item
   * @param moreBytes the heap that it needs besides its queue, as for an event filter
   */
  record Wish(int elements, long queueSize, int held, long moreBytes) {}

  /** Queue sizes in the order of the wishes, and the slots that are set aside for them. */
  record Grant(int[] queueSizes, long slots) {}

  private static final class Account {
    final Map<UInteger, Long> slotsByItem = new HashMap<>();
    long slots;
  }

  private final Predicate<UInteger> subscriptionExists;
  private final Map<UInteger, Account> accounts = new HashMap<>();

  QueueBudget(Predicate<UInteger> subscriptionExists) {
    this.subscriptionExists = subscriptionExists;
  }

  /**
   * Sets room aside until {@link #release}. Queues get shorter as room runs out, and the last fifth
   * of the room lengthens no queue: it is kept for the first values of arrays, for filters and for
   * links.
   *
   * @param ofSession every subscription of the same session
   * @throws UaException if there is no room even for queues of one
   */
  synchronized Grant reserve(UInteger subscription, List<UInteger> ofSession, List<Wish> wishes)
      throws UaException {
    accounts.keySet().removeIf(subscriptionExists.negate());
    long inSession = used(ofSession);
    long inServer = used(accounts.keySet());
    long slots =
        wishes.stream()
            .mapToLong(
                wish ->
                    (wish.held() == 0 ? weight(wish.elements()) - 1 : 0)
                        + wish.moreBytes() / Limits.SLOT_BYTES)
            .sum();
    if (slots > 0
        && slots > Math.min(Limits.SLOTS_PER_SESSION - inSession, Limits.SLOTS - inServer)) {
      throw new UaException(StatusCodes.Bad_TooManyMonitoredItems);
    }
    long room =
        Math.min(Limits.SLOTS_PER_SESSION / 5 * 4L - inSession, Limits.SLOTS / 5 * 4L - inServer);
    int[] sizes = new int[wishes.size()];
    for (int i = 0; i < sizes.length; i++) {
      Wish wish = wishes.get(i);
      long weight = weight(wish.elements());
      long paid = Math.max(1, wish.held());
      long longest = Math.min(Limits.QUEUE_SIZE, Limits.SLOTS_PER_ITEM / weight);
      long affordable = paid + Math.max(0, room - slots) / weight;
      sizes[i] = (int) Math.max(1, Math.min(wish.queueSize(), Math.min(longest, affordable)));
      slots += Math.max(0, sizes[i] - paid) * weight;
    }
    account(subscription).slots += slots;
    return new Grant(sizes, slots);
  }

  synchronized void release(UInteger subscription, Grant grant) {
    account(subscription).slots -= grant.slots();
  }

  /**
   * Notes the queue and the further heap that an item has now; a size of 0 means that the item is
   * gone.
   */
  synchronized void record(
      UInteger subscription, UInteger item, int elements, int queueSize, long moreBytes) {
    Account account = account(subscription);
    long slots = Math.max(0, weight(elements) * queueSize - 1) + moreBytes / Limits.SLOT_BYTES;
    Long earlier =
        slots == 0 ? account.slotsByItem.remove(item) : account.slotsByItem.put(item, slots);
    account.slots += slots - (earlier == null ? 0 : earlier);
  }

  private Account account(UInteger subscription) {
    return accounts.computeIfAbsent(subscription, id -> new Account());
  }

  private long used(Collection<UInteger> subscriptions) {
    return subscriptions.stream()
        .map(accounts::get)
        .filter(Objects::nonNull)
        .mapToLong(account -> account.slots)
        .sum();
  }

  private static long weight(int elements) {
    return 1L + elements / ELEMENTS_PER_SLOT;
  }
}
