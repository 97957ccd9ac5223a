package flnet.gateway.core.tag.polling;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.message.MessageClient;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.polling.PolledTag.Sample;
import flnet.gateway.core.tag.timeline.Timeline;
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
  /** How long a {@link #fetch} may wait for its request to be sent, on a fast ring. */
  static final int FETCH_MILLIS = 5000;

  /**
   * The time between polls of a tag that gets no answer while its neighbours do. Each such poll
   * holds them up for a timeout, so it is rare.
   */
  private static final int SILENT_TAG_MILLIS = 30_000;

  /**
   * The time added to the grace during a {@link Fallback}, which may meet two more timeouts before
   * it gets to a healthy tag.
   */
  private static final int FALLBACK_MILLIS = 5000;

  /**
   * The wait before a newly watched tag is first read. A client subscribes tag by tag, and the wait
   * lets neighbours share the first request.
   */
  private static final int GATHER_MILLIS = 10;

  private static final int SWEEP_MILLIS = 250;

  private final int node;
  private final MessageClient client;
  private final PollPace pace;
  private final Supplier<Quality> nodeQuality;
  private final Timeline time;
  private final FailureLog log;
  private final Map<Tag, PolledTag> tags = new ConcurrentHashMap<>();
  private final AtomicInteger writes = new AtomicInteger();
  private final ReadPlan plan = new ReadPlan();
  private Quality quality = Quality.WAITING_FOR_DATA;
  private long qualitySinceMillis;
  private volatile long graceMillis = PollPace.GRACE_MILLIS;
  private boolean reading;
  private int absences;
  private long wakeAtMillis = Long.MAX_VALUE;
  private long sweepAtMillis = Long.MIN_VALUE;

  NodePoller(
      int node,
      MessageClient client,
      Supplier<Quality> nodeQuality,
      PollPace pace,
      Timeline time,
      FailureLog log) {
    this.node = node;
    this.pace = pace;
    this.client = client;
    this.nodeQuality = nodeQuality;
    this.time = time;
    this.log = log;
    qualitySinceMillis = time.epochMillis();
  }

  /**
   * Returns a tag's last reading, or one with no value if that is stale. Any thread may call it.
   */
  Reading peek(Tag tag) {
    Quality now = nodeQuality.get();
    PolledTag polled = tags.get(tag);
    Sample sample = polled == null ? null : polled.sample;
    if (!now.hasValue()) {
      return Reading.bad(now, time.epochMillis());
    }
    return polled == null || sample == null || age(sample) > lifeMillis(polled)
        ? Reading.bad(Quality.WAITING_FOR_DATA, time.epochMillis())
        : sample.reading().ofNodeIn(now);
  }

  /**
   * Notes that a write to the node has ended. From now on, no fetch is answered with a value that
   * was requested before. Any thread may call it.
   */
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
      polled.overdueFromMillis = time.nowMillis();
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

  /** Notes that the node left the ring, however briefly, so nothing read before is Good again. */
  void left() {
    take(Quality.NO_COMMUNICATION);
    step();
  }

  /** Follows the node's state, and sends the next read if one is due. */
  void step() {
    take(nodeQuality.get());
    pace.setPolled(node, quality.hasValue() && !plan.watched().isEmpty());
    long now = time.nowMillis();
    if (now >= sweepAtMillis) {
      sweepAtMillis = now + SWEEP_MILLIS;
      sweep(now);
    }
    long nextMillis = sweepAtMillis;
    if (!reading && quality.hasValue()) {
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

  /** Returns the reading that can be given without asking the node, or null if it must be asked. */
  private @Nullable Reading known(PolledTag polled, long maxAgeMillis) {
    take(nodeQuality.get());
    if (!quality.hasValue()) {
      return Reading.bad(quality, qualitySinceMillis);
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
    boolean returned = !quality.hasValue();
    quality = now;
    qualitySinceMillis = time.epochMillis();
    if (!now.hasValue()) {
      absences++;
      Reading bad = Reading.bad(now, qualitySinceMillis);
      tags.values().forEach(polled -> polled.sample = null);
      plan.watched().forEach(polled -> polled.publish(bad));
      plan.wanted().forEach(polled -> polled.answer(bad));
      plan.clear();
      return;
    }
    tags.values().forEach(polled -> polled.qualityChanged(qualitySinceMillis));
    for (PolledTag polled : plan.watched()) {
      if (returned) {
        polled.dueAtMillis = time.nowMillis();
        polled.overdueFromMillis = time.nowMillis();
      } else if (polled.published != null) {
        polled.publish(polled.published.ofNodeIn(now).at(qualitySinceMillis));
      }
    }
    if (!plan.watched().isEmpty()) {
      plan.mergeAgain();
      wakeIn(0);
    }
  }

  private void sweep(long now) {
    if (!quality.hasValue()) {
      return;
    }
    graceMillis =
        pace.graceMillis(plan.polledBlocks()) + (plan.fallback() == null ? 0 : FALLBACK_MILLIS);
    long fetchMillis = FETCH_MILLIS + graceMillis - PollPace.GRACE_MILLIS;
    Reading late =
        Reading.failed(
            new FlnetException(Reason.EXPIRED, "The node is too slow to answer all that is asked"),
            time.epochMillis());
    for (PolledTag polled : plan.watched()) {
      if (now > polled.overdueFromMillis + graceMillis
          && (polled.published == null || polled.published.value() != null)) {
        polled.publish(late);
        polled.overdue = true;
      }
    }
    for (PolledTag polled : List.copyOf(plan.wanted())) {
      if (polled.waiting != null && now - polled.waitingSinceMillis > fetchMillis) {
        plan.wanted().remove(polled);
        polled.answer(late);
      }
    }
  }

  /** One block read under way, with the fetches that were waiting when it was sent. */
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
    if (request.absences() != absences) {
      Quality why = quality.hasValue() ? Quality.NO_COMMUNICATION : quality;
      request
          .waiting()
          .values()
          .forEach(read -> read.complete(Reading.bad(why, time.epochMillis())));
    } else if (failure != null && mayBeAboutTheBlock(failure) && request.block().isMerged()) {
      request.waiting().forEach(this::waitAgain);
      Fallback fallback = plan.fallback();
      if (fallback != null) {
        fallback.restFailed(time.nowMillis());
      } else if (failure.reason() == Reason.DEVICE_ERROR) {
        plan.retry(request.block().halves());
      } else {
        plan.fallBack(request.block());
      }
    } else {
      conclude(request, bytes, failure);
    }
    step();
  }

  /** Whether the request reached the node, so that another block might have fared better. */
  private static boolean mayBeAboutTheBlock(FlnetException failure) {
    return switch (failure.reason()) {
      case DEVICE_ERROR, NOT_IMPLEMENTED, BAD_RESPONSE, REFUSED, NO_ANSWER -> true;
      default -> false;
    };
  }

  private void conclude(Request request, byte[] bytes, @Nullable FlnetException failure) {
    long now = time.nowMillis();
    List<PolledTag> read = request.block().tags();
    PolledTag first = read.get(0);
    boolean answered = failure == null || failure.reason() == Reason.DEVICE_ERROR;
    Fallback fallback = plan.fallback();
    for (PolledTag untried :
        fallback == null ? List.<PolledTag>of() : fallback.learn(request.block(), answered, now)) {
      plan.wanted().remove(untried);
      untried.answer(deliver(request, untried, bytes, failure));
    }
    boolean failsAlone =
        failure != null && mayBeAboutTheBlock(failure) && now < first.startsBlockUntilMillis;
    if ((answered || failsAlone) && request.block().learn(failure != null, now)) {
      plan.mergeAgain();
    }
    if (failure != null) {
      log.failed("read", first.tag, failure);
      if (failsAlone && failure.reason() == Reason.NO_ANSWER && first.hasFailed()) {
        read.forEach(polled -> polled.dueAtMillis = now + SILENT_TAG_MILLIS);
        plan.mergeAgain();
      }
    } else if (first.watched() && first.sample != null && !first.hasFailed()) {
      pace.polled(
          node,
          request.askedAtMillis() + first.address.pollMillis() - first.overdueFromMillis,
          first.address.pollMillis());
    }
    read.forEach(polled -> deliver(request, polled, bytes, failure));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A reading never completes exceptionally.
  private void waitAgain(PolledTag polled, CompletableFuture<Reading> read) {
    polled.waitingSinceMillis = time.nowMillis();
    if (polled.waiting == null) {
      polled.waiting = read;
    } else {
      polled.waiting.thenAccept(read::complete);
    }
    plan.wanted().add(polled);
  }

  private Reading deliver(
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
    polled.overdueFromMillis = request.askedAtMillis() + polled.address.pollMillis();
    polled.publish(reading);
    CompletableFuture<Reading> read = request.waiting().get(polled);
    if (read != null) {
      read.complete(reading);
    }
    return reading;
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

  private long lifeMillis(PolledTag polled) {
    return polled.address.pollMillis() + graceMillis;
  }
}
