package flnet.gateway.mqtt.store;

import flnet.gateway.core.Internal;
import flnet.gateway.core.access.Permission;
import flnet.gateway.core.feed.JournalEntry;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.Write;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** What the face needs of one network. Tests put a scripted network in its place. */
@Internal
public interface Source {
  String name();

  /** Returns the tags that are published, as they are now. */
  List<Tag> tags();

  /** Takes what has happened to those tags since the last call, and does not wait. */
  List<JournalEntry> take();

  boolean isHeard();

  /** Returns who may write a tag. */
  Permission permission(Tag tag);

  /** Writes as {@link TagService#write} does. */
  List<CompletableFuture<Void>> write(List<Write> writes);
}
