package flnet.gateway.app.web;

import flnet.gateway.core.alarm.AlarmState;
import flnet.gateway.core.history.History;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.table.TokenResponse;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.transport.NetworkSettings;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** One network, and what the page keeps about it. */
record NetworkView(
    TagService tags, History history, EventHistory events, CycleHistory cycles, TagSearch search) {
  /** Begins to record a network's events and refresh cycle. */
  static NetworkView follow(TagService tags, History history) {
    EventHistory events = new EventHistory();
    CycleHistory cycles = new CycleHistory(() -> TimeUnit.NANOSECONDS.toSeconds(System.nanoTime()));
    tags.network().onEvent(event -> events.add(event, System.currentTimeMillis()));
    tags.alarms().all().onEvent(events::add);
    tags.network()
        .onChange(
            (earlier, now) -> {
              if (now.self().ringHeard()) {
                cycles.add(now.ring().refreshCycleMillis());
              }
            });
    return new NetworkView(tags, history, events, cycles, new TagSearch());
  }

  NetworkSettings settings() {
    return tags.network().settings();
  }

  String name() {
    return settings().name();
  }

  /** How many alarms are active, and how many wait for an acknowledgement. */
  record AlarmCounts(int active, int unacknowledged) {}

  AlarmCounts alarms() {
    List<AlarmState> shown =
        tags.alarms().all().states().filter(AlarmState::needsAttention).toList();
    return new AlarmCounts(
        (int) shown.stream().filter(AlarmState::active).count(),
        (int) shown.stream().filter(state -> !state.acknowledged()).count());
  }

  TokenResponse tokenResponse() {
    return tags.network().tokenResponse();
  }

  Snapshot snapshot() {
    return tags.network().snapshot();
  }
}
