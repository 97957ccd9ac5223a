package flnet.gateway.app.web.commissioning;

import flnet.gateway.app.config.TagOrigins;
import flnet.gateway.app.control.ReloadReport;
import flnet.gateway.app.file.TemporaryFolder;
import flnet.gateway.app.pagetags.Draft;
import flnet.gateway.app.pagetags.EditException;
import flnet.gateway.app.pagetags.Problem;
import flnet.gateway.app.pagetags.Revision;
import flnet.gateway.app.pagetags.TagEditor;
import flnet.gateway.app.pagetags.TagForm;
import flnet.gateway.app.pagetags.Upload;
import flnet.gateway.app.pagetags.Version;
import flnet.gateway.app.web.http.Reply;
import flnet.gateway.app.web.http.Request;
import flnet.gateway.app.web.route.Call;
import flnet.gateway.app.web.route.Lane;
import flnet.gateway.app.web.route.RefusalException;
import flnet.gateway.app.web.route.Route;
import flnet.gateway.core.access.Result;
import flnet.gateway.core.access.Role;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.transport.Network;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Changes the page's tags, one at a time or by a draft that is shown before it is applied. */
final class TagRoutes {
  static final int MAX_UPLOAD_BYTES = 16 << 20;

  private record Earlier(int number, Version version) {}

  private record State(
      String revision,
      int kept,
      int own,
      List<String> plcs,
      int maxUploadBytes,
      Version version,
      List<Earlier> earlier) {}

  private record Trial(TagRow row, boolean output, @Nullable String start) {}

  private record Applied(String revision, Difference.Counts counts, List<Problem> warnings) {}

  private record Reloaded(List<String> warnings, List<String> changes) {}

  /** A refusal, with its errors. {@code sheets} has the names of an uploaded workbook's sheets. */
  private record Refused(
      String result, String error, List<Problem> problems, List<String> sheets) {}

  private final Networks networks;
  private final Supplier<ReloadReport> reload;

  /** Each network's latest draft. */
  private final Map<TagEditor, Difference> waiting = new ConcurrentHashMap<>();

  TagRoutes(Networks networks, Supplier<ReloadReport> reload) {
    this.networks = networks;
    this.reload = reload;
  }

  List<Route> routes() {
    return List.of(
        Route.get("/api/tags", Role.ENGINEER, this::state),
        Route.post("/api/tags/try", Role.ENGINEER, explained(this::trial)),
        change("/api/tags/save", this::save).audited("tag-save"),
        change("/api/tags/remove", this::remove).audited("tag-remove"),
        change("/api/tags/upload", this::upload).taking(MAX_UPLOAD_BYTES).audited("tags-upload"),
        change("/api/tags/back", this::back).audited("tags-back"),
        Route.get(
            "/api/tags/draft",
            Role.ENGINEER,
            call ->
                draft(call).show(call, networks.of(call).service(), call.number("offset", 1000))),
        change("/api/tags/apply", this::apply).audited("tags-apply"),
        change("/api/reload", this::reload).audited("reload"));
  }

  static List<Problem> said(Call call, List<Problem> problems) {
    return problems.stream()
        .map(each -> new Problem(each.row(), each.column(), call.say(each.message())))
        .toList();
  }

  private static Route change(String path, Route.Handler handler) {
    return Route.post(path, Role.ENGINEER, explained(handler)).on(Lane.HEAVY);
  }

  private Reply state(Call call) throws IOException {
    TagEditor network = networks.of(call);
    Revision now = network.present();
    TagOrigins origins = now.origins();
    return Reply.json(
        new State(
            now.id(),
            origins.kept().tags().size(),
            origins.ofPage().size(),
            origins.plcs().names(),
            MAX_UPLOAD_BYTES,
            network.version(),
            network.earlier().entrySet().stream()
                .map(each -> new Earlier(each.getKey(), each.getValue()))
                .toList()));
  }

  /** Shows the value that a tag would have, and changes nothing. */
  private Reply trial(Call call) {
    TagEditor network = networks.of(call);
    TagForm form = form(call);
    TagOrigins origins = network.present().origins();
    Tag tag = form.tagIn(origins);
    Difference.Item change =
        new Difference.Item(
            form.replaces() == null ? null : origins.all().tag(form.replaces()), tag);
    Network ring = network.service().network();
    return Reply.json(
        new Trial(
            TagRow.of(tag, network.service(), ring.snapshot(), call::say),
            change.isOutput(ring.settings().node()),
            change.start(ring.settings().node())));
  }

  private Reply save(Call call) {
    TagEditor network = networks.of(call);
    TagForm form = form(call);
    call.about(
        Networks.nodeId(network, form.path()),
        form.keys()
            + (form.replaces() == null || form.path().equals(form.replaces())
                ? ""
                : " in place of " + form.replaces()));
    return applied(call, network, form.draftOn(network.present(call.body().text("revision"))));
  }

  private Reply remove(Call call) {
    TagEditor network = networks.of(call);
    String name = call.body().text("name");
    call.about(Networks.nodeId(network, name), null);
    return applied(call, network, network.present(call.body().text("revision")).without(name));
  }

  private Reply upload(Call call) throws IOException {
    Request request = call.request();
    TagEditor network = networks.inUrl(request);
    String name = TagRow.cut(request.parameter("name"));
    String sheet = request.parameter("sheet");
    call.about(network.network(), name);
    try (TemporaryFolder folder = TemporaryFolder.create("flnet-upload")) {
      Upload upload =
          new Upload(
              Files.write(folder.path().resolve("list"), call.bytes()),
              name,
              sheet.isEmpty() ? null : sheet,
              request.parameter("plc"),
              request.parameter("replace").equals("true"));
      try {
        return offer(call, network, upload.draftOn(network.present()));
      } catch (EditException e) {
        return refused(call, e, upload.sheets());
      }
    } catch (IOException e) {
      throw FileRoutes.noTemporaryFile(e);
    }
  }

  private Reply back(Call call) {
    TagEditor network = networks.of(call);
    int number = call.number("version", 999_999_999);
    call.about(network.network(), number);
    return offer(call, network, network.back(number));
  }

  private Reply offer(Call call, TagEditor network, Draft draft) {
    Difference difference = Difference.of(draft, network);
    waiting.put(network, difference);
    return difference.show(call, network.service(), 0);
  }

  private Difference draft(Call call) {
    Difference difference = waiting.get(networks.of(call));
    if (difference == null || !difference.id().equals(call.argument("draft"))) {
      throw RefusalException.outdated(
          "This draft has been applied, or a later one has taken its place. Make it again.");
    }
    return difference;
  }

  private Reply apply(Call call) {
    TagEditor network = networks.of(call);
    call.about(network.network(), null);
    Difference difference = draft(call);
    Draft draft = difference.draft();
    call.about(
        network.network(), draft.action() + " " + draft.subject() + ": " + difference.counts());
    Reply reply = applied(call, network, draft);
    waiting.remove(network);
    return reply;
  }

  private Reply reload(Call call) {
    ReloadReport report = reload.get();
    if (report.errors().isEmpty()) {
      return Reply.json(
          new Reloaded(
              report.warnings().stream().map(call::say).toList(),
              report.changes().stream().map(call::say).toList()));
    }
    call.ended(Result.CONFIGURATION_ERROR.statusName(), report.errors().get(0));
    return Reply.json(
        HttpResponseStatus.BAD_REQUEST,
        new Refused(
            Result.CONFIGURATION_ERROR.statusName(),
            call.say("Nothing was reloaded; the gateway goes on as it was"),
            said(call, report.errors().stream().map(line -> new Problem(0, "", line)).toList()),
            List.of()));
  }

  private static TagForm form(Call call) {
    return new TagForm(
        call.body().text("name"),
        call.body().object("keys"),
        call.body().optionalText("replaces").orElse(null));
  }

  private static Reply applied(Call call, TagEditor network, Draft draft) {
    TagMap.Change change = network.apply(draft, call.login().name());
    return Reply.json(
        new Applied(
            network.present().id(), Difference.Counts.of(change), said(call, draft.warnings())));
  }

  /** Has a handler answer a refused change with its errors. */
  private static Route.Handler explained(Route.Handler handler) {
    return call -> {
      try {
        return handler.answer(call);
      } catch (EditException e) {
        return refused(call, e, List.of());
      }
    };
  }

  private static Reply refused(Call call, EditException failure, List<String> sheets) {
    String message = String.valueOf(failure.getMessage());
    RefusalException refusal =
        switch (failure.kind()) {
          case INVALID -> RefusalException.badInput(message);
          case OUTDATED -> RefusalException.outdated(message);
          case NO_ROOM -> RefusalException.unavailable(message);
        };
    call.ended(
        refusal.result(),
        failure.problems().stream().findFirst().map(Problem::message).orElse(message));
    return Reply.json(
        refusal.status(),
        new Refused(refusal.result(), call.say(message), said(call, failure.problems()), sheets));
  }
}
