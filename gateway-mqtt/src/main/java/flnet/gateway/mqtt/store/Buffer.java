package flnet.gateway.mqtt.store;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.timeline.Timeline;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The changes that could not be delivered, and those that were sent so lately that a dead link may
 * have swallowed them. Both share one bound. The sent ones give way first, and then the oldest.
 */
@Internal
public final class Buffer {
  private static final int SECOND_MILLIS = 1000;

  /** The changes that were sent within one second, and then had to give way. */
  private record Forgotten(long sentAtMillis, Loss loss) {}

  private final long maxBytes;
  private final Timeline time;
  private final Losses losses;
  private final Map<Device, Queue<Change>> waiting = new HashMap<>();
  private final Deque<Change> sent = new ArrayDeque<>();
  private final Deque<Forgotten> forgotten = new ArrayDeque<>();
  private long bytes;
  private long serial;

  public Buffer(long maxBytes, Timeline time) {
    this.maxBytes = maxBytes;
    this.time = time;
    losses = new Losses(time);
  }

  public Losses losses() {
    return losses;
  }

  /** Returns how many values wait to be sent as history. */
  public long size() {
    long size = 0;
    for (Queue<Change> changes : waiting.values()) {
      size += changes.size();
    }
    return size;
  }

  /** Returns a device's oldest change and leaves it here, or null if there is none. */
  public @Nullable Change peek(Device device) {
    return of(device).peek();
  }

  /** Takes the change that {@link #peek} has shown. */
  public Change take(Device device) {
    return without(of(device).remove());
  }

  /** Lets go of what was sent longer ago than a dead link can go unnoticed. */
  public void forgetSent(Duration unnoticed) {
    long before = time.nowMillis() - unnoticed.toMillis();
    while (!sent.isEmpty() && sent.element().sentAtMillis < before) {
      without(sent.remove());
    }
    while (!forgotten.isEmpty() && forgotten.element().sentAtMillis() + SECOND_MILLIS < before) {
      forgotten.remove();
    }
  }

  /**
   * Has all that was sent lately wait again. What had to give way may be lost, and counts as
   * dropped.
   */
  void resend() {
    while (!forgotten.isEmpty()) {
      losses.overflow(forgotten.remove().loss());
    }
    List<Change> again = List.copyOf(sent);
    sent.clear();
    again.forEach(this::without);
    again.forEach(this::keep);
  }

  void keep(Change change) {
    if (change.point().retired) {
      drop(change);
    } else if (change.isNews) {
      of(change.point().device()).add(change);
      add(change);
    }
  }

  void sent(Change change) {
    if (change.isNews && !change.point().retired) {
      change.sentAtMillis = time.nowMillis();
      sent.add(change);
      add(change);
    }
  }

  void drop(Change change) {
    if (change.isNews) {
      losses.add(new Loss().add(change));
    }
  }

  void dropRetired(Device device) {
    Predicate<Change> retired = change -> change.point().retired;
    of(device).stream().filter(retired).forEach(change -> drop(without(change)));
    of(device).removeIf(retired);
    sent.stream().filter(retired).forEach(this::without);
    sent.removeIf(retired);
  }

  long nextSerial() {
    return ++serial;
  }

  private void add(Change change) {
    bytes += change.bytes();
    while (bytes > maxBytes) {
      if (sent.isEmpty()) {
        losses.overflow(new Loss().add(without(oldest().remove())));
      } else {
        forget(without(sent.remove()));
      }
    }
  }

  private void forget(Change change) {
    Forgotten last = forgotten.peekLast();
    if (last == null || change.sentAtMillis - last.sentAtMillis() >= SECOND_MILLIS) {
      last = new Forgotten(change.sentAtMillis, new Loss());
      forgotten.add(last);
    }
    last.loss().add(change);
  }

  private Queue<Change> oldest() {
    return Collections.min(
        waiting.values(),
        Comparator.comparingLong(
            changes -> changes.isEmpty() ? Long.MAX_VALUE : changes.element().serial));
  }

  private Change without(Change change) {
    bytes -= change.bytes();
    return change;
  }

  private Queue<Change> of(Device device) {
    return waiting.computeIfAbsent(
        device, first -> new PriorityQueue<>(Comparator.comparingLong(change -> change.serial)));
  }
}
