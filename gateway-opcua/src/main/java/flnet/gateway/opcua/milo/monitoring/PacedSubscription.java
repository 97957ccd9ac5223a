package flnet.gateway.opcua.milo.monitoring;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.milo.MiloInternals;
import java.lang.invoke.VarHandle;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.items.BaseMonitoredItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredDataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredEventItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.sdk.server.subscriptions.SubscriptionManager;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionRequest;

/**
 * A subscription whose own id and item ids are random, so that a client's ids from before a restart
 * match nothing. Its items are the gateway's, which keep each message within the size that the
 * client takes.
 */
@Internal
public final class PacedSubscription extends Subscription {
  private static final Consumer<Subscription> START =
      MiloInternals.procedure(Subscription.class, "startPublishingTimer");
  private static final VarHandle UNFINISHED =
      MiloInternals.field(Subscription.class, "lastIterator", Iterator.class);
  private static final SecureRandom RANDOM = new SecureRandom();

  /** The bytes that a message needs besides its notifications, for its fields and wrappers. */
  private static final int MESSAGE_BYTES = 128;

  private final AtomicLong lastItemId = new AtomicLong(randomId());
  private final MessageRoom room;

  /** The items that have been given triggering links. This subscription's lock guards it. */
  private final Set<BaseMonitoredItem<?>> triggers = new HashSet<>();

  private PacedSubscription(
      SubscriptionManager manager,
      UInteger id,
      CreateSubscriptionRequest asked,
      long maxNotifications,
      ToIntFunction<Session> answerBytes) {
    super(
        manager,
        id,
        asked.getRequestedPublishingInterval(),
        asked.getRequestedMaxKeepAliveCount().longValue(),
        asked.getRequestedLifetimeCount().longValue(),
        maxNotifications,
        asked.getPublishingEnabled(),
        asked.getPriority().intValue());
    room =
        new MessageRoom(
            () ->
                answerBytes.applyAsInt(getSession())
                    - MESSAGE_BYTES
                    - Integer.BYTES * getUnacknowledgeMessageCount().intValue());
  }

  /**
   * Adds a subscription to a session, and starts it.
   *
   * @param answerBytes gives the room in a session's answers to Publish
   */
  public static Subscription open(
      Session session,
      CreateSubscriptionRequest asked,
      long maxNotifications,
      ToIntFunction<Session> answerBytes) {
    SubscriptionManager manager = session.getSubscriptionManager();
    Subscription subscription;
    do {
      subscription =
          new PacedSubscription(manager, uint(randomId()), asked, maxNotifications, answerBytes);
    } while (session.getServer().getSubscriptions().putIfAbsent(subscription.getId(), subscription)
        != null);
    manager.addSubscription(subscription);
    START.accept(subscription);
    return subscription;
  }

  /**
   * Returns an id that an earlier run of the gateway is most unlikely to have used, with no stored
   * state and no trust in the clock. It is positive as an Int32 too, since some clients keep it in
   * one.
   */
  public static long randomId() {
    return RANDOM.nextInt(1, Integer.MAX_VALUE);
  }

  /**
   * Returns the {@link ValueQueue} or {@link EventQueue} for an item that has just been created. If
   * the item is still Milo's, as in a server without the gateway's services, this replaces it.
   */
  public static MonitoredItem own(OpcUaServer server, MonitoredItem created) {
    Subscription subscription = server.getSubscriptions().get(created.getSubscriptionId());
    if (created instanceof Triggerable || !(created instanceof BaseMonitoredItem<?> milos)) {
      return created;
    }
    BaseMonitoredItem<?> own = adopt(server, milos, new MessageRoom(() -> Integer.MAX_VALUE));
    if (subscription != null) {
      subscription.getMonitoredItems().replace(milos.getId(), milos, own);
    }
    return own;
  }

  @Override
  public long nextItemId() {
    return lastItemId.updateAndGet(last -> last % Integer.MAX_VALUE + 1);
  }

  /**
   * Replaces Milo's new items with the gateway's, in the list itself. Milo then hands the same list
   * to the address space, which so gets the replacements too.
   */
  @Override
  public synchronized void addMonitoredItems(List<BaseMonitoredItem<?>> created) {
    created.replaceAll(item -> adopt(getSession().getServer(), item, room));
    super.addMonitoredItems(created);
  }

  /**
   * Also drops the references that Milo would keep to the deleted items and their queues: in
   * triggering links, and in its iterator over the items that did not fit the last message.
   */
  @Override
  public synchronized void removeMonitoredItems(List<BaseMonitoredItem<?>> deleted) {
    super.removeMonitoredItems(deleted);
    UNFINISHED.setVolatile(this, Collections.emptyIterator());
    deleted.forEach(triggers::remove);
    triggers.forEach(
        trigger -> trigger.getTriggeredItems().keySet().retainAll(getMonitoredItems().keySet()));
  }

  /**
   * Also empties the subscription. After a transfer, its former session keeps a reference to it
   * until that session's next Publish.
   */
  @Override
  public synchronized List<BaseMonitoredItem<?>> deleteSubscription() {
    List<BaseMonitoredItem<?>> items = super.deleteSubscription();
    getMonitoredItems().clear();
    UNFINISHED.setVolatile(this, Collections.emptyIterator());
    triggers.clear();
    Arrays.stream(getAvailableSequenceNumbers()).forEach(this::acknowledge);
    return items;
  }

  /** Records that an item has triggering links, so that deleted items are removed from them. */
  public synchronized void linksChanged(BaseMonitoredItem<?> trigger) {
    triggers.add(trigger);
  }

  /** The number of items that an item triggers. */
  public synchronized int linksOf(BaseMonitoredItem<?> item) {
    return triggers.contains(item) ? item.getTriggeredItems().size() : 0;
  }

  private static BaseMonitoredItem<?> adopt(
      OpcUaServer server, BaseMonitoredItem<?> item, MessageRoom room) {
    return item instanceof MonitoredDataItem data
        ? new ValueQueue(server, data, room)
        : new EventQueue(server, (MonitoredEventItem) item, room);
  }
}
