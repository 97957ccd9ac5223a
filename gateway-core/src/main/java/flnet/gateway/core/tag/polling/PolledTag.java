package flnet.gateway.core.tag.polling;

import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What is known of one message tag. Only {@link #sample} may be read off the polling thread. */
final class PolledTag {
  private static final Logger LOG = LoggerFactory.getLogger(PolledTag.class);

  /**
   * The outcome of one block read.
   *
   * @param reading the result, with the quality that it would have if the node were in RUN
   * @param askedAtMillis when the read was requested, so the value is no older than this
   * @param writes how many writes to the node had ended by then
   */
  record Sample(Reading reading, long askedAtMillis, int writes) {}

  final Tag tag;
  final Address.Block address;
  final long end;
  final List<Consumer<Reading>> listeners = new ArrayList<>(1);

  volatile @Nullable Sample sample;
  @Nullable Reading published;

  /**
   * The future shared by every fetch that waits for this tag's next request, or null if none does.
   */
  @Nullable CompletableFuture<Reading> waiting;

  long waitingSinceMillis;
  long dueAtMillis;

  /** When a watched value becomes overdue. After a further grace it stops being Good. */
  long overdueFromMillis;

  /**
   * Whether the watchers were told that the value is overdue, so that the next answer is a change.
   */
  boolean overdue;

  /** Whether the device refused the last read of this tag's addresses alone. */
  boolean refused;

  /** Until this time, the tag is not merged into a block that starts at a lower address. */
  long startsBlockUntilMillis = Long.MIN_VALUE;

  PolledTag(Tag tag) {
    this.tag = tag;
    address = (Address.Block) tag.address();
    end = address.address() + tag.size();
  }

  boolean watched() {
    return !listeners.isEmpty();
  }

  /** Whether the tag's last read failed. */
  boolean hasFailed() {
    Sample last = sample;
    return last != null && last.reading().failure() != null;
  }

  /**
   * Stores a new reading and returns it. If nothing has changed, the earlier reading is kept
   * instead, so that the timestamp stays that of the last change.
   */
  Reading store(Reading reading, long askedAtMillis, int writes) {
    Sample last = sample;
    Reading kept =
        last != null && !overdue && same(last.reading(), reading) ? last.reading() : reading;
    overdue = false;
    sample = new Sample(kept, askedAtMillis, writes);
    return kept;
  }

  /** Notes that the node went to RUN or STOP, which changes the quality of a known value. */
  void qualityChanged(long atMillis) {
    Sample last = sample;
    if (last != null && last.reading().value() != null) {
      sample = new Sample(last.reading().at(atMillis), last.askedAtMillis(), last.writes());
    }
  }

  /** Tells the listeners of a reading, unless its value, quality and failure are as before. */
  void publish(Reading reading) {
    if (published == null || !same(published, reading)) {
      published = reading;
      listeners.forEach(listener -> tell(listener, reading));
    }
  }

  void answer(Reading reading) {
    CompletableFuture<Reading> future = waiting;
    waiting = null;
    if (future != null) {
      future.complete(reading);
    }
  }

  void tell(Consumer<Reading> listener, Reading reading) {
    try {
      listener.accept(reading);
    } catch (RuntimeException e) {
      LOG.error("A listener of the tag at {} failed", address, e);
    }
  }

  private static boolean same(Reading a, Reading b) {
    return a.quality() == b.quality()
        && Objects.equals(a.value(), b.value())
        && Objects.equals(why(a), why(b));
  }

  private static @Nullable String why(Reading reading) {
    RuntimeException failure = reading.failure();
    return failure == null ? null : failure.getMessage();
  }
}
