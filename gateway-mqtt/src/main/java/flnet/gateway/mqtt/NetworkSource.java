package flnet.gateway.mqtt;

import flnet.gateway.core.access.Permission;
import flnet.gateway.core.access.WriteRules;
import flnet.gateway.core.feed.JournalEntry;
import flnet.gateway.core.feed.OnDemandJournal;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.tag.Write;
import flnet.gateway.mqtt.settings.Selection;
import flnet.gateway.mqtt.store.Source;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/** A running network, as the face sees it. */
final class NetworkSource implements Source, AutoCloseable {
  /**
   * How many changes may wait for the face's thread. That is 3 s at 100,000 a second, and some 30
   * MB.
   */
  private static final int JOURNAL_CAPACITY = 300_000;

  private final TagService service;
  private final Predicate<Tag> chosen;
  private final OnDemandJournal journal;

  NetworkSource(TagService service, Selection published) {
    this.service = service;
    chosen = tag -> published.includes(service.network().settings().name(), tag);
    journal = new OnDemandJournal(service, chosen, JOURNAL_CAPACITY);
  }

  @Override
  public String name() {
    return service.network().settings().name();
  }

  @Override
  public List<Tag> tags() {
    return service.tags().tags().stream().filter(chosen).toList();
  }

  @Override
  public List<JournalEntry> take() {
    return journal.take();
  }

  @Override
  public boolean isHeard() {
    return service.network().snapshot().self().ringHeard();
  }

  @Override
  public Permission permission(Tag tag) {
    return new WriteRules(service.network().settings().node()).forTag(tag);
  }

  @Override
  public List<CompletableFuture<Void>> write(List<Write> writes) {
    return service.write(writes);
  }

  @Override
  public void close() {
    journal.close();
  }
}
