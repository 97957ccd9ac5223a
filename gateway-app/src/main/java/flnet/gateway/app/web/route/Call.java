package flnet.gateway.app.web.route;

import flnet.gateway.app.web.http.Reply;
import flnet.gateway.app.web.http.Request;
import flnet.gateway.core.Internal;
import flnet.gateway.core.access.Actor;
import flnet.gateway.core.access.Audit;
import flnet.gateway.core.access.Result;
import flnet.gateway.core.access.Role;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One request on its way through a route, and what the audit log will say about it. */
@Internal
public final class Call {
  private record Failure(String result, String error) {}

  private final Request request;
  private final byte[] bytes;
  private final @Nullable Login login;
  private @Nullable Body body;
  private String target;
  private @Nullable Object value;
  private String result = Result.GOOD.statusName();
  private @Nullable String reason;

  Call(Request request, byte[] bytes, @Nullable Login login) {
    this.request = request;
    this.bytes = bytes;
    this.login = login;
    target = request.path();
  }

  public Request request() {
    return request;
  }

  public byte[] bytes() {
    return bytes;
  }

  public Body body() {
    if (body == null) {
      body = Body.parse(bytes);
    }
    return body;
  }

  /**
   * Returns a parameter of the URL, or if that is empty, the key of the body's JSON; empty for
   * neither.
   */
  public String argument(String name) {
    String inUrl = request.parameter(name);
    return inUrl.isEmpty() ? body().optionalText(name).orElse("") : inUrl;
  }

  /**
   * Returns an {@link #argument} that is a whole number from 0 to {@code max}. A missing one is 0.
   */
  public int number(String name, int max) {
    String text = argument(name);
    if (!text.matches("[0-9]{0,9}") || Integer.parseInt("0" + text) > max) {
      throw RefusalException.badInput(name + " is a whole number from 0 to " + max + ".");
    }
    return Integer.parseInt("0" + text);
  }

  public Optional<Login> optionalLogin() {
    return Optional.ofNullable(login);
  }

  /** Returns the login, on a route that needs one. */
  public Login login() {
    return Objects.requireNonNull(login);
  }

  /** Returns who asks, on a route that needs a login. */
  public Actor actor() {
    return login().user().at(request.peer());
  }

  /** Refuses the call unless its user has this role or a higher one. */
  public void require(Role needed) {
    Role role = actor().role();
    if (!role.includes(needed)) {
      throw RefusalException.forbidden(
          "This needs the role "
              + needed.key()
              + ", not "
              + role.key()
              + ". Log in as a user who has it.");
    }
  }

  /** Returns one of the gateway's English messages in the language that the request asks for. */
  public String say(String message) {
    boolean japanese =
        request
            .headers()
            .get(HttpHeaderNames.ACCEPT_LANGUAGE, "")
            .regionMatches(true, 0, "ja", 0, 2);
    return japanese ? Japanese.of(message) : message;
  }

  /** Tells the audit log what the call acts on, and with which value. */
  public void about(String what, @Nullable Object with) {
    target = what;
    value = with;
  }

  /** Tells the audit log how the call ended, if that was not Good. */
  public void ended(String statusName, @Nullable String why) {
    result = statusName;
    reason = why;
  }

  /** Returns the answer to a refusal. */
  Reply refused(RefusalException refusal) {
    String message = String.valueOf(refusal.getMessage());
    ended(refusal.result(), message);
    Reply reply = Reply.json(refusal.status(), new Failure(refusal.result(), say(message)));
    return refusal.status().equals(HttpResponseStatus.UNAUTHORIZED)
        ? reply.with("www-authenticate", "Bearer")
        : reply;
  }

  /** Adds the call to the audit log, unless the action is empty or nobody is logged in. */
  void audit(String action) {
    if (!action.isEmpty() && login != null) {
      Audit.record(actor(), action, target, value, result, reason);
    }
  }
}
