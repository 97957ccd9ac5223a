package flnet.gateway.app.web.route;

import flnet.gateway.app.web.http.Reply;
import flnet.gateway.core.Internal;
import flnet.gateway.core.access.Role;
import io.netty.handler.codec.http.HttpMethod;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One method on one path.
 *
 * @param role the lowest role that may use it; null if it needs no login of itself
 * @param shows whether it shows something that {@code web.anonymous = none} hides
 * @param action its word in the audit log; empty if it leaves no line
 */
@Internal
public record Route(
    HttpMethod method,
    String path,
    @Nullable Role role,
    boolean shows,
    String action,
    int maxBodyBytes,
    Lane lane,
    Handler handler) {
  /** A body of JSON has room for an array of every bit in area 2. */
  private static final int MAX_JSON_BYTES = 1 << 20;

  /** Whoever has not logged in can make the gateway hold no more than this. */
  private static final int MAX_OPEN_BYTES = 4096;

  /** Answers a call, or throws a {@link RefusalException}. */
  public interface Handler {
    /**
     * Gives the answer.
     *
     * @throws IOException with a message for the user, if a file cannot be used
     */
    Reply answer(Call call) throws IOException, InterruptedException;
  }

  /** Makes a route for everyone. */
  public static Route open(HttpMethod method, String path, Handler handler) {
    return new Route(method, path, null, false, "", MAX_OPEN_BYTES, Lane.AT_ONCE, handler);
  }

  /** Makes a GET for those who may look. */
  public static Route look(String path, Handler handler) {
    return new Route(HttpMethod.GET, path, null, true, "", MAX_OPEN_BYTES, Lane.AT_ONCE, handler);
  }

  /** Makes a GET that needs a login. */
  public static Route get(String path, Role role, Handler handler) {
    return new Route(HttpMethod.GET, path, role, true, "", MAX_OPEN_BYTES, Lane.WAITING, handler);
  }

  /** Makes a POST that needs a login. */
  public static Route post(String path, Role role, Handler handler) {
    return new Route(HttpMethod.POST, path, role, true, "", MAX_JSON_BYTES, Lane.WAITING, handler);
  }

  public Route audited(String word) {
    return new Route(method, path, role, shows, word, maxBodyBytes, lane, handler);
  }

  public Route on(Lane other) {
    return new Route(method, path, role, shows, action, maxBodyBytes, other, handler);
  }

  public Route taking(int bytes) {
    return new Route(method, path, role, shows, action, bytes, lane, handler);
  }
}
