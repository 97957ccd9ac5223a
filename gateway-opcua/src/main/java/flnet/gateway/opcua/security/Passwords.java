package flnet.gateway.opcua.security;

import flnet.gateway.core.Internal;
import flnet.gateway.core.access.Actor;
import flnet.gateway.core.access.Audit;
import flnet.gateway.opcua.security.UserFile.Account;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.jspecify.annotations.Nullable;

/**
 * Checks passwords for OPC UA and for the page, so that both share one limit on guessing. Any
 * thread that may wait can call it.
 */
@Internal
public final class Passwords {
  private static final long MAX_QUEUE_SECONDS = 20;

  /** A user whose password was right. */
  public static final class Admitted {
    private final Account account;

    private Admitted(Account account) {
      this.account = account;
    }

    /** Returns the user as the core's rules and audit know it. */
    public Actor at(@Nullable InetAddress address) {
      return new Caller(account.name(), account.role(), address).actor();
    }

    Account account() {
      return account;
    }
  }

  /**
   * A refused login, which has been logged and audited. Its message may be shown to anyone: it has
   * no name, and does not tell whether the user exists.
   */
  public static final class RefusedException extends Exception {
    private final long status;

    private RefusedException(long status, String message) {
      super(message, null, false, false);
      this.status = status;
    }

    /** Returns whether the password was checked, and did not fit the name. */
    public boolean isWrong() {
      return status == StatusCodes.Bad_UserAccessDenied;
    }

    /** Returns whether the password was not checked, because of too many other attempts. */
    public boolean isBusy() {
      return status == StatusCodes.Bad_ServerTooBusy;
    }

    long status() {
      return status;
    }
  }

  private final UserFile users;
  private final Warnings warnings = new Warnings(Logins.class);
  private final LoginThrottle throttle = new LoginThrottle();

  /** Lets one password be hashed at a time, so that logins leave cores for the ring. */
  private final Semaphore hashing = new Semaphore(1, true);

  public Passwords(UserFile users) {
    this.users = users;
  }

  /** Checks a password. After failures it waits up to 10 s for its turn, and 20 s for others. */
  public Admitted check(InetAddress from, String name, String password)
      throws RefusedException, InterruptedException {
    String address = LogText.address(from);
    awaitTurn(from, name);
    try {
      Account account = users.accounts().get(name);
      boolean matches = (account == null ? PasswordHash.NONE : account.hash()).matches(password);
      if (account == null || !matches) {
        throttle.failed(address, name, nowMillis());
        record(
            from,
            name,
            StatusCodes.Bad_UserAccessDenied,
            account == null ? "there is no such user. `user add` makes one" : "wrong password");
        throw new RefusedException(
            StatusCodes.Bad_UserAccessDenied,
            "The user name or the password is wrong. Type both again.");
      }
      throttle.succeeded(address, name);
      return new Admitted(account);
    } catch (IOException e) {
      record(from, name, StatusCodes.Bad_ConfigurationError, String.valueOf(e.getMessage()));
      throw new RefusedException(
          StatusCodes.Bad_ConfigurationError,
          "The gateway cannot read its file of users. Its log gives the cause.");
    } finally {
      hashing.release();
    }
  }

  /**
   * Returns whether the user has been removed, or given another role or password, since the login.
   * A file that cannot be read withdraws nobody, as with OPC UA's sessions.
   */
  public boolean isWithdrawn(Admitted user) {
    try {
      return !user.account.equals(users.accounts().get(user.account.name()));
    } catch (IOException e) {
      return false;
    }
  }

  /** Returns whether it is certain that there is no user. */
  public boolean hasNoUser() {
    try {
      return users.accounts().isEmpty();
    } catch (IOException e) {
      return false;
    }
  }

  /** Logs and audits a refused login. */
  void record(InetAddress from, String name, long status, String reason) {
    Audit.refusedLogin(name, from, LogText.status(new StatusCode(status)));
    warnings.warn(
        LogText.REFUSED_LOGIN
            + LogText.quote(name)
            + " from "
            + LogText.address(from)
            + ": "
            + reason);
  }

  private void awaitTurn(InetAddress from, String name)
      throws RefusedException, InterruptedException {
    Duration wait =
        throttle
            .book(LogText.address(from), name, nowMillis())
            .orElseThrow(() -> busy(from, name, "too many failed attempts at once"));
    Thread.sleep(wait.toMillis());
    if (!hashing.tryAcquire(MAX_QUEUE_SECONDS, TimeUnit.SECONDS)) {
      throw busy(from, name, "too many logins at once");
    }
  }

  private RefusedException busy(InetAddress from, String name, String reason) {
    record(from, name, StatusCodes.Bad_ServerTooBusy, reason);
    return new RefusedException(
        StatusCodes.Bad_ServerTooBusy,
        "There are too many attempts to log in. Wait ten seconds, and try again.");
  }

  private static long nowMillis() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }
}
