package flnet.gateway.core.feed;

import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.tag.timeline.Timeline;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The message tags that a feed's consumers follow. A reload ends the watch of a tag that it changes
 * or removes, without a word. A poll then gives a last reading that is Bad, so that no consumer
 * keeps an old value as Good, and it resumes if a later reload brings the tag back.
 */
final class Polls {
  private final BiFunction<Tag, Consumer<Reading>, TagService.Watch> watch;
  private final Timeline polling;
  private final Set<Poll> open = new HashSet<>();

  /** {@code polling} is the thread on which the watches call their listeners. */
  Polls(BiFunction<Tag, Consumer<Reading>, TagService.Watch> watch, Timeline polling) {
    this.watch = watch;
    this.polling = polling;
  }

  /**
   * As {@link TagService#watch}, except that the listener may be called once more after a close.
   */
  synchronized TagService.Watch watch(Tag tag, Consumer<Reading> listener) {
    Poll poll = new Poll(tag, listener);
    poll.follow(true);
    open.add(poll);
    return poll;
  }

  synchronized void reloaded(TagMap tags) {
    open.forEach(poll -> poll.follow(tags.contains(poll.tag)));
  }

  private final class Poll implements TagService.Watch {
    private final Tag tag;
    private final Consumer<Reading> listener;
    private TagService.@Nullable Watch running;

    Poll(Tag tag, Consumer<Reading> listener) {
      this.tag = tag;
      this.listener = listener;
    }

    void follow(boolean exists) {
      if (exists && running == null) {
        running = watch.apply(tag, listener);
      } else if (!exists && running != null) {
        running.close();
        running = null;
        polling.execute(
            () -> listener.accept(Reading.bad(Quality.CONFIGURATION_ERROR, polling.epochMillis())));
      }
    }

    @Override
    public void close() {
      synchronized (Polls.this) {
        open.remove(this);
        if (running != null) {
          running.close();
        }
      }
    }
  }
}
