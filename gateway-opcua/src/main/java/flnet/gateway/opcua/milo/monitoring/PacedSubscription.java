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
 * A subscription with ids that mean nothing after a restart, and with the gateway's own items,
 * which keep each message within the size that the client takes.
 */
@Internal
public final class PacedSubscription extends Subscription {
  private static final Consumer<Subscription> START =
      MiloInternals.procedure(Subscription.class, "startPublishingTimer");
  private static final VarHandle UNFINISHED =
      MiloInternals.field(Subscription.class, "lastIterator", Iterator.class);
  private static final SecureRandom RANDOM = new SecureRandom();

  /** A message's own fields, and the wrappers of its data changes and its events. */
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
   * An id that an earlier run of the gateway is most unlikely to have used, with no stored state
   * and no trust in the clock. It is positive as an Int32 too, since some clients keep it in one.
   */
  public static long randomId() {
    return RANDOM.nextInt(1, Integer.MAX_VALUE);
  }

  /**
   * The gateway's own form of an item that has just been created. In a server that the gateway did
   * not set up, this puts that form in the place of Milo's.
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

  /** Milo goes on to hand this same list to the address space, which so gets the new items too. */
  @Override
  public synchronized void addMonitoredItems(List<BaseMonitoredItem<?>> created) {
    created.replaceAll(item -> adopt(getSession().getServer(), item, room));
    super.addMonitoredItems(created);
  }

  /**
   * Milo would keep a deleted item and its queue, in links and among the items of an unfinished
   * round of messages.
   */
  @Override
  public synchronized void removeMonitoredItems(List<BaseMonitoredItem<?>> deleted) {
    super.removeMonitoredItems(deleted);
    UNFINISHED.setVolatile(this, Collections.emptyIterator());
    deleted.forEach(triggers::remove);
    triggers.forEach(
        trigger -> trigger.getTriggeredItems().keySet().retainAll(getMonitoredItems().keySet()));
  }

  /** A session that a subscription has left keeps it until its next Publish, so it is emptied. */
  @Override
  public synchronized List<BaseMonitoredItem<?>> deleteSubscription() {
    List<BaseMonitoredItem<?>> items = super.deleteSubscription();
    getMonitoredItems().clear();
    UNFINISHED.setVolatile(this, Collections.emptyIterator());
    triggers.clear();
    Arrays.stream(getAvailableSequenceNumbers()).forEach(this::acknowledge);
    return items;
  }

  /** Call it when an item's triggering links have been set. */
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
