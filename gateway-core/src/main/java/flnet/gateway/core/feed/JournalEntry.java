package flnet.gateway.core.feed;

import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import java.util.List;

/** One thing that a {@link Journal} tells its consumer. */
public sealed interface JournalEntry {
  /**
   * The tags that the journal follows from here on. It is the first entry, and comes again after a
   * reload that changes them. A {@link Value} follows for each tag that is new or changed.
   */
  record Tags(List<Tag> tags) implements JournalEntry {}

  /**
   * A tag's first value, or a change of its value or its quality. A change of a cyclic tag has the
   * time of the frame that brought it. A first value has the time at which the journal took the tag
   * up.
   */
  record Value(Tag tag, Reading reading) implements JournalEntry {}

  /**
   * Changes are missing. Nothing is known of a tag from this time until its next {@link Value}, and
   * every tag gets one as soon as the journal has room again.
   *
   * @param sinceMillis the time of the first change that is missing, since the epoch
   */
  record Gap(long sinceMillis) implements JournalEntry {}
}
