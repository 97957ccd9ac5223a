package flnet.gateway.app.web.commissioning;

import com.google.gson.JsonElement;
import flnet.gateway.app.pagetags.TagEditor;
import flnet.gateway.app.taglist.PageLists;
import flnet.gateway.app.web.http.Reply;
import flnet.gateway.app.web.route.Call;
import flnet.gateway.app.web.route.Lane;
import flnet.gateway.app.web.route.RefusalException;
import flnet.gateway.app.web.route.Route;
import flnet.gateway.core.access.AccessException;
import flnet.gateway.core.access.Result;
import flnet.gateway.core.access.Role;
import flnet.gateway.core.access.WriteRules;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.tag.Write;
import flnet.gateway.opcua.security.LogText;
import flnet.gateway.opcua.space.model.Values;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** Shows one tag, writes it, and reads a message tag on request. */
final class ValueRoutes {
  /**
   * All about one tag.
   *
   * @param values the whole value as texts, one for each element; null if there is none, or it is
   *     very long
   * @param own whether the page may change the tag
   * @param message whether the tag is reached by messages
   * @param output whether changing it can change what the gateway sends
   */
  private record Detail(
      TagRow row,
      String nodeId,
      Map<String, Object> keys,
      @Nullable List<String> values,
      boolean own,
      boolean message,
      boolean output,
      String revision) {}

  /** How a write or a read ended. {@code result} is the name of an OPC UA status. */
  private record Answer(
      String result, @Nullable String error, @Nullable Object value, @Nullable TagRow row) {}

  private static final int MAX_SHOWN_ELEMENTS = 1024;

  private final Networks networks;

  ValueRoutes(Networks networks) {
    this.networks = networks;
  }

  List<Route> routes() {
    return List.of(
        Route.look("/api/tag", this::detail),
        // The write checks its role itself, so that a denial is audited with the tag and the value.
        Route.post("/api/write", Role.VIEWER, this::write).audited("write"),
        Route.post("/api/read", Role.VIEWER, this::read).on(Lane.ASKING).audited("read"));
  }

  private Reply detail(Call call) {
    String name = call.argument("tag");
    Networks.Found found =
        networks.tag(name).orElseThrow(() -> RefusalException.notFound(Networks.unknown(name)));
    Tag tag = found.tag();
    TagService service = found.network().service();
    Snapshot snapshot = service.network().snapshot();
    Reading reading = service.read(tag, snapshot);
    Object value = reading.value();
    List<?> elements = value == null ? null : value instanceof List<?> list ? list : List.of(value);
    return Reply.json(
        new Detail(
            TagRow.of(tag, reading, snapshot, call::say),
            Networks.nodeId(name),
            PageLists.keys(tag),
            elements == null || elements.size() > MAX_SHOWN_ELEMENTS
                ? null
                : elements.stream().map(String::valueOf).toList(),
            found.revision().isOwn(tag),
            tag.address() instanceof Address.Block,
            Difference.isOutput(tag, service.network().settings().node()),
            found.revision().id()));
  }

  private Reply write(Call call) throws InterruptedException {
    String name = call.body().text("tag");
    Optional<JsonElement> typed = call.body().get("text");
    Optional<JsonElement> given = call.body().get("value").or(() -> typed);
    call.about(Networks.nodeId(name), given.map(WriteValue::exact).orElse(null));
    call.require(Role.OPERATOR);
    JsonElement json =
        given.orElseThrow(() -> RefusalException.badInput("The request needs the key value."));
    Networks.Found found = networks.tag(name).orElse(null);
    if (found == null) {
      return failed(call, "Bad_NodeIdUnknown", Networks.unknown(name));
    }
    String seen = call.body().optionalText("revision").orElse(found.revision().id());
    if (!seen.equals(found.revision().id())) {
      throw RefusalException.outdated(TagEditor.OUTDATED);
    }
    Tag tag = found.tag();
    TagService service = found.network().service();
    Object value;
    try {
      value =
          call.body().get("value").isPresent()
              ? WriteValue.exact(json)
              : WriteValue.typed(json, tag.format().type());
    } catch (IllegalArgumentException e) {
      return failed(call, Result.TYPE_MISMATCH.statusName(), String.valueOf(e.getMessage()));
    }
    call.about(Networks.nodeId(name), value);
    try {
      new WriteRules(service.network().settings().node()).forTag(tag).require(call.actor());
      service.write(List.of(new Write.Value(tag, value))).get(0).get();
      return Reply.json(new Answer(Result.GOOD.statusName(), null, null, null));
    } catch (AccessException e) {
      return failed(call, e.result().statusName(), String.valueOf(e.getMessage()));
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      return failed(call, Result.of(cause).statusName(), String.valueOf(cause.getMessage()));
    }
  }

  private Reply read(Call call) {
    String name = call.body().text("tag");
    call.about(Networks.nodeId(name), null);
    Networks.Found found = networks.tag(name).orElse(null);
    if (found == null) {
      return failed(call, "Bad_NodeIdUnknown", Networks.unknown(name));
    }
    Tag tag = found.tag();
    TagService service = found.network().service();
    Reading reading =
        tag.address() instanceof Address.Block
            ? service.fetch(List.of(tag), 0).get(0).join()
            : service.read(tag, service.network().snapshot());
    TagRow row = TagRow.of(tag, reading, service.network().snapshot(), call::say);
    String result = LogText.status(Values.status(reading));
    call.ended(result, reading.failure() == null ? null : reading.failure().getMessage());
    return Reply.json(new Answer(result, row.failure(), finite(reading.value()), row));
  }

  /** Returns a value with NaN and the infinities as texts, since JSON has no such numbers. */
  private static @Nullable Object finite(@Nullable Object value) {
    if (value instanceof List<?> elements) {
      return elements.stream().map(ValueRoutes::finite).toList();
    }
    return value instanceof Number number && !Double.isFinite(number.doubleValue())
        ? value.toString()
        : value;
  }

  private static Reply failed(Call call, String result, String why) {
    call.ended(result, why);
    return Reply.json(new Answer(result, call.say(why), null, null));
  }
}
