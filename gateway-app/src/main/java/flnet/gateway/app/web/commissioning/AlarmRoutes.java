package flnet.gateway.app.web.commissioning;

import flnet.gateway.app.pagetags.TagEditor;
import flnet.gateway.app.web.http.Reply;
import flnet.gateway.app.web.route.Call;
import flnet.gateway.app.web.route.Route;
import flnet.gateway.core.access.AccessException;
import flnet.gateway.core.access.Actor;
import flnet.gateway.core.access.Result;
import flnet.gateway.core.access.Role;
import flnet.gateway.core.alarm.AlarmState;
import flnet.gateway.core.alarm.Alarms;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.AlarmRule;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lists a network's alarms, and acts on one as its OPC UA methods do. */
final class AlarmRoutes {
  private static final int PAGE_ROWS = 50;
  private static final int MAX_OFFSET = 999_999;

  /** What needs an acknowledgement comes first, and a disabled alarm last. */
  private static final Comparator<AlarmState> MOST_URGENT_FIRST =
      Comparator.comparing((AlarmState state) -> !state.enabled())
          .thenComparing(AlarmState::acknowledged)
          .thenComparingInt(state -> -state.cause().severity())
          .thenComparing(state -> !state.active())
          .thenComparingLong(state -> -state.activeMillis());

  /**
   * One alarm.
   *
   * @param eventId in hexadecimal, for an acknowledgement or a comment
   * @param limit the limit that it was last raised for; null unless it is a number's
   * @param sinceMillis when it last turned active or inactive
   */
  private record Row(
      String alarm,
      String eventId,
      String message,
      int severity,
      AlarmRule.@Nullable Limit limit,
      boolean enabled,
      boolean active,
      boolean acknowledged,
      long sinceMillis,
      Quality quality,
      String comment,
      String user) {}

  private record Listing(int found, int offset, int size, List<Row> rows) {}

  /** An action on the alarm at a path. */
  private interface Action {
    void on(Alarms alarms, Actor actor, String path, byte[] eventId, String comment);
  }

  private final Networks networks;

  AlarmRoutes(Networks networks) {
    this.networks = networks;
  }

  List<Route> routes() {
    return List.of(
        Route.look("/api/alarms", this::list),
        action("Acknowledge", "acknowledge", Alarms.TO_ACKNOWLEDGE, Alarms::acknowledge),
        action("AddComment", "comment", Alarms.TO_ACKNOWLEDGE, Alarms::addComment),
        action(
            "Enable",
            "enable",
            Alarms.TO_DISABLE,
            (alarms, actor, path, eventId, comment) -> alarms.enable(actor, path)),
        action(
            "Disable",
            "disable",
            Alarms.TO_DISABLE,
            (alarms, actor, path, eventId, comment) -> alarms.disable(actor, path)));
  }

  private Reply list(Call call) {
    List<AlarmState> found =
        networks
            .of(call)
            .service()
            .alarms()
            .all()
            .states()
            .filter(state -> state.needsAttention() || !state.enabled())
            .sorted(MOST_URGENT_FIRST)
            .toList();
    int offset =
        Math.min(
            call.number("offset", MAX_OFFSET),
            Math.max(0, found.size() - 1) / PAGE_ROWS * PAGE_ROWS);
    return Reply.json(
        new Listing(
            found.size(),
            offset,
            PAGE_ROWS,
            found.stream().skip(offset).limit(PAGE_ROWS).map(state -> row(state, call)).toList()));
  }

  private static Row row(AlarmState state, Call call) {
    AlarmState.Cause cause = state.cause();
    return new Row(
        state.subject().path(),
        HexFormat.of().formatHex(state.eventId().bytes()),
        cause.usersText() ? cause.message() : call.say(cause.message()),
        cause.severity(),
        cause.limit(),
        state.enabled(),
        state.active(),
        state.acknowledged(),
        state.activeMillis(),
        state.quality(),
        state.comment().text(),
        state.comment().user());
  }

  /** The route checks the role itself, so that a denial is audited with the alarm. */
  private Route action(String method, String name, Role role, Action action) {
    return Route.post("/api/alarms/" + name, Role.VIEWER, call -> act(call, method, role, action))
        .audited("call");
  }

  private Reply act(Call call, String method, Role role, Action action) {
    String path = Networks.path(call.body().text("alarm"));
    String eventId = call.body().optionalText("eventId").orElse("");
    String comment = call.body().optionalText("comment").orElse("");
    byte[] id =
        eventId.matches("(\\p{XDigit}{2}){1,16}") ? HexFormat.of().parseHex(eventId) : new byte[0];
    call.about(
        Networks.nodeId(path + "/" + method),
        role == Alarms.TO_DISABLE ? List.of() : List.of(id, comment));
    call.require(role);
    try {
      TagEditor network =
          networks
              .ofPath(path)
              .orElseThrow(
                  () -> new AccessException(Result.NODE_ID_UNKNOWN, "There is no such alarm"));
      action.on(network.service().alarms().all(), call.actor(), path, id, comment);
      return Outcome.good();
    } catch (AccessException e) {
      return Outcome.failed(call, e.result(), String.valueOf(e.getMessage()));
    }
  }
}
