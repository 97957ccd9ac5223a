package flnet.gateway.core.feed;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagService;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A journal that is open only while some tag is chosen, so that no turn is recorded for a feature
 * that no tag uses. It follows reloads. One thread may use it, and takes its entries every so
 * often.
 */
@Internal
public final class OnDemandJournal implements AutoCloseable {
  private final TagService service;
  private final Predicate<Tag> chosen;
  private final int capacity;
  private @Nullable TagMap seen;
  private boolean wanted;
  private @Nullable Journal journal;

  /**
   * The arguments are those of {@link TagFeed#journal}. Nothing is opened before the first {@link
   * #take}.
   */
  public OnDemandJournal(TagService service, Predicate<Tag> chosen, int capacity) {
    this.service = service;
    this.chosen = chosen;
    this.capacity = capacity;
  }

  /**
   * Takes the entries that wait. After a reload that leaves no tag chosen, they end with an empty
   * list of tags.
   */
  @SuppressWarnings("ReferenceEquality") // Each reload makes a new map.
  public List<JournalEntry> take() {
    TagMap tags = service.tags();
    if (tags != seen) {
      seen = tags;
      wanted = tags.tags().stream().anyMatch(chosen);
    }
    if (journal == null) {
      journal = wanted ? service.feed().journal(chosen, capacity) : null;
      return List.of();
    }
    List<JournalEntry> entries = journal.takeNow();
    if (!wanted) {
      close();
      entries.add(new JournalEntry.Tags(List.of()));
    }
    return entries;
  }

  public boolean isOpen() {
    return journal != null;
  }

  /**
   * Drops what waits. A later {@link #take} opens the journal again, which then begins with every
   * tag's value.
   */
  @Override
  public void close() {
    if (journal != null) {
      journal.close();
      journal = null;
    }
  }
}
