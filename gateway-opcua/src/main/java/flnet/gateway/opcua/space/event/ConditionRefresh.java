package flnet.gateway.opcua.space.event;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.milo.monitoring.EventQueue;
import flnet.gateway.opcua.space.model.Refusal;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.util.Lists;

/**
 * Part 9's ConditionRefresh and ConditionRefresh2, which any session may call for its own
 * subscriptions.
 */
@Internal
public final class ConditionRefresh {
  private ConditionRefresh() {}

  public static boolean isNamedBy(CallMethodRequest call) {
    return call.getMethodId().equals(NodeIds.ConditionType_ConditionRefresh)
        || call.getMethodId().equals(NodeIds.ConditionType_ConditionRefresh2);
  }

  /**
   * Starts the refresh, or throws a {@link Refusal}. One that is asked for during another follows
   * that.
   */
  public static void call(Session session, CallMethodRequest call) {
    if (!call.getObjectId().equals(NodeIds.ConditionType)
        && !call.getObjectId().equals(NodeIds.Server)) {
      throw new Refusal(StatusCodes.Bad_MethodInvalid, "Call this method on ConditionType, i=2782");
    }
    boolean oneItem = call.getMethodId().equals(NodeIds.ConditionType_ConditionRefresh2);
    List<UInteger> ids = ids(Lists.ofNullable(call.getInputArguments()), oneItem ? 2 : 1);
    Subscription subscription = session.getSubscriptionManager().getSubscription(ids.get(0));
    if (subscription == null) {
      throw session.getServer().getSubscriptions().containsKey(ids.get(0))
          ? new Refusal(StatusCodes.Bad_UserAccessDenied, "The subscription is another session's")
          : new Refusal(StatusCodes.Bad_SubscriptionIdInvalid, "There is no such subscription");
    }
    List<EventQueue> items =
        (oneItem
                ? Stream.ofNullable(subscription.getMonitoredItems().get(ids.get(1)))
                : subscription.getMonitoredItems().values().stream())
            .filter(EventQueue.class::isInstance)
            .map(EventQueue.class::cast)
            .toList();
    if (items.isEmpty()) {
      throw oneItem
          ? new Refusal(
              StatusCodes.Bad_MonitoredItemIdInvalid,
              "The subscription has no such item for events")
          : new Refusal(StatusCodes.Bad_NothingToDo, "The subscription has no item for events");
    }
    items.forEach(EventQueue::refresh);
  }

  private static List<UInteger> ids(List<Variant> given, int count) {
    if (given.size() != count) {
      throw new Refusal(
          given.size() < count
              ? StatusCodes.Bad_ArgumentsMissing
              : StatusCodes.Bad_TooManyArguments,
          "ConditionRefresh takes a subscription's id, and ConditionRefresh2 also an item's");
    }
    if (!given.stream().allMatch(id -> id.value() instanceof UInteger)) {
      throw new Refusal(StatusCodes.Bad_InvalidArgument, "An id must be of type UInt32");
    }
    return given.stream().map(id -> (UInteger) id.value()).toList();
  }
}
