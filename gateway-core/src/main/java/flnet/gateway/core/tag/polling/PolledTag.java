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
   * @param reading as if the node were running
   * @param askedAtMillis the value is no older than this
   * @param writes how many writes to the node had ended by then
   */
  record Sample(Reading reading, long askedAtMillis, int writes) {}

  final Tag tag;
  final Address.Block address;
  final long end;
  final List<Consumer<Reading>> listeners = new ArrayList<>(1);

  volatile @Nullable Sample sample;
  @Nullable Reading published;

  /** Shared by every Read that waits for this tag's next request. */
  @Nullable CompletableFuture<Reading> waiting;

  long waitingSinceMillis;
  long dueAtMillis;

  /** From then on a watched value is overdue, and after a grace it stops being Good. */
  long overdueFromMillis;

  /** Its watchers were told that its value is overdue, so the next answer is a change. */
  boolean overdue;

  /** The device refused a read of this tag's addresses alone. */
  boolean refused;

  /** Until then, no block reaches from a lower address to this tag. */
  long startsBlockUntilMillis = Long.MIN_VALUE;

  PolledTag(Tag tag) {
    this.tag = tag;
    address = (Address.Block) tag.address();
    end = address.address() + tag.size();
  }

  boolean watched() {
    return !listeners.isEmpty();
  }

  /** Whether its last read failed. */
  boolean hasFailed() {
    Sample last = sample;
    return last != null && last.reading().failure() != null;
  }

  /** Keeps the timestamp of a value that has not changed. */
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

  /** Tells the listeners, if it is news. */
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
