package flnet.gateway.core.history;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The events that wait for the recorder, also while the disk fails. Any thread may add to it. */
final class EventQueue {
  /** This has room for some 60,000 events of alarms. */
  static final int MAX_BYTES = 16 << 20;

  private static final int OVERHEAD_BYTES = 64;

  record Waiting(String network, long millis, byte[] data) {}

  private final Deque<Waiting> events = new ArrayDeque<>();
  private long bytes;
  private int lost;

  synchronized void add(Waiting event) {
    if (bytes + weight(event) > MAX_BYTES) {
      lost++;
    } else {
      bytes += weight(event);
      events.add(event);
    }
  }

  /** Returns the oldest events, and keeps them until {@link #remove}. */
  synchronized List<Waiting> peek(int most) {
    return events.stream().limit(most).toList();
  }

  /**
   * Drops this many events, which are stored, and returns how many have found no room since the
   * last call.
   */
  synchronized int remove(int count) {
    for (int i = 0; i < count; i++) {
      bytes -= weight(events.remove());
    }
    int dropped = lost;
    lost = 0;
    return dropped;
  }

  private static int weight(Waiting event) {
    return event.data().length + OVERHEAD_BYTES;
  }
}
