package flnet.gateway.opcua.milo.service;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.milo.ClosedSessions;
import flnet.gateway.opcua.milo.Limits;
import flnet.gateway.opcua.milo.MiloInternals;
import flnet.gateway.opcua.milo.connection.Exchange;
import flnet.gateway.opcua.milo.monitoring.PacedSubscription;
import flnet.gateway.opcua.milo.service.Unacknowledged.Sent;
import java.lang.invoke.VarHandle;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.servicesets.AbstractServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultSubscriptionServiceSet;
import org.eclipse.milo.opcua.sdk.server.subscriptions.PublishQueue;
import org.eclipse.milo.opcua.sdk.server.subscriptions.PublishQueue.PendingPublish;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.sdk.server.subscriptions.SubscriptionManager;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifySubscriptionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifySubscriptionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.NotificationMessage;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.SubscriptionAcknowledgement;
import org.eclipse.milo.opcua.stack.core.types.structured.TransferSubscriptionsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.TransferSubscriptionsResponse;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/** The subscription services, with the bounds that Milo has no setting for. */
@Internal
public final class BoundedSubscriptions extends DefaultSubscriptionServiceSet {
  private static final VarHandle TRANSFERRED =
      MiloInternals.field(SubscriptionManager.class, "transferred", List.class);

  private final OpcUaServer server;
  private final Unacknowledged kept = new Unacknowledged();

  /** For each session, the fewest bytes that any of its Publish requests left for notifications. */
  private final Map<Session, Integer> answerBytes =
      Collections.synchronizedMap(new WeakHashMap<>());

  public BoundedSubscriptions(OpcUaServer server) {
    super(server);
    this.server = server;
  }

  @Override
  public CreateSubscriptionResponse onCreateSubscription(
      ServiceRequestContext context, CreateSubscriptionRequest asked) throws UaException {
    Session session = server.getSessionManager().getSession(context, asked.getRequestHeader());
    Subscription opened;
    synchronized (this) {
      if (session.getSubscriptionManager().getSubscriptions().size()
              >= Limits.SUBSCRIPTIONS_PER_SESSION
          || server.getSubscriptions().size() >= Limits.SUBSCRIPTIONS) {
        throw new UaException(StatusCodes.Bad_TooManySubscriptions);
      }
      opened =
          PacedSubscription.open(
              session,
              asked,
              bound(asked.getMaxNotificationsPerPublish()).longValue(),
              this::answerBytes);
    }
    return new CreateSubscriptionResponse(
        AbstractServiceSet.createResponseHeader(asked),
        opened.getId(),
        opened.getPublishingInterval(),
        uint(opened.getLifetimeCount()),
        uint(opened.getMaxKeepAliveCount()));
  }

  @Override
  public TransferSubscriptionsResponse onTransferSubscriptions(
      ServiceRequestContext context, TransferSubscriptionsRequest request) throws UaException {
    Session session = server.getSessionManager().getSession(context, request.getRequestHeader());
    List<UInteger> ids =
        Operations.atMost(uint(Limits.SUBSCRIPTIONS_PER_SESSION), request.getSubscriptionIds());
    SubscriptionManager own = session.getSubscriptionManager();
    if (own.getSubscriptions().size()
            + ids.stream()
                .distinct()
                .filter(
                    id ->
                        own.getSubscription(id) == null
                            && server.getSubscriptions().containsKey(id))
                .count()
        > Limits.SUBSCRIPTIONS_PER_SESSION) {
      throw new UaException(StatusCodes.Bad_TooManySubscriptions);
    }
    TransferSubscriptionsResponse response = super.onTransferSubscriptions(context, request);
    server.getSessionManager().getAllSessions().forEach(this::trimTransfers);
    return response;
  }

  /**
   * Milo keeps a list of the subscriptions that have left a session until that session's next
   * Publish requests. This leaves in it only those that still exist, and each once.
   */
  private void trimTransfers(Session session) {
    Set<Object> seen = new HashSet<>();
    ((List<?>) TRANSFERRED.get(session.getSubscriptionManager()))
        .removeIf(
            each ->
                !seen.add(each)
                    || !server.getSubscriptions().containsKey(((Subscription) each).getId()));
  }

  @Override
  public ModifySubscriptionResponse onModifySubscription(
      ServiceRequestContext context, ModifySubscriptionRequest asked) throws UaException {
    return super.onModifySubscription(
        context,
        new ModifySubscriptionRequest(
            asked.getRequestHeader(),
            asked.getSubscriptionId(),
            asked.getRequestedPublishingInterval(),
            asked.getRequestedLifetimeCount(),
            asked.getRequestedMaxKeepAliveCount(),
            bound(asked.getMaxNotificationsPerPublish()),
            asked.getPriority()));
  }

  @Override
  public CompletableFuture<PublishResponse> onPublish(
      ServiceRequestContext context, PublishRequest request) {
    Session session;
    try {
      session = server.getSessionManager().getSession(context, request.getRequestHeader());
    } catch (UaException e) {
      return CompletableFuture.failedFuture(e);
    }
    SubscriptionManager subscriptions = session.getSubscriptionManager();
    PublishQueue waiting = subscriptions.getPublishQueue();
    int acknowledgements = Lists.ofNullable(request.getSubscriptionAcknowledgements()).size();
    int room = Exchange.of(context).room(session) - Integer.BYTES * acknowledgements;
    answerBytes.merge(session, room, Math::min);
    // Part 4, 5.13.5: the oldest request gives way.
    PendingPublish oldest =
        waiting.size() >= Limits.PUBLISH_REQUESTS_PER_SESSION ? waiting.poll() : null;
    if (oldest != null) {
      oldest.responseFuture.completeExceptionally(
          new UaException(StatusCodes.Bad_TooManyPublishRequests));
    }
    for (SubscriptionAcknowledgement received :
        Lists.ofNullable(request.getSubscriptionAcknowledgements())) {
      if (subscriptions.getSubscription(received.getSubscriptionId()) != null) {
        kept.remove(new Sent(received.getSubscriptionId(), received.getSequenceNumber()));
      }
    }
    CompletableFuture<PublishResponse> answer = super.onPublish(context, request);
    Exchange.of(context).markQueued();
    if (!context.getChannel().isActive()) {
      // The connection closed while this request was on its way, so the clearing up missed it.
      ClosedSessions.dropUnanswerable(server);
    }
    return answer.thenApply(this::keep);
  }

  private int answerBytes(Session session) {
    return Math.min(
        Limits.NOTIFICATION_MESSAGE_BYTES, answerBytes.getOrDefault(session, Integer.MAX_VALUE));
  }

  private PublishResponse keep(PublishResponse response) {
    NotificationMessage message = response.getNotificationMessage();
    long bytes =
        Lists.ofNullable(message.getNotificationData()).stream()
            .mapToLong(data -> data.getBody() instanceof ByteString body ? body.length() : 0)
            .sum();
    if (bytes > 0) {
      for (Sent oldest :
          kept.add(new Sent(response.getSubscriptionId(), message.getSequenceNumber()), bytes)) {
        Subscription subscription = server.getSubscriptions().get(oldest.subscription());
        if (subscription != null) {
          // This thread holds one subscription's lock, and must not wait for another's.
          server
              .getExecutorService()
              .execute(() -> subscription.acknowledge(oldest.sequenceNumber()));
        }
      }
    }
    return response;
  }

  private static UInteger bound(UInteger notifications) {
    long asked = notifications.longValue();
    return uint(
        asked == 0
            ? Limits.NOTIFICATIONS_PER_MESSAGE
            : Math.min(asked, Limits.NOTIFICATIONS_PER_MESSAGE));
  }
}
