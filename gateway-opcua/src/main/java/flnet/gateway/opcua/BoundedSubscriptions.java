package flnet.gateway.opcua;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultSubscriptionServiceSet;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.sdk.server.subscriptions.SubscriptionManager;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifySubscriptionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifySubscriptionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/** The subscription services, with the bounds that Milo has no setting for. */
final class BoundedSubscriptions extends DefaultSubscriptionServiceSet {
  private final OpcUaServer server;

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
    return super.onPublish(context, request).thenApply(this::forgetOldest);
  }

  /** Milo would keep 1,024 messages of any size for a client that never acknowledges. */
  private PublishResponse forgetOldest(PublishResponse response) {
    UInteger[] kept = response.getAvailableSequenceNumbers();
    Subscription subscription = server.getSubscriptions().get(response.getSubscriptionId());
    if (kept == null
        || subscription == null
        || kept.length <= Limits.UNACKNOWLEDGED_PER_SUBSCRIPTION) {
      return response;
    }
    int excess = kept.length - Limits.UNACKNOWLEDGED_PER_SUBSCRIPTION;
    Arrays.stream(kept, 0, excess).forEach(subscription::acknowledge);
    return new PublishResponse(
        response.getResponseHeader(),
        response.getSubscriptionId(),
        Arrays.copyOfRange(kept, excess, kept.length),
        response.getMoreNotifications(),
        response.getNotificationMessage(),
        response.getResults(),
        response.getDiagnosticInfos());
  }

  private static UInteger bound(UInteger notifications) {
    long asked = notifications.longValue();
    return uint(
        asked == 0
            ? Limits.NOTIFICATIONS_PER_MESSAGE
            : Math.min(asked, Limits.NOTIFICATIONS_PER_MESSAGE));
  }
}
