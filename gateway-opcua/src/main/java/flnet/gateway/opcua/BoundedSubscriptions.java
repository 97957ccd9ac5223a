package flnet.gateway.opcua;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import flnet.gateway.opcua.Unacknowledged.Sent;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultSubscriptionServiceSet;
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
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/** The subscription services, with the bounds that Milo has no setting for. */
final class BoundedSubscriptions extends DefaultSubscriptionServiceSet {
  private final OpcUaServer server;
  private final Unacknowledged kept = new Unacknowledged();

  BoundedSubscriptions(OpcUaServer server) {
    super(server);
    this.server = server;
  }

  @Override
  public CreateSubscriptionResponse onCreateSubscription(
      ServiceRequestContext context, CreateSubscriptionRequest asked) throws UaException {
    return super.onCreateSubscription(
        context,
        new CreateSubscriptionRequest(
            asked.getRequestHeader(),
            asked.getRequestedPublishingInterval(),
            asked.getRequestedLifetimeCount(),
            asked.getRequestedMaxKeepAliveCount(),
            bound(asked.getMaxNotificationsPerPublish()),
            asked.getPublishingEnabled(),
            asked.getPriority()));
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
    SubscriptionManager subscriptions;
    try {
      subscriptions =
          server
              .getSessionManager()
              .getSession(context, request.getRequestHeader())
              .getSubscriptionManager();
    } catch (UaException e) {
      return CompletableFuture.failedFuture(e);
    }
    if (subscriptions.getPublishQueue().size() >= Limits.PUBLISH_REQUESTS_PER_SESSION) {
      return CompletableFuture.failedFuture(
          new UaException(StatusCodes.Bad_TooManyPublishRequests));
    }
    for (SubscriptionAcknowledgement received :
        Lists.ofNullable(request.getSubscriptionAcknowledgements())) {
      if (subscriptions.getSubscription(received.getSubscriptionId()) != null) {
        kept.remove(new Sent(received.getSubscriptionId(), received.getSequenceNumber()));
      }
    }
    return super.onPublish(context, request).thenApply(this::keep);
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
