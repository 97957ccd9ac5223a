package flnet.gateway.app.web;

import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.table.TokenResponse;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.transport.NetworkSettings;
import java.util.concurrent.TimeUnit;

/** One network, and what the page keeps about it. */
record NetworkView(TagService tags, EventHistory events, CycleHistory cycles, TagSearch search) {
  /** Begins to record a network's events and refresh cycle. */
  static NetworkView follow(TagService tags) {
    EventHistory events = new EventHistory();
    CycleHistory cycles = new CycleHistory(() -> TimeUnit.NANOSECONDS.toSeconds(System.nanoTime()));
    tags.network().onEvent(event -> events.add(event, System.currentTimeMillis()));
    tags.network()
        .onChange(
            (earlier, now) -> {
              if (now.self().ringHeard()) {
                cycles.add(now.ring().refreshCycleMillis());
              }
            });
    return new NetworkView(tags, events, cycles, new TagSearch());
  }

  NetworkSettings settings() {
    return tags.network().settings();
  }

  String name() {
    return settings().name();
  }

  TokenResponse tokenResponse() {
    return tags.network().tokenResponse();
  }

  Snapshot snapshot() {
    return tags.network().snapshot();
  }
}
