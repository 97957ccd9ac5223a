package flnet.gateway.core.tag;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.message.MessageClient;
import flnet.gateway.core.tag.PolledTag.Sample;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The message tags of one node. It has at most one read under way, so a write waits behind one read
 * at most, and a silent node takes up one place in the message queue. Unless a method says
 * otherwise, it runs on the polling thread.
 */
final class NodePoller {
  /** How late a poll may be before the last value stops being Good. */
  static final int GRACE_MILLIS = 3000;

  /** How long a Read waits for its request to be sent. */
  static final int FETCH_MILLIS = 5000;

  /** A client subscribes tag by tag; this pause lets the neighbours share the first request. */
  private static final int GATHER_MILLIS = 10;

  private static final int SWEEP_MILLIS = 250;

  private final MessageClient client;
  private final Supplier<Quality> nodeQuality;
  private final Timeline time;
  private final FailureLog log;
  private final Map<Tag, PolledTag> tags = new ConcurrentHashMap<>();
  private final AtomicInteger writes = new AtomicInteger();
  private final ReadPlan plan = new ReadPlan();
  private Quality quality = Quality.WAITING_FOR_DATA;
  private boolean reading;
  private int absences;
  private long wakeAtMillis = Long.MAX_VALUE;
  private long sweepAtMillis = Long.MIN_VALUE;

  NodePoller(MessageClient client, Supplier<Quality> nodeQuality, Timeline time, FailureLog log) {
    this.client = client;
    this.nodeQuality = nodeQuality;
    this.time = time;
    this.log = log;
  }

  /** The last reading, unless it is stale. Any thread. */
  Reading peek(Tag tag) {
    Quality now = nodeQuality.get();
    PolledTag polled = tags.get(tag);
    Sample sample = polled == null ? null : polled.sample;
    if (!Reading.hasValue(now)) {
      return Reading.bad(now, time.epochMillis());
    }
    return polled == null || sample == null || age(sample) > lifeMillis(polled)
        ? Reading.bad(Quality.WAITING_FOR_DATA, time.epochMillis())
        : sample.reading().ofNodeIn(now);
  }

  /** From now on, no Read is answered with what was asked for before. Any thread. */
  void written() {
    writes.incrementAndGet();
  }

  /** Reads a watched tag without waiting for its poll. */
  void refresh(Tag tag) {
    PolledTag polled = tags.get(tag);
    if (polled != null && polled.watched()) {
      plan.wanted().add(polled);
      wakeIn(0);
    }
  }

  CompletableFuture<Reading> fetch(Tag tag, long maxAgeMillis) {
    PolledTag polled = tags.computeIfAbsent(tag, PolledTag::new);
    Reading known = known(polled, maxAgeMillis);
    if (known != null) {
      return CompletableFuture.completedFuture(known);
    }
    if (polled.waiting == null) {
      polled.waiting = new CompletableFuture<>();
      polled.waitingSinceMillis = time.nowMillis();
    }
    CompletableFuture<Reading> waiting = polled.waiting;
    plan.wanted().add(polled);
    wakeIn(0);
    return waiting;
  }

  void watch(Tag tag, Consumer<Reading> listener) {
    PolledTag polled = tags.computeIfAbsent(tag, PolledTag::new);
    Reading known = known(polled, Long.MAX_VALUE);
    if (plan.watched().add(polled)) {
      polled.published = known;
      polled.dueAtMillis = time.nowMillis();
      polled.staleAtMillis = time.nowMillis() + GRACE_MILLIS;
      plan.mergeAgain();
      wakeIn(GATHER_MILLIS);
    }
    polled.listeners.add(listener);
    if (polled.published != null) {
      polled.tell(listener, polled.published);
    }
  }

  void unwatch(Tag tag, Consumer<Reading> listener) {
    PolledTag polled = tags.get(tag);
    if (polled != null && polled.listeners.remove(listener) && !polled.watched()) {
      plan.watched().remove(polled);
      plan.mergeAgain();
    }
  }

  /** Ends the watches of the tags that are not in this map. */
  void keepOnly(TagMap map) {
    for (PolledTag polled : List.copyOf(tags.values())) {
      if (!map.contains(polled.tag)) {
        tags.remove(polled.tag);
        polled.listeners.clear();
        plan.watched().remove(polled);
      }
    }
    plan.mergeAgain();
  }

  /** The node left, however briefly, so nothing read before may be Good again. */
  void left() {
    take(Quality.NO_COMMUNICATION);
    step();
  }

  /** Follows the node's state, and sends the next read if one is due. */
  void step() {
    take(nodeQuality.get());
    long now = time.nowMillis();
    if (now >= sweepAtMillis) {
      sweepAtMillis = now + SWEEP_MILLIS;
      sweep(now);
    }
    long nextMillis = sweepAtMillis;
    if (!reading && Reading.hasValue(quality)) {
      ReadBlock block = plan.next(now);
      if (block != null) {
        send(block);
      } else {
        nextMillis = Math.min(nextMillis, plan.nextPollAtMillis());
      }
    }
    if (!plan.watched().isEmpty() || !plan.wanted().isEmpty()) {
      wakeIn(nextMillis - now);
    }
  }

  /** What can be said without asking the node, or null. */
  private @Nullable Reading known(PolledTag polled, long maxAgeMillis) {
    take(nodeQuality.get());
    if (!Reading.hasValue(quality)) {
      return Reading.bad(quality, time.epochMillis());
    }
    Sample sample = polled.sample;
    return sample != null
            && sample.writes() == writes.get()
            && age(sample) < Math.min(maxAgeMillis, polled.address.pollMillis())
        ? sample.reading().ofNodeIn(quality)
        : null;
  }

  private void take(Quality now) {
    if (now == quality) {
      return;
    }
    boolean returned = !Reading.hasValue(quality);
    quality = now;
    if (!Reading.hasValue(now)) {
      absences++;
      Reading bad = Reading.bad(now, time.epochMillis());
      tags.values().forEach(polled -> polled.sample = null);
      plan.watched().forEach(polled -> polled.publish(bad));
      plan.wanted().forEach(polled -> polled.answer(bad));
      plan.clear();
      return;
    }
    for (PolledTag polled : plan.watched()) {
      if (returned) {
        polled.dueAtMillis = time.nowMillis();
        polled.staleAtMillis = time.nowMillis() + GRACE_MILLIS;
      } else if (polled.published != null) {
        polled.publish(polled.published.ofNodeIn(now));
      }
    }
    if (!plan.watched().isEmpty()) {
      plan.mergeAgain();
      wakeIn(0);
    }
  }

  private void sweep(long now) {
    if (!Reading.hasValue(quality)) {
      return;
    }
    Reading late =
        Reading.failed(
            new FlnetException(Reason.EXPIRED, "The node is too slow to answer all that is asked"),
            time.epochMillis());
    for (PolledTag polled : plan.watched()) {
      if (now > polled.staleAtMillis
          && (polled.published == null || polled.published.value() != null)) {
        polled.publish(late);
      }
    }
    for (PolledTag polled : List.copyOf(plan.wanted())) {
      if (polled.waiting != null && now - polled.waitingSinceMillis > FETCH_MILLIS) {
        plan.wanted().remove(polled);
        polled.answer(late);
      }
    }
  }

  /** One read under way, with the Reads that had asked by the time it was sent. */
  private record Request(
      ReadBlock block,
      Map<PolledTag, CompletableFuture<Reading>> waiting,
      long askedAtMillis,
      int writes,
      int absences) {}

  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes both outcomes.
  private void send(ReadBlock block) {
    Request request = new Request(block, new HashMap<>(), time.nowMillis(), writes.get(), absences);
    for (PolledTag polled : block.tags()) {
      plan.wanted().remove(polled);
      if (polled.waiting != null) {
        request.waiting().put(polled, polled.waiting);
        polled.waiting = null;
      }
    }
    reading = true;
    block
        .read(client)
        .whenComplete((bytes, failure) -> time.execute(() -> finish(request, bytes, failure)));
  }

  private void finish(Request request, byte[] bytes, @Nullable Throwable thrown) {
    reading = false;
    take(nodeQuality.get());
    FlnetException failure = thrown == null ? null : FailureLog.causeOf(thrown);
    boolean refused = failure != null && failure.reason() == Reason.DEVICE_ERROR;
    List<ReadBlock> halves = refused ? request.block().halves() : List.of();
    if (request.absences() != absences) {
      Quality why = Reading.hasValue(quality) ? Quality.NO_COMMUNICATION : quality;
      request
          .waiting()
          .values()
          .forEach(read -> read.complete(Reading.bad(why, time.epochMillis())));
    } else if (!halves.isEmpty()) {
      request.waiting().forEach(this::waitAgain);
      plan.retry(halves);
    } else {
      if ((failure == null || refused) && request.block().learn(refused, time.nowMillis())) {
        plan.mergeAgain();
      }
      if (failure != null) {
        log.failed("read", request.block().tags().get(0).tag, failure);
      }
      request.block().tags().forEach(polled -> deliver(request, polled, bytes, failure));
    }
    step();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A reading never completes exceptionally.
  private void waitAgain(PolledTag polled, CompletableFuture<Reading> read) {
    if (polled.waiting == null) {
      polled.waiting = read;
    } else {
      polled.waiting.thenAccept(read::complete);
    }
    plan.wanted().add(polled);
  }

  private void deliver(
      Request request, PolledTag polled, byte[] bytes, @Nullable FlnetException failure) {
    Reading reading =
        failure != null
            ? Reading.failed(failure, time.epochMillis())
            : Reading.decode(
                polled.tag,
                request.block().bytesOf(polled, bytes),
                Quality.GOOD,
                time.epochMillis());
    reading = polled.store(reading, request.askedAtMillis(), request.writes()).ofNodeIn(quality);
    polled.staleAtMillis = request.askedAtMillis() + lifeMillis(polled);
    polled.publish(reading);
    CompletableFuture<Reading> read = request.waiting().get(polled);
    if (read != null) {
      read.complete(reading);
    }
  }

  private void wakeIn(long delayMillis) {
    long atMillis = time.nowMillis() + delayMillis;
    if (atMillis < wakeAtMillis) {
      wakeAtMillis = atMillis;
      time.schedule(
          () -> {
            if (wakeAtMillis == atMillis) {
              wakeAtMillis = Long.MAX_VALUE;
              step();
            }
          },
          delayMillis);
    }
  }

  private long age(Sample sample) {
    return time.nowMillis() - sample.askedAtMillis();
  }

  private static long lifeMillis(PolledTag polled) {
    return (long) polled.address.pollMillis() + GRACE_MILLIS;
  }
}
