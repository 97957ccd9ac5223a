package flnet.gateway.app.web.route;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.security.Passwords;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** One login on the page. Logins are told apart by identity. */
@Internal
public final class Login {
  /** A login ends after this long, which is a shift, however much it is used. */
  static final Duration LIFETIME = Duration.ofHours(8);

  /** A login ends after this long with no request. An open page asks every second. */
  static final Duration IDLE_TIME = Duration.ofMinutes(30);

  private final Passwords.Admitted user;
  private final long startNanos;
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private volatile long usedNanos;

  Login(Passwords.Admitted user, long nowNanos) {
    this.user = user;
    startNanos = nowNanos;
    usedNanos = nowNanos;
  }

  /** Returns the user's name. */
  public String name() {
    return user.at(null).user();
  }

  /** Has an action run when the login is found to have ended. The action must not wait. */
  @SuppressWarnings("FutureReturnValueIgnored") // The actions only let go of things.
  public void onEnd(Runnable action) {
    ended.thenRun(action);
  }

  Passwords.Admitted user() {
    return user;
  }

  boolean hasExpired(long nowNanos) {
    return nowNanos - startNanos >= LIFETIME.toNanos()
        || nowNanos - usedNanos >= IDLE_TIME.toNanos();
  }

  void used(long nowNanos) {
    usedNanos = nowNanos;
  }

  boolean hasEnded() {
    return ended.isDone();
  }

  void end() {
    ended.complete(null);
  }
}
