package flnet.gateway.mqtt.store;

import flnet.gateway.core.Internal;
import flnet.gateway.core.feed.JournalEntry;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.timeline.Timeline;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The published tags of one network, and their changes that wait to go out live. A change that
 * cannot go out in time moves to the {@link Buffer} once a later one has replaced it, so no more
 * than one value of each tag and two seconds of changes wait here.
 */
@Internal
public final class Device {
  /** A value that has been replaced is sent as live for between one and two times this. */
  private static final int LATE_MILLIS = 1000;

  /**
   * If the feed has not told the present values this long after an overflow, every tag turns Bad.
   */
  private static final int GAP_MILLIS = 500;

  private final Source source;
  private final Buffer buffer;
  private final Timeline time;
  private final long intervalMillis;
  private final Deque<Change> live = new ArrayDeque<>();
  private final List<Point> holding = new ArrayList<>();
  private Map<List<String>, Point> points = Map.of();
  private int revision;
  private boolean heard;
  private boolean heardAtLastStep;
  private boolean inGap;
  private long gapAtMillis;
  private long sweptAtMillis;
  private long sweptSerial;

  public Device(Source source, Buffer buffer, Timeline time, Duration interval) {
    this.source = source;
    this.buffer = buffer;
    this.time = time;
    intervalMillis = interval.toMillis();
    sweptAtMillis = time.nowMillis();
    follow(source.tags());
  }

  public Source source() {
    return source;
  }

  public String name() {
    return source.name();
  }

  public Collection<Point> points() {
    return points.values();
  }

  /** Returns the published tag at a path such as {@code Press/Force}, or null if there is none. */
  public @Nullable Point point(String path) {
    return points.get(Arrays.asList(path.split("/", -1)));
  }

  /** Returns a number that rises with each reload that changes a published tag. */
  public int revision() {
    return revision;
  }

  /**
   * Returns whether the ring is heard. This lags a step, so that the values which go with a change
   * have come.
   */
  public boolean isHeard() {
    return heard;
  }

  /**
   * Returns whether the feed has overflowed and not yet told the present values, so that those here
   * may be stale.
   */
  public boolean isInGap() {
    return inGap;
  }

  /** Takes the news from the feed, and queues each value that is due. */
  public void step() {
    long now = time.nowMillis();
    heard = heardAtLastStep;
    heardAtLastStep = source.isHeard();
    for (JournalEntry entry : source.take()) {
      inGap = entry instanceof JournalEntry.Gap;
      if (entry instanceof JournalEntry.Value value) {
        offer(Objects.requireNonNull(points.get(value.tag().path())), value.reading(), now);
      } else if (entry instanceof JournalEntry.Tags list) {
        follow(list.tags());
      } else {
        gapAtMillis = now;
        // The feed does not say how many changes are missing, so they count as one.
        buffer
            .losses()
            .add(new Loss().add(1, ((JournalEntry.Gap) entry).sinceMillis(), time.epochMillis()));
      }
    }
    if (inGap && now - gapAtMillis >= GAP_MILLIS) {
      inGap = false;
      points()
          .forEach(
              point ->
                  offer(point, Reading.bad(Quality.NO_COMMUNICATION, time.epochMillis()), now));
    }
    holding.removeIf(point -> now >= point.freeAtMillis && release(point, now));
    if (now - sweptAtMillis >= LATE_MILLIS) {
      long late = sweptSerial;
      moveToBuffer(change -> change.serial <= late && !isCurrent(change));
      sweptAtMillis = now;
      sweptSerial = buffer.nextSerial();
    }
  }

  /** Queues every value that waits for the end of its interval. */
  public void releaseAll() {
    long now = time.nowMillis();
    holding.removeIf(point -> release(point, now));
  }

  /** Moves all that waits to go out live to the buffer, because nobody is there to get it. */
  public void store() {
    moveToBuffer(change -> true);
  }

  /**
   * Notes that a birth tells every tag's current value, and returns the changes that it so carries.
   * Those that they replaced go to the buffer.
   */
  public List<Change> born(long millis) {
    moveToBuffer(change -> !isCurrent(change));
    List<Change> carried = List.copyOf(live);
    live.clear();
    for (Point point : points()) {
      point.queued = false;
      point.born(millis);
    }
    return carried;
  }

  /** Queues every tag's current value once more, unless it is queued already. */
  public void repeatAll() {
    for (Point point : points()) {
      if (!point.queued) {
        queue(point, point.current.value(), point.current.status(), point.current.millis(), false);
      }
    }
  }

  /**
   * Returns the oldest change that waits to go out live, and leaves it there. It is null if there
   * is none.
   */
  public @Nullable Change peekLive() {
    return live.peek();
  }

  /** Takes the change that {@link #peekLive} has shown. */
  public Change takeLive() {
    return dequeued(live.remove());
  }

  private void offer(Point point, Reading reading, long now) {
    // A change of status does not wait, or a value would pass for Good after it had gone stale.
    boolean newStatus = !Statuses.of(reading).equals(point.current.status());
    if (newStatus && point.held != null) {
      emit(point, point.held, now);
    }
    if (newStatus || now >= point.freeAtMillis) {
      point.held = null;
      emit(point, reading, now);
      return;
    }
    point.held = reading;
    if (!point.listed) {
      point.listed = true;
      holding.add(point);
    }
  }

  /**
   * Queues the value that a point holds, if any. It returns true, for the point's removal from the
   * list.
   */
  private boolean release(Point point, long now) {
    Reading reading = point.held;
    point.held = null;
    point.listed = false;
    if (reading != null) {
      emit(point, reading, now);
    }
    return true;
  }

  private void emit(Point point, Reading reading, long now) {
    String status = Statuses.of(reading);
    boolean sameValue = Objects.equals(reading.value(), point.current.value());
    if (sameValue && status.equals(point.current.status())) {
      return;
    }
    point.hadValue |= reading.value() != null;
    point.freeAtMillis = now + intervalMillis;
    long millis =
        sameValue || reading.value() == null ? time.epochMillis() : reading.timestampMillis();
    queue(point, reading.value(), status, millis, point.hadValue);
  }

  private void queue(
      Point point, @Nullable Object value, String status, long millis, boolean isNews) {
    point.current = new Change(point, value, status, millis, buffer.nextSerial(), isNews);
    point.queued = true;
    live.add(point.current);
  }

  private void follow(List<Tag> tags) {
    if (tags.equals(points().stream().map(Point::tag).toList())) {
      return;
    }
    releaseAll();
    Map<List<String>, Point> before = new HashMap<>(points);
    points = new LinkedHashMap<>();
    for (Tag tag : tags) {
      Point point = before.get(tag.path());
      boolean changed = point != null && !point.tag().equals(tag);
      if (point == null || !point.becomes(tag)) {
        point = new Point(this, tag, time.epochMillis());
      } else {
        before.remove(tag.path());
        if (changed) {
          // The tag may lie elsewhere now, so its last value says nothing until the feed gives the
          // next.
          point.current = new Change(point, null, Statuses.WAITING, time.epochMillis(), 0, false);
          point.queued = false;
        }
      }
      points.put(tag.path(), point);
    }
    before.values().forEach(point -> point.retired = true);
    moveToBuffer(change -> change.point().retired);
    buffer.dropRetired(this);
    revision++;
  }

  private void moveToBuffer(Predicate<Change> moves) {
    for (int left = live.size(); left > 0; left--) {
      Change change = live.remove();
      if (moves.test(change)) {
        buffer.keep(dequeued(change));
      } else {
        live.add(change);
      }
    }
  }

  private static Change dequeued(Change change) {
    change.point().queued &= !isCurrent(change);
    return change;
  }

  private static boolean isCurrent(Change change) {
    return change.equals(change.point().current);
  }
}
