package flnet.gateway.mqtt.json;

import flnet.gateway.mqtt.store.Store;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Finds the retained topics of tags that a reload has removed. It holds one topic for each
 * published tag, and one for each removed tag until that is cleared.
 */
final class RetainedTopics {
  private final JsonTopics topics;
  private final Store store;
  private final Set<String> removed = new HashSet<>();
  private Set<String> present = Set.of();

  RetainedTopics(JsonTopics topics, Store store) {
    this.topics = topics;
    this.store = store;
    toClear();
  }

  /** Takes note of the present tags, and returns the topics that are still to be cleared. */
  List<String> toClear() {
    removed.addAll(present);
    present =
        store.devices().stream()
            .flatMap(device -> device.points().stream())
            .map(topics::live)
            .collect(Collectors.toSet());
    removed.removeAll(present);
    return List.copyOf(removed);
  }

  void cleared(String topic) {
    removed.remove(topic);
  }
}
