package flnet.gateway.app.web.route;

import com.google.common.base.Suppliers;
import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.Multiset;
import flnet.gateway.app.web.http.Request;
import flnet.gateway.core.Internal;
import flnet.gateway.core.access.Audit;
import flnet.gateway.core.access.Result;
import flnet.gateway.opcua.security.Passwords;
import java.net.InetAddress;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The page's logins, by their tokens. They are in memory only, so a restart ends them. Any thread
 * may call it.
 */
@Internal
public final class Logins {
  static final int MAX_LOGINS = 200;

  /** A script that logs in again and again pushes out only its own user's logins. */
  static final int MAX_OF_A_USER = 20;

  /** One address may have this many passwords waiting, so that it cannot take the whole lane. */
  static final int MAX_WAITING_OF_AN_ADDRESS = 4;

  private static final int TOKEN_BYTES = 32;

  private final Passwords passwords;
  private final LongSupplier clockNanos;
  private final Supplier<SecureRandom> random = Suppliers.memoize(SecureRandom::new);

  /** The logins, the least recently used first. */
  private final Map<String, Login> byToken = new LinkedHashMap<>(16, 0.75f, true);

  private final Multiset<InetAddress> waiting = ConcurrentHashMultiset.create();

  public Logins(Passwords passwords, LongSupplier clockNanos) {
    this.passwords = passwords;
    this.clockNanos = clockNanos;
  }

  /** Checks a password, which may take half a minute, and returns the token of a new login. */
  String open(Request request, String name, String password) throws InterruptedException {
    byte[] bytes = new byte[TOKEN_BYTES];
    random.get().nextBytes(bytes);
    String token = Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    open(request, name, password, token);
    return token;
  }

  /**
   * Checks a password as the other method does, and keeps the login under a token of the caller's.
   */
  void open(Request request, String name, String password, String token)
      throws InterruptedException {
    Login login = new Login(check(request, name, password), clockNanos.getAsLong());
    Audit.record(
        login.user().at(request.peer()),
        "login",
        "page",
        request.encrypted() ? "HTTPS" : "HTTP",
        Result.GOOD.statusName(),
        null);
    synchronized (this) {
      endFirst(each -> each.hasExpired(clockNanos.getAsLong()), 0);
      endFirst(each -> each.name().equals(login.name()), MAX_OF_A_USER - 1);
      endFirst(each -> true, MAX_LOGINS - 1);
      byToken.put(token, login);
    }
  }

  /**
   * Returns the login of a request's token, unless it has expired or others could have read the
   * token. It reads no file, so the login must still be {@link #confirm confirmed}.
   */
  Optional<Login> of(Request request) {
    return request.credentials("Bearer").filter(token -> request.isPrivate()).flatMap(this::of);
  }

  synchronized Optional<Login> of(String token) {
    Login login = byToken.get(token);
    long now = clockNanos.getAsLong();
    if (login == null || login.hasExpired(now)) {
      return Optional.empty();
    }
    login.used(now);
    return Optional.of(login);
  }

  /**
   * Returns whether a login still holds, and ends it if its user was removed or changed. It reads
   * the file of users.
   */
  boolean confirm(Login login) {
    if (login.hasExpired(clockNanos.getAsLong()) || passwords.isWithdrawn(login.user())) {
      close(login);
    }
    return !login.hasEnded();
  }

  synchronized void close(Login login) {
    endFirst(login::equals, 0);
  }

  boolean hasNoUser() {
    return passwords.hasNoUser();
  }

  /** Refuses a request whose password other machines could have read. */
  static void requirePrivate(Request request) {
    if (!request.isPrivate()) {
      throw RefusalException.forbidden(
          "A password is accepted only over loopback or HTTPS. Set web.tls = true and restart the gateway, or open the page on its own machine.");
    }
  }

  private Passwords.Admitted check(Request request, String name, String password)
      throws InterruptedException {
    requirePrivate(request);
    try {
      if (waiting.add(request.peer(), 1) >= MAX_WAITING_OF_AN_ADDRESS) {
        throw RefusalException.tooMany(
            "There are too many attempts to log in. Wait ten seconds, and try again.");
      }
      return passwords.check(request.peer(), name, password);
    } catch (Passwords.RefusedException e) {
      String message = String.valueOf(e.getMessage());
      throw e.isWrong()
          ? RefusalException.noLogin(message)
          : e.isBusy() ? RefusalException.tooMany(message) : RefusalException.unavailable(message);
    } finally {
      waiting.remove(request.peer());
    }
  }

  /** Ends the least recently used of the chosen logins, until only {@code left} of them remain. */
  private void endFirst(Predicate<Login> chosen, int left) {
    List<Login> all = byToken.values().stream().filter(chosen).toList();
    List<Login> ending = all.subList(0, Math.max(0, all.size() - left));
    byToken.values().removeAll(ending);
    ending.forEach(Login::end);
  }
}
