package flnet.gateway.app.web.commissioning;

import flnet.gateway.app.web.http.Reply;
import flnet.gateway.app.web.route.Call;
import flnet.gateway.app.web.route.Lane;
import flnet.gateway.app.web.route.RefusalException;
import flnet.gateway.app.web.route.Route;
import flnet.gateway.core.history.History;
import flnet.gateway.core.history.HistoryException;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds the tags that a trend can show, and gives one's trend. */
final class TrendRoutes {
  private static final int MAX_NAMES = 50;
  private static final int MAX_SECONDS = 400 * 24 * 60 * 60;
  private static final int USUAL_SECONDS = 600;
  private static final int MAX_COLUMNS = 2000;
  private static final int USUAL_COLUMNS = 500;

  /** This many samples take about a quarter of a second. */
  private static final int MAX_SAMPLES = 3_000_000;

  private record Names(int found, List<String> paths) {}

  private record Shown(
      String unit,
      boolean bool,
      long fromMillis,
      long toMillis,
      List<Trend.Line> lines,
      @Nullable Double cutAtMillis) {}

  private final Networks networks;
  private final History history;

  TrendRoutes(Networks networks, History history) {
    this.networks = networks;
    this.history = history;
  }

  List<Route> routes() {
    return List.of(
        Route.look("/api/trend/tags", this::names),
        Route.look("/api/trend", this::trend).on(Lane.TRENDS));
  }

  private static boolean canBeDrawn(Tag tag) {
    return tag.history() != null
        && !tag.format().isArray()
        && tag.format().type() != TagType.STRING;
  }

  private Reply names(Call call) {
    String search = call.argument("search").toLowerCase(Locale.ROOT);
    List<String> found =
        networks.of(call).service().tags().tags().stream()
            .filter(TrendRoutes::canBeDrawn)
            .map(Tag::pathText)
            .filter(path -> path.toLowerCase(Locale.ROOT).contains(search))
            .toList();
    return Reply.json(new Names(found.size(), found.stream().limit(MAX_NAMES).toList()));
  }

  private Reply trend(Call call) throws IOException {
    String name = call.argument("tag");
    Networks.Found found =
        networks.tag(name).orElseThrow(() -> RefusalException.notFound(Networks.unknown(name)));
    Tag tag = found.tag();
    if (!canBeDrawn(tag)) {
      throw RefusalException.badInput("A trend needs one number or one bool with history = true.");
    }
    int seconds = call.number("seconds", MAX_SECONDS);
    int columns = call.number("columns", MAX_COLUMNS);
    String end = call.argument("to");
    if (!end.matches("[0-9]{0,14}")) {
      throw RefusalException.badInput("to is a time in milliseconds since 1970.");
    }
    long toMillis = end.isEmpty() ? history.nowMicros() / 1000 : Long.parseLong(end);
    long fromMillis = Math.max(0, toMillis - 1000L * (seconds == 0 ? USUAL_SECONDS : seconds));
    String path = History.pathOf(found.network().network(), tag);
    try {
      Trend trend =
          history.read(
              archive ->
                  Trend.of(
                      archive.series(path),
                      1000 * fromMillis,
                      1000 * toMillis,
                      columns == 0 ? USUAL_COLUMNS : columns,
                      MAX_SAMPLES));
      return Reply.json(
          new Shown(
              TagRow.cut(tag.unit()),
              tag.format().type() == TagType.BOOL,
              fromMillis,
              toMillis,
              trend.lines(),
              trend.cutAtMillis()));
    } catch (HistoryException e) {
      throw new IOException(e.getMessage(), e);
    }
  }
}
