package flnet.gateway.app.web.route;

import flnet.gateway.app.web.http.Plan;
import flnet.gateway.app.web.http.Reply;
import flnet.gateway.app.web.http.Request;
import flnet.gateway.core.Internal;
import flnet.gateway.core.access.Role;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds a request's route, checks who asks, runs the route on its lane, and audits it. */
@Internal
public final class Dispatcher implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);
  private static final byte[] NO_BODY = {};

  private final Map<String, List<Route>> routes;
  private final @Nullable Logins logins;
  private final boolean anonymous;
  private final Map<Lane, ExecutorService> lanes = new EnumMap<>(Lane.class);

  /**
   * Makes the dispatcher of these routes.
   *
   * @param logins null if nobody can log in
   * @param anonymous whether looking needs no login
   */
  public Dispatcher(List<Route> routes, @Nullable Logins logins, boolean anonymous) {
    this.routes = routes.stream().collect(Collectors.groupingBy(Route::path));
    this.logins = logins;
    this.anonymous = anonymous;
    for (Lane lane : Lane.values()) {
      lanes.put(lane, lane.open());
    }
  }

  /** Decides from its head what becomes of a request. */
  public Plan plan(Request request) {
    List<Route> ofPath = routes.getOrDefault(request.path(), List.of());
    HttpMethod method =
        request.method().equals(HttpMethod.HEAD) ? HttpMethod.GET : request.method();
    Route route =
        ofPath.stream().filter(each -> each.method().equals(method)).findFirst().orElse(null);
    if (route == null) {
      return noRoute(request, ofPath);
    }
    Call head = new Call(request, NO_BODY, logins == null ? null : logins.of(request).orElse(null));
    try {
      admit(route, head);
    } catch (RefusalException e) {
      return refuse(route, head, e);
    }
    return new Plan.Work(
        route.maxBodyBytes(),
        () -> refuse(route, head, tooLarge(route)),
        head.optionalLogin().isPresent(),
        body -> start(route, head, body));
  }

  /**
   * Takes no more work. What is running goes on to its end, so that no file is left half changed.
   */
  @Override
  public void close() {
    lanes.values().forEach(ExecutorService::shutdown);
  }

  static RefusalException noLogin() {
    return RefusalException.noLogin("This needs a login, or the login has ended. Log in.");
  }

  private void admit(Route route, Call call) {
    Role role = route.role();
    if (call.request().isForeign() && (role != null || !route.method().equals(HttpMethod.GET))) {
      throw RefusalException.forbidden(
          "The request comes from another site. Open the gateway's own page. A proxy must pass the Host header on unchanged.");
    }
    if (call.optionalLogin().isEmpty() && (role != null || (route.shows() && !anonymous))) {
      throw noLogin();
    }
    if (role != null) {
      call.require(role);
    }
  }

  private CompletableFuture<Reply> start(Route route, Call head, byte[] body) {
    // Confirming a login reads a file, and the listener's thread must not wait for the disk.
    Lane lane =
        route.lane() == Lane.AT_ONCE && head.optionalLogin().isPresent()
            ? Lane.READING
            : route.lane();
    try {
      return CompletableFuture.supplyAsync(
          () -> run(route, head, body), Objects.requireNonNull(lanes.get(lane)));
    } catch (RejectedExecutionException e) {
      return CompletableFuture.completedFuture(
          refuse(
              route,
              head,
              RefusalException.unavailable(
                  "The gateway is busy with other requests, and did nothing. Try again.")));
    }
  }

  private Reply run(Route route, Call head, byte[] body) {
    // A login can also end while its upload arrives or waits.
    Login login =
        head.optionalLogin().filter(each -> logins != null && logins.confirm(each)).orElse(null);
    Call call = new Call(head.request(), body, login);
    try {
      admit(route, call);
      Reply reply = route.handler().answer(call);
      call.audit(route.action());
      return reply;
    } catch (RefusalException e) {
      return refuse(route, call, e);
    } catch (IOException e) {
      return refuse(route, call, RefusalException.unavailable(String.valueOf(e.getMessage())));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return refuse(route, call, RefusalException.internal());
    } catch (RuntimeException | StackOverflowError e) {
      LOG.error("The page failed on {}", route.path(), e);
      return refuse(route, call, RefusalException.internal());
    }
  }

  private static Reply refuse(Route route, Call call, RefusalException refusal) {
    Reply reply = call.refused(refusal);
    call.audit(route.action());
    return reply;
  }

  private static RefusalException tooLarge(Route route) {
    int kibibytes = route.maxBodyBytes() >> 10;
    return RefusalException.tooLarge(
        "The request is larger than "
            + (kibibytes < 1024 ? kibibytes + " KiB" : kibibytes / 1024 + " MiB")
            + ". Send less at a time.");
  }

  private static Reply noRoute(Request request, List<Route> ofPath) {
    if (ofPath.isEmpty()) {
      return Reply.text(
          HttpResponseStatus.NOT_FOUND,
          "There are /, /health, /metrics, and the manual's routes under /api/.");
    }
    String allowed =
        ofPath.stream()
            .map(route -> route.method().equals(HttpMethod.GET) ? "GET, HEAD" : "POST")
            .collect(Collectors.joining(", "));
    // Another site's browser asks with OPTIONS whether it may send a request.
    return Reply.text(
            request.isForeign()
                ? HttpResponseStatus.FORBIDDEN
                : HttpResponseStatus.METHOD_NOT_ALLOWED,
            "This address takes " + allowed + ", from the gateway's own page or from a script.")
        .with("allow", allowed);
  }
}
