package flnet.gateway.app.web.route;

import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import flnet.gateway.app.web.http.Reply;
import flnet.gateway.app.web.http.Request;
import flnet.gateway.core.Internal;
import flnet.gateway.core.access.Actor;
import flnet.gateway.core.access.Role;
import io.netty.handler.codec.http.HttpMethod;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The routes that begin and end a login. */
@Internal
public final class LoginRoutes {
  /**
   * What the page needs to know before it asks for a password.
   *
   * @param user null if the request has no login
   * @param takesPassword whether a password would be accepted over this connection
   * @param addUser the command that adds a user; null if there is one
   */
  private record State(
      @Nullable String user,
      @Nullable String role,
      boolean takesPassword,
      @Nullable String addUser) {}

  private record Token(String token, String user, String role, long lifetimeSeconds) {}

  private record Done() {}

  private final Logins logins;
  private final String addUser;

  /** Makes the routes. {@code addUser} is the command that adds an engineer. */
  public LoginRoutes(Logins logins, String addUser) {
    this.logins = logins;
    this.addUser = addUser;
  }

  public List<Route> routes() {
    return List.of(
        Route.open(HttpMethod.GET, "/api/login", this::state).on(Lane.READING),
        Route.open(HttpMethod.POST, "/api/login", this::logIn).on(Lane.PASSWORDS),
        Route.post("/api/logout", Role.VIEWER, this::logOut).audited("logout"));
  }

  /**
   * Makes a GET that takes a name and a password in each request too, since Prometheus cannot log
   * in. The password is hashed once for each login's lifetime.
   */
  public Route forScrapers(String path, Route.Handler handler) {
    // A scraper's token is a keyed hash, so that no password is kept and no token can be guessed.
    HashFunction tokens =
        Hashing.hmacSha256(UUID.randomUUID().toString().getBytes(StandardCharsets.US_ASCII));
    return Route.open(
            HttpMethod.GET,
            path,
            call -> {
              if (call.optionalLogin().isEmpty()) {
                admitScraper(call.request(), tokens);
              }
              return handler.answer(call);
            })
        .on(Lane.PASSWORDS);
  }

  private Reply state(Call call) {
    boolean in = call.optionalLogin().isPresent();
    return Reply.json(
        new State(
            in ? call.actor().user() : null,
            in ? call.actor().role().key() : null,
            call.request().isPrivate(),
            logins.hasNoUser() ? addUser : null));
  }

  private Reply logIn(Call call) throws InterruptedException {
    Logins.requirePrivate(call.request());
    String token =
        logins.open(call.request(), call.body().text("user"), call.body().text("password"));
    Actor user = logins.of(token).orElseThrow(Dispatcher::noLogin).user().at(null);
    return Reply.json(new Token(token, user.user(), user.role().key(), Login.LIFETIME.toSeconds()));
  }

  private Reply logOut(Call call) {
    call.about("page", null);
    logins.close(call.login());
    return Reply.json(new Done());
  }

  private void admitScraper(Request request, HashFunction tokens) throws InterruptedException {
    String encoded = request.credentials("Basic").orElseThrow(Dispatcher::noLogin);
    Logins.requirePrivate(request);
    String token = tokens.hashString(encoded, StandardCharsets.UTF_8).toString();
    if (logins.of(token).filter(logins::confirm).isEmpty()) {
      String[] parts;
      try {
        parts =
            new String(Base64.getDecoder().decode(encoded), StandardCharsets.UTF_8).split(":", 2);
      } catch (IllegalArgumentException e) {
        throw Dispatcher.noLogin();
      }
      logins.open(request, parts[0], parts.length == 2 ? parts[1] : "", token);
    }
  }
}
