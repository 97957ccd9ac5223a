package flnet.gateway.core.feed;

import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagService;
import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One consumer's view of the latest values. The consumer looks when it is ready, so changes in
 * between merge and nothing queues up. It compares snapshots on the consumer's thread, so a slow
 * consumer slows only itself. One thread at a time may use it.
 *
 * @param <T> what the consumer follows; the objects are told apart by identity
 */
public final class LatestValues<T extends Interest> implements AutoCloseable {
  /** A message tag's poll, with the reading that the consumer has been told of. */
  private final class Poll {
    private final T interest;
    private final TagService.Watch watch;
    private @Nullable Reading told;

    Poll(T interest, Tag tag) {
      this.interest = interest;
      watch =
          source.watch(
              tag,
              reading -> {
                arrivals.put(this, reading);
                wake.run();
              });
    }
  }

  private final TagService service;
  private final Polls source;
  private final Runnable wake;
  private final Runnable onClose;
  private final InterestIndex<T> index = new InterestIndex<>();
  private final IdentityHashMap<T, Poll> polls = new IdentityHashMap<>();
  private final Map<Poll, Reading> arrivals = new ConcurrentHashMap<>();
  private Snapshot snapshot;

  LatestValues(TagService service, Polls source, Runnable wake, Runnable onClose) {
    this.service = service;
    this.source = source;
    this.wake = wake;
    this.onClose = onClose;
    snapshot = service.network().snapshot();
  }

  /**
   * Follows one more interest, which it does not follow yet. A message tag is polled from now on,
   * and {@link #advance} names it when its first reading has come. The first value of anything else
   * can be read at once. After a reload has changed a tag, follow its new form in its place.
   */
  public void add(T interest) {
    Tag tag = interest.tag();
    if (tag != null && tag.address() instanceof Address.Block) {
      polls.put(interest, new Poll(interest, tag));
    } else {
      index.add(interest);
    }
  }

  /** Stops following these interests. One call for many is much faster than one for each. */
  public void remove(Collection<T> interests) {
    List<T> indexed = new ArrayList<>();
    for (T interest : interests) {
      Poll poll = polls.remove(interest);
      if (poll == null) {
        indexed.add(interest);
      } else {
        poll.watch.close();
      }
    }
    index.remove(indexed);
  }

  /**
   * Moves on to the present, and names once each interest that may have changed since the last
   * call. A bit is named whenever its word has changed. The action must not add or remove.
   */
  public void advance(Consumer<? super T> changed) {
    Delta delta = new Delta(snapshot, service.network().snapshot());
    snapshot = delta.now();
    index.forEachConcerned(delta, changed);
    for (Poll poll : List.copyOf(arrivals.keySet())) {
      poll.told = arrivals.remove(poll);
      if (poll.equals(polls.get(poll.interest))) {
        changed.accept(poll.interest);
      }
    }
  }

  /** Returns the snapshot that the last {@link #advance} took. */
  public Snapshot snapshot() {
    return snapshot;
  }

  /** Returns the reading of an interest's tag, as of the last {@link #advance}. */
  public Reading read(T interest) {
    Poll poll = polls.isEmpty() ? null : polls.get(interest);
    return poll != null && poll.told != null
        ? poll.told
        : service.read(Objects.requireNonNull(interest.tag(), "The interest is no tag"), snapshot);
  }

  /** Ends the polls and the wake-ups. */
  @Override
  public void close() {
    onClose.run();
    remove(List.copyOf(polls.keySet()));
  }
}
