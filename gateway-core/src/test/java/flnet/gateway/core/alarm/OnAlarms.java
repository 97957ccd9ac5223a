package flnet.gateway.core.alarm;

import flnet.gateway.core.access.Actor;
import flnet.gateway.core.access.Role;
import flnet.gateway.core.feed.JournalEntry;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.AlarmRule;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.tag.timeline.VirtualTime;
import flnet.gateway.core.wire.Area;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A network's alarms, which the test gives their values and their time. */
abstract class OnAlarms {
  static final Actor OPERATOR = new Actor("sato", Role.OPERATOR, null);
  static final Actor ENGINEER = new Actor("ito", Role.ENGINEER, null);
  static final Tag JAM = bit("Jam", new AlarmRule(true, Map.of(), 0, 0, 800, "材料詰まり"));

  final VirtualTime time = new VirtualTime();
  final List<AlarmState> events = new ArrayList<>();
  Alarms alarms;

  static Tag bit(String path, AlarmRule rule) {
    return Tag.builder(path, new Address.Cyclic(Area.ONE, 0, 4), Format.of(TagType.BOOL))
        .alarm(rule)
        .build();
  }

  static Tag force(Map<AlarmRule.Limit, Double> limits, double deadband, int delayMillis) {
    return Tag.builder(
            "Press/Force", new Address.Cyclic(Area.TWO, 0, 0), Format.of(TagType.FLOAT32))
        .unit("kN")
        .alarm(new AlarmRule(true, limits, deadband, delayMillis, 0, ""))
        .build();
  }

  void start(List<AlarmState> stored, Tag... tags) {
    alarms = new Alarms("line1", time::epochMillis);
    alarms.onEvent(events::add);
    alarms.start(List.of(tags), stored);
  }

  void start(Tag... tags) {
    start(List.of(), tags);
  }

  void reload(Tag... tags) {
    alarms.take(List.of(new JournalEntry.Tags(List.of(tags))), time.nowMillis());
  }

  /** Gives a tag each value for a turn of 2 ms. A quality stands for a reading with no value. */
  void turns(Tag tag, Object... values) {
    List<JournalEntry> entries = new ArrayList<>();
    for (Object value : values) {
      time.pass(2);
      entries.add(
          new JournalEntry.Value(
              tag,
              value instanceof Quality bad
                  ? Reading.bad(bad, time.epochMillis())
                  : new Reading(value, Quality.GOOD, time.epochMillis(), null)));
    }
    alarms.take(entries, time.nowMillis());
  }

  void pass(long millis) {
    time.pass(millis);
    alarms.take(List.of(), time.nowMillis());
  }

  AlarmState state(Tag tag) {
    return alarms.state(Alarms.pathOf("line1", tag));
  }

  void acknowledge(AlarmState seen, String comment) {
    alarms.acknowledge(OPERATOR, seen.subject().path(), seen.eventId().bytes(), comment);
  }

  /** Returns the events since the last call, each in a few words. */
  List<String> told() {
    List<String> words = events.stream().map(OnAlarms::words).toList();
    events.clear();
    return words;
  }

  static String words(AlarmState state) {
    if (!state.enabled()) {
      return "disabled";
    }
    return (!state.active()
            ? "inactive"
            : state.cause().limit() == null ? "active" : state.cause().limit().key())
        + (state.acknowledged() ? "" : " unacknowledged")
        + (state.quality() == Quality.GOOD ? "" : " " + state.quality());
  }
}
