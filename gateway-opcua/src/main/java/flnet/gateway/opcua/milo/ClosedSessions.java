package flnet.gateway.opcua.milo;

import flnet.gateway.core.Internal;
import java.lang.invoke.VarHandle;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.SessionListener;
import org.eclipse.milo.opcua.sdk.server.SessionManager;
import org.eclipse.milo.opcua.sdk.server.subscriptions.PublishQueue;
import org.eclipse.milo.opcua.sdk.server.subscriptions.PublishQueue.PendingPublish;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.sdk.server.subscriptions.SubscriptionManager;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;

/**
 * Clears up after sessions and connections that have ended. A closed session's subscriptions wait
 * for a transfer, and Milo would let them keep that session and its Publish requests, without any
 * bound.
 */
@Internal
public final class ClosedSessions implements SessionListener {
  private static final VarHandle LISTENERS =
      MiloInternals.field(SessionManager.class, "sessionListeners", List.class);

  private final OpcUaServer server;

  /** The closed sessions whose subscriptions are still there, the oldest first. */
  private final Deque<Session> withSubscriptions = new ArrayDeque<>();

  private ClosedSessions(OpcUaServer server) {
    this.server = server;
  }

  /**
   * Becomes the server's only session listener. Milo's own builds a tree of diagnostics nodes for
   * each session, even while diagnostics are off. That is slower than a client can open and close
   * sessions, and they wait for it in a queue that has no bound.
   */
  static void follow(OpcUaServer server) {
    ((List<?>) LISTENERS.get(server.getSessionManager())).clear();
    server.getSessionManager().addSessionListener(new ClosedSessions(server));
  }

  @Override
  public synchronized void onSessionClosed(Session closed) {
    dropPublishes(closed, pending -> true);
    withSubscriptions.add(closed);
    withSubscriptions.retainAll(
        server.getSubscriptions().values().stream()
            .map(Subscription::getSession)
            .collect(Collectors.toSet()));
    if (withSubscriptions.size() > Limits.SESSIONS) {
      deleteSubscriptions(server, withSubscriptions.remove());
    }
  }

  /** Ends the Publish requests that came over connections that are closed now. */
  public static void dropUnanswerable(OpcUaServer server) {
    server
        .getSessionManager()
        .getAllSessions()
        .forEach(
            session -> dropPublishes(session, pending -> !pending.context.getChannel().isActive()));
  }

  /**
   * Deletes the subscriptions that a closed session left for a transfer. Its subscription manager
   * has forgotten them, so they are first handed back to it.
   */
  static void deleteSubscriptions(OpcUaServer server, Session closed) {
    SubscriptionManager manager = closed.getSubscriptionManager();
    server.getSubscriptions().values().stream()
        .filter(each -> each.getSession().equals(closed))
        .toList()
        .forEach(manager::addSubscription);
    manager.sessionClosed(true);
  }

  private static void dropPublishes(Session session, Predicate<PendingPublish> unanswerable) {
    PublishQueue queue = session.getSubscriptionManager().getPublishQueue();
    synchronized (queue) {
      for (PendingPublish pending :
          Stream.generate(queue::poll).takeWhile(Objects::nonNull).toList()) {
        if (unanswerable.test(pending)) {
          pending.responseFuture.completeExceptionally(
              new UaException(StatusCodes.Bad_SessionClosed));
        } else {
          queue.addRequest(pending);
        }
      }
    }
  }
}
