package flnet.gateway.opcua.security;

import flnet.gateway.core.Internal;
import flnet.gateway.core.access.Actor;
import java.net.InetAddress;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.server.AccessContext;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.SessionManager;
import org.eclipse.milo.opcua.sdk.server.identity.Identity;
import org.jspecify.annotations.Nullable;

/**
 * Who makes a request. Look it up for each request, which is cheap: a session can change its user.
 *
 * @param user the user name, or {@link #ANONYMOUS}
 * @param address where the session connects from; null for the server's own calls
 */
@Internal
public record Caller(String user, Role role, @Nullable InetAddress address) {
  /** Stands for a session without a user name. No user can have this name. */
  public static final String ANONYMOUS = "(anonymous)";

  private static final Caller NOBODY = new Caller("(nobody)", Role.VIEWER, null);

  /** The caller of a read, write or call. A request with no session has a viewer's rights. */
  public static Caller of(AccessContext context) {
    return context.getSession().map(Caller::of).orElse(NOBODY);
  }

  public static Caller of(Session session) {
    return grant(session)
        .map(grant -> new Caller(grant.user(), grant.role(), session.getClientAddress()))
        .orElse(NOBODY);
  }

  /** Empty until the session has logged in. */
  static Optional<Grant> grant(Session session) {
    Identity identity = session.getIdentity();
    return identity != null && identity.getUserData() instanceof Grant grant
        ? Optional.of(grant)
        : Optional.empty();
  }

  /** The caller as the core's rules and audit know it. */
  public Actor actor() {
    return new Actor(user, role.inCore(), address);
  }

  /** Whether the caller has this role or a higher one. */
  public boolean has(Role needed) {
    return role.includes(needed);
  }

  /** What a login leaves on its session; an anonymous one has no account. */
  record Grant(String user, Role role, UserFile.@Nullable Account account) {}

  /** Closes a session with its subscriptions, and returns the line for the log. */
  public static String expel(SessionManager sessions, Session session, String reason) {
    Caller caller = of(session);
    sessions.killSession(session.getSessionId(), true);
    return "Closed the session of "
        + LogText.quote(caller.user())
        + " from "
        + LogText.address(caller.address())
        + ": "
        + reason
        + ".";
  }
}
