package flnet.gateway.app.web.commissioning;

import flnet.gateway.app.config.TagOrigins;
import flnet.gateway.app.config.plc.Plcs;
import flnet.gateway.app.pagetags.TagEditor;
import flnet.gateway.app.web.http.Reply;
import flnet.gateway.app.web.route.Call;
import flnet.gateway.app.web.route.Login;
import flnet.gateway.app.web.route.RefusalException;
import flnet.gateway.app.web.route.Route;
import flnet.gateway.core.access.Role;
import flnet.gateway.core.feed.ChangeFinder;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.wire.Area;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs "What just changed?", with one search for each login. */
final class FinderRoutes {
  /** The most searches that are kept. Each running one looks at every change of memory. */
  static final int MAX_SEARCHES = 10;

  private static final int MAX_ROWS = 100;

  private record Search(TagEditor network, ChangeFinder finder) {}

  /** A bit that has moved. {@code at} is its address in a PLC's own form, or null. */
  private record Bit(int bit, int changes, @Nullable String at, List<String> tags) {}

  /**
   * A {@link ChangeFinder.Finding}, with its present value, which is null unless the quality has
   * one.
   */
  private record Moved(
      int area,
      int word,
      @Nullable String at,
      int owner,
      Quality quality,
      int before,
      int first,
      @Nullable Integer now,
      long firstMillis,
      int changes,
      boolean doubtful,
      List<Bit> bits,
      List<String> tags) {}

  /** A search's state. {@code phase} is null if the login has no search on this network. */
  private record State(
      ChangeFinder.@Nullable Phase phase,
      int restlessWords,
      boolean interrupted,
      int found,
      List<Moved> rows) {}

  private final Networks networks;
  private final Map<Login, Search> searches = new ConcurrentHashMap<>();

  FinderRoutes(Networks networks) {
    this.networks = networks;
  }

  List<Route> routes() {
    return List.of(
        Route.get("/api/changes", Role.VIEWER, this::state),
        Route.post("/api/changes", Role.VIEWER, this::step).audited("find"));
  }

  private Reply step(Call call) {
    TagEditor network = networks.of(call);
    String step = call.body().text("step");
    call.about(network.network(), step);
    switch (step) {
      case "quiet" -> begin(call.login(), network);
      case "watch" -> running(call).watch(false);
      case "ignore" -> running(call).watch(true);
      case "stop" -> search(call).ifPresent(ChangeFinder::close);
      default -> throw RefusalException.badInput("step is quiet, watch, ignore or stop.");
    }
    return state(call);
  }

  private void begin(Login login, TagEditor network) {
    synchronized (this) {
      forget(login);
      if (searches.size() >= MAX_SEARCHES) {
        searches.values().removeIf(search -> search.finder().phase() == ChangeFinder.Phase.ENDED);
      }
      if (searches.size() >= MAX_SEARCHES && !makeRoomFor(login)) {
        throw RefusalException.tooMany(
            "Ten searches are running. Stop one, or wait: each ends after 30 minutes.");
      }
      searches.put(login, new Search(network, ChangeFinder.open(network.service().network())));
    }
    login.onEnd(() -> forget(login));
  }

  /** Lets a user who has no search take the place of one of another user's, who has several. */
  private boolean makeRoomFor(Login login) {
    Map<String, List<Login>> byUser =
        searches.keySet().stream().collect(Collectors.groupingBy(Login::name));
    if (byUser.containsKey(login.name())) {
      return false;
    }
    Optional<Login> surplus =
        byUser.values().stream()
            .filter(logins -> logins.size() > 1)
            .map(logins -> logins.get(0))
            .findFirst();
    surplus.ifPresent(this::forget);
    return surplus.isPresent();
  }

  private void forget(Login login) {
    Search search = searches.remove(login);
    if (search != null) {
      search.finder().close();
    }
  }

  private Optional<ChangeFinder> search(Call call) {
    TagEditor network = networks.of(call);
    return Optional.ofNullable(searches.get(call.login()))
        .filter(search -> search.network().equals(network))
        .map(Search::finder);
  }

  private ChangeFinder running(Call call) {
    return search(call)
        .filter(finder -> finder.phase() != ChangeFinder.Phase.ENDED)
        .orElseThrow(
            () -> RefusalException.outdated("No search is running. Begin with a quiet spell."));
  }

  private Reply state(Call call) {
    ChangeFinder.Report report = search(call).map(finder -> finder.report(MAX_ROWS)).orElse(null);
    if (report == null) {
      return Reply.json(new State(null, 0, false, 0, List.of()));
    }
    TagEditor network = networks.of(call);
    Snapshot snapshot = network.service().network().snapshot();
    TagOrigins origins = network.present().origins();
    Plcs plcs = origins.plcs();
    WordTags tags = WordTags.of(origins.all());
    return Reply.json(
        new State(
            report.phase(),
            report.restlessWords(),
            report.interrupted(),
            report.found(),
            report.findings().stream()
                .map(finding -> moved(finding, snapshot, plcs, tags))
                .toList()));
  }

  private static Moved moved(
      ChangeFinder.Finding finding, Snapshot snapshot, Plcs plcs, WordTags tags) {
    Area area = finding.area();
    int word = finding.word();

    List<Bit> bits =
        IntStream.range(0, 16)
            .filter(bit -> finding.bitChanges().get(bit) > 0)
            .mapToObj(
                bit ->
                    new Bit(
                        bit,
                        finding.bitChanges().get(bit),
                        MemoryRoutes.at(plcs, snapshot, area, word, OptionalInt.of(bit)),
                        tags.on(area, word, 1 << bit)))
            .toList();
    Quality quality = snapshot.quality(area, word, 1);
    return new Moved(
        area.number(),
        word,
        MemoryRoutes.at(plcs, snapshot, area, word, OptionalInt.empty()),
        snapshot.owner(area, word),
        quality,
        finding.before(),
        finding.first(),
        quality.hasValue() ? Short.toUnsignedInt(snapshot.word(area, word)) : null,
        finding.firstMillis(),
        finding.changes(),
        finding.doubtful(),
        bits,
        tags.on(area, word, bits.stream().mapToInt(bit -> 1 << bit.bit()).sum()));
  }
}
