package flnet.gateway.app.pagetags;

import flnet.gateway.app.config.PageFile;
import flnet.gateway.app.config.Sources;
import flnet.gateway.app.config.TagOrigins;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.TextFile;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagService;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Changes the page's tags of one running network. A change is checked against the configuration as
 * it was last loaded, so an unfinished edit of the configuration's files never takes effect with
 * it. Any thread may call it. A change that is refused throws {@link EditException}.
 */
@Internal
public final class TagEditor {
  /** Why something that was asked for on an earlier revision is refused. */
  public static final String OUTDATED =
      "The tags have changed since this was shown, so nothing was done. Look at them again, and repeat it.";

  private static final Logger LOG = LoggerFactory.getLogger(TagEditor.class);
  private static final int MAX_SUBJECT_CHARS = 300;

  /** What a draft would change, and the warnings about the tags as they would then be. */
  public record Outcome(TagMap.Change change, List<Problem> warnings) {}

  private final TagService service;
  private final Path dataDir;
  private final Object changing;
  private volatile Revision present;

  /**
   * Makes the editor of a service that runs the tags of {@code origins}.
   *
   * @param changing the lock that a reload holds from reading the files until their tags run
   */
  public TagEditor(TagService service, TagOrigins origins, Path dataDir, Object changing) {
    this.service = service;
    this.dataDir = dataDir;
    this.changing = changing;
    present = Revision.of(origins);
  }

  public TagService service() {
    return service;
  }

  public String network() {
    return service.network().settings().name();
  }

  public Revision present() {
    return present;
  }

  /** Returns the present revision, provided that it has this id. */
  public Revision present(String id) {
    Revision now = present;
    if (!now.id().equals(id)) {
      throw new EditException(EditException.Kind.OUTDATED, OUTDATED);
    }
    return now;
  }

  /** Runs the tags that a reload has read. The caller holds the lock. */
  public TagMap.Change run(TagOrigins origins) {
    TagMap.Change change = service.replace(origins.all());
    present = Revision.of(origins);
    return change;
  }

  /** Returns how the present file came about. */
  public Version version() throws IOException {
    return store().version();
  }

  /** Returns the earlier versions by their numbers, the latest first. */
  public Map<Integer, Version> earlier() throws IOException {
    return store().earlier();
  }

  /** Returns the draft that goes back to an earlier version. */
  public Draft back(int number) {
    Revision now = present;
    String text =
        readable(() -> store().read(number))
            .orElseThrow(
                () ->
                    new EditException(
                        EditException.Kind.INVALID,
                        "That version is no longer kept. Choose another."));
    return now.draft(
        "back",
        String.valueOf(number),
        read(now, text, new Problems()).ofPage(),
        List.of(),
        List.of());
  }

  /** Works out what a draft would change, and changes nothing. */
  public Outcome preview(Draft draft) {
    Revision now = present(draft.revision());
    Problems problems = new Problems();
    TagMap after = read(now, draft.body(), problems).all();
    Set<String> known = draft.warnings().stream().map(Problem::message).collect(Collectors.toSet());
    Stream<Problem> further =
        problems.warningEntries().stream()
            .map(Problems.Entry::message)
            .filter(message -> !known.contains(message))
            .map(Problem::of);
    return new Outcome(
        now.origins().all().changeTo(after),
        Stream.concat(draft.warnings().stream(), further).toList());
  }

  /** Stores a draft, and then runs it. */
  public TagMap.Change apply(Draft draft, String user) {
    String subject =
        draft.subject().substring(0, Math.min(draft.subject().length(), MAX_SUBJECT_CHARS));
    Version version =
        new Version(System.currentTimeMillis(), user, draft.action(), subject, draft.tags());
    byte[] bytes = (version.header() + draft.body()).getBytes(StandardCharsets.UTF_8);
    PageStore store = store();
    synchronized (changing) {
      Revision now = present(draft.revision());
      String stored = readable(store::read);
      if (!now.origins().isReadFrom(stored)) {
        throw new EditException(
            EditException.Kind.OUTDATED,
            "The file "
                + store.file()
                + " was changed outside the page. Reload the configuration first.");
      }
      // What runs is read from the very bytes that are stored, as the next start reads them.
      String text = readable(() -> TextFile.decode(bytes, store.file().toString()));
      checkNextStart(now.origins(), stored, text);
      TagOrigins next = read(now, text, new Problems());
      try {
        store.replace(stored, bytes);
      } catch (IOException e) {
        throw new EditException(
            EditException.Kind.NO_ROOM,
            "Nothing was changed, since the tags cannot be stored. " + e.getMessage());
      }
      TagMap.Change change = run(next);
      LOG.info(
          "{} changed the tags of {} on the page: {} added, {} changed, {} removed",
          user,
          network(),
          change.added().size(),
          change.changed().size(),
          change.removed().size());
      return change;
    }
  }

  /**
   * Refuses a text that would keep the gateway from starting, because the configuration's files no
   * longer are those that it runs. Errors that the stored text has too are let pass, so that they
   * can be mended one at a time.
   */
  private void checkNextStart(TagOrigins running, String stored, String text) {
    Sources sources = running.sources();
    if (!sources.haveChanged()) {
      return;
    }
    Headroom.requireFor(sources.size() + stored.length() + text.length(), running.all());
    Set<String> errors = sources.errorsOfPage(network(), text);
    if (!errors.isEmpty()) {
      errors.removeAll(sources.errorsOfPage(network(), stored));
    }
    if (!errors.isEmpty()) {
      throw EditException.invalid(
          errors.stream()
              .map(
                  error ->
                      Problem.of(
                          "the configuration's files have changed since they were loaded, and with them the next start would fail: "
                              + error))
              .toList(),
          errors.size());
    }
  }

  private PageStore store() {
    return new PageStore(PageFile.of(dataDir, network()));
  }

  /**
   * Reads a text as the page's file. Its lines mean nothing to the user, so the errors name none.
   */
  private TagOrigins read(Revision on, String text, Problems problems) {
    Headroom.requireFor(text.length(), on.origins().all());
    TagOrigins read = readable(() -> on.origins().withPage(text, store().file(), problems));
    if (problems.hasErrors()) {
      throw EditException.invalid(
          problems.errorEntries().stream().map(entry -> Problem.of(entry.message())).toList(),
          problems.errorCount());
    }
    return read;
  }

  private static <T> T readable(Supplier<T> reader) {
    try {
      return reader.get();
    } catch (UnreadableException e) {
      throw EditException.invalid(Problem.of(String.valueOf(e.getMessage())));
    }
  }
}
