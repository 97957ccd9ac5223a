package flnet.gateway.core.tag.polling;

import flnet.gateway.core.Internal;
import flnet.gateway.core.log.RepeatLimit;
import flnet.gateway.core.tag.timeline.Timeline;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;

/**
 * Works out how fast a network's polls can go. The gateway sends at most one message a round, so
 * polls slow down as the ring and the number of polled nodes grow. Any thread may call it.
 */
@Internal
public final class PollPace {
  /** How late a poll may be on a fast ring before the last value stops being Good. */
  static final int GRACE_MILLIS = 3000;

  /** However slow the ring is, no value stays Good for longer than this after its poll was due. */
  static final int MAX_GRACE_MILLIS = 60_000;

  /** A request, its ACK and its response take up to this many rounds. */
  private static final int ROUNDS_PER_READ = 4;

  /** A late poll is logged only if it is late by more than this, and by more than its poll time. */
  private static final int NOTABLE_MILLIS = 1000;

  private static final int WINDOW_MILLIS = 60_000;

  private final DoubleSupplier cycleMillis;
  private final Timeline time;
  private final Consumer<String> log;
  private final RepeatLimit limit = new RepeatLimit(1);
  private final Set<Integer> polledNodes = ConcurrentHashMap.newKeySet();
  private long delayMillis;
  private long delayUntilMillis;

  /** Makes a pace that asks {@code cycleMillis} for the ring's present refresh cycle. */
  public PollPace(DoubleSupplier cycleMillis, Timeline time, Consumer<String> log) {
    this.cycleMillis = cycleMillis;
    this.time = time;
    this.log = log;
  }

  void setPolled(int node, boolean polled) {
    if (polled) {
      polledNodes.add(node);
    } else {
      polledNodes.remove(node);
    }
  }

  /**
   * Returns how late the poll of a node with this many blocks may be before the last value stops
   * being Good. It allows for a message in only every second round, shared among the polled nodes.
   */
  long graceMillis(int blocks) {
    long roundsPerBlock = Math.max(ROUNDS_PER_READ, 2L * polledNodes.size());
    double millis = GRACE_MILLIS + cycleMillis.getAsDouble() * roundsPerBlock * (blocks + 1);
    return (long) Math.min(millis, MAX_GRACE_MILLIS);
  }

  /**
   * Notes the time between two polls of a block, and logs once a minute if that is far too long.
   */
  synchronized void polled(int node, long afterMillis, int pollMillis) {
    long now = time.nowMillis();
    long lateMillis = afterMillis - pollMillis;
    if (lateMillis >= delayMillis()) {
      delayMillis = lateMillis;
      delayUntilMillis = now + WINDOW_MILLIS;
    }
    if (lateMillis > Math.max(NOTABLE_MILLIS, pollMillis)
        && limit.judge(PollPace.class, TimeUnit.MILLISECONDS.toNanos(now)).passes()) {
      log.accept(
          String.format(
              Locale.ROOT,
              "Polls have slowed down: tags of node %d were read after %.1f s instead of %.1f s. The ring carries at most one message of the gateway's in each round of %.0f ms, and %d nodes are polled. Raise poll, subscribe to fewer message tags, or put the values in common memory.",
              node,
              afterMillis / 1e3,
              pollMillis / 1e3,
              cycleMillis.getAsDouble(),
              polledNodes.size()));
    }
  }

  /**
   * Returns the worst recent lateness of a poll. The figure stands for a minute unless a poll is
   * later still, and then starts again from 0.
   */
  public synchronized long delayMillis() {
    return time.nowMillis() < delayUntilMillis ? delayMillis : 0;
  }
}
