package flnet.gateway.opcua.space.event;

import flnet.gateway.core.alarm.AlarmState;
import flnet.gateway.opcua.milo.monitoring.Event;
import flnet.gateway.opcua.milo.monitoring.EventSource;
import flnet.gateway.opcua.space.condition.ConditionFields;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.jspecify.annotations.Nullable;

/**
 * The latest events of all alarms, which every event item reads at its own pace. So a storm of
 * alarms, or a refresh of thousands, reaches a client whatever queue size it has asked for, and
 * takes the same memory for any number of clients.
 */
final class AlarmLog {
  /**
   * An item that falls further behind than this is told of the loss, and that it needs a refresh.
   */
  static final int CAPACITY = 65_536;

  private final Map<String, Supplier<Stream<AlarmState>>> networks = new LinkedHashMap<>();

  /** The latest events, each at the remainder of its position. It grows as they come. */
  private final List<AlarmState> latest = new ArrayList<>();

  private long end;

  /** Adds a network, whose present states a refresh gives. Call it before any reader is made. */
  void follow(String network, Supplier<Stream<AlarmState>> states) {
    networks.put(network, states);
  }

  synchronized void add(AlarmState event) {
    if (latest.size() < CAPACITY) {
      latest.add(event);
    } else {
      latest.set((int) (end % CAPACITY), event);
    }
    end++;
  }

  /**
   * Returns a reader of the events from now on: those of one network, or with null those of all.
   */
  EventSource reader(@Nullable String network) {
    return new Reader(network);
  }

  private synchronized long end() {
    return end;
  }

  /** Returns the event at a position before the end, or null if a later one has taken its place. */
  private synchronized @Nullable AlarmState at(long position) {
    return position < end - CAPACITY ? null : latest.get((int) (position % CAPACITY));
  }

  private final class Reader implements EventSource {
    private final @Nullable String network;
    private long position = end();
    private boolean refreshWanted;
    private boolean overflowed;

    /** The alarms that the refresh under way has still to look at; null if none is under way. */
    private @Nullable Deque<Iterator<AlarmState>> refreshing;

    Reader(@Nullable String network) {
      this.network = network;
    }

    /**
     * New events go before a refresh's. A refresh gives present states, which an older event must
     * not follow.
     */
    @Override
    public @Nullable Event next(Predicate<Event> filter) {
      for (long last = end(); position < last; ) {
        AlarmState state = at(position++);
        if (state == null) {
          position = end();
          overflowed = true;
          return Notice.overflow().happen();
        }
        if (network == null || network.equals(state.subject().network())) {
          Event event = ConditionFields.event(state);
          if (filter.test(event)) {
            return event;
          }
        }
      }
      if (overflowed) {
        overflowed = false;
        return Notice.ofRefresh(
                NodeIds.RefreshRequiredEventType,
                "Events of alarms were lost; call ConditionRefresh")
            .happen();
      }
      return refreshing == null ? beginRefresh() : goOnRefreshing(refreshing, filter);
    }

    @Override
    public void skip() {
      position = end();
      refreshWanted = false;
      refreshing = null;
    }

    @Override
    public void refresh() {
      refreshWanted = true;
    }

    private @Nullable Event beginRefresh() {
      if (!refreshWanted) {
        return null;
      }
      refreshWanted = false;
      refreshing =
          networks.entrySet().stream()
              .filter(each -> network == null || network.equals(each.getKey()))
              .map(each -> each.getValue().get().iterator())
              .collect(Collectors.toCollection(ArrayDeque::new));
      return Notice.ofRefresh(
              NodeIds.RefreshStartEventType, "The alarms that need attention follow")
          .happen();
    }

    private Event goOnRefreshing(Deque<Iterator<AlarmState>> left, Predicate<Event> filter) {
      for (; !left.isEmpty(); left.remove()) {
        for (Iterator<AlarmState> states = left.element(); states.hasNext(); ) {
          AlarmState state = states.next();
          if (state.needsAttention() && filter.test(ConditionFields.event(state))) {
            return ConditionFields.event(state);
          }
        }
      }
      refreshing = null;
      return Notice.ofRefresh(
              NodeIds.RefreshEndEventType, "Those were all alarms that need attention")
          .happen();
    }
  }
}
