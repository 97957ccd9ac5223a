package flnet.gateway.core.alarm;

import flnet.gateway.core.Internal;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.access.AccessException;
import flnet.gateway.core.access.Actor;
import flnet.gateway.core.access.Result;
import flnet.gateway.core.access.Role;
import flnet.gateway.core.alarm.AlarmState.Cause;
import flnet.gateway.core.alarm.AlarmState.EventId;
import flnet.gateway.core.alarm.AlarmState.Subject;
import flnet.gateway.core.feed.JournalEntry;
import flnet.gateway.core.log.Quoting;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One network's alarms, with no thread, file or socket: it is given the journal's entries, the
 * ring's events and the time. Any thread may call it. An action that is refused throws {@link
 * AccessException}, and its caller audits it either way.
 */
@Internal
public final class Alarms {
  /** The lowest role that may acknowledge an alarm or comment on it. */
  public static final Role TO_ACKNOWLEDGE = Role.OPERATOR;

  /** The lowest role that may disable or enable an alarm, which silences it for everyone. */
  public static final Role TO_DISABLE = Role.ENGINEER;

  private static final Logger LOG = LoggerFactory.getLogger(Alarms.class);

  private final String network;
  private final LongSupplier epochMillis;
  private final List<Consumer<AlarmState>> listeners = new CopyOnWriteArrayList<>();
  private final RingAlarms builtIn;
  private final Set<TagAlarm> delayed = new LinkedHashSet<>();
  private Map<List<String>, TagAlarm> ofTags = Map.of();

  /** Every alarm by its path. The map is replaced whole, so readers take no lock. */
  private volatile Map<String, Condition> conditions = Map.of();

  Alarms(String network, LongSupplier epochMillis) {
    this.network = network;
    this.epochMillis = epochMillis;
    builtIn = new RingAlarms(network, epochMillis.getAsLong(), this::announce);
    follow(List.of());
  }

  /** Returns the path of a tag's alarm, such as {@code line1/Tags/Press/Jam/Alarm}. */
  public static String pathOf(String network, Tag tag) {
    return network + "/Tags/" + tag.pathText() + "/Alarm";
  }

  /**
   * Adds a listener for every event, in order. It runs under this object's lock, and must not
   * block.
   */
  public void onEvent(Consumer<AlarmState> listener) {
    listeners.add(listener);
  }

  /** Returns an alarm's present state, or null if there is no alarm at this path. */
  public @Nullable AlarmState state(String path) {
    Condition condition = conditions.get(path);
    return condition == null ? null : condition.state();
  }

  /**
   * Returns all alarms. Each state is taken when the stream reaches it, so a stream that is kept
   * holds no copies.
   */
  public Stream<AlarmState> states() {
    return conditions.values().stream().map(Condition::state);
  }

  /**
   * Acknowledges an alarm.
   *
   * @param eventId any event of the alarm since it was last raised
   * @param comment empty to leave the comment as it is
   */
  public synchronized void acknowledge(Actor actor, String path, byte[] eventId, String comment) {
    actor.require(TO_ACKNOWLEDGE);
    require(path).acknowledge(EventId.of(eventId), comment, actor.user(), epochMillis.getAsLong());
  }

  /** Replaces an alarm's comment. {@code eventId} is as for {@link #acknowledge}. */
  public synchronized void addComment(Actor actor, String path, byte[] eventId, String comment) {
    actor.require(TO_ACKNOWLEDGE);
    require(path).addComment(EventId.of(eventId), comment, actor.user(), epochMillis.getAsLong());
  }

  public synchronized void enable(Actor actor, String path) {
    actor.require(TO_DISABLE);
    require(path).enable(epochMillis.getAsLong());
  }

  public synchronized void disable(Actor actor, String path) {
    actor.require(TO_DISABLE);
    require(path).disable(epochMillis.getAsLong());
  }

  /**
   * Takes up the tags that have an alarm, and the states that were stored when the gateway last
   * ran.
   */
  synchronized void start(List<Tag> tags, List<AlarmState> stored) {
    follow(tags);
    List<AlarmState> gone = new ArrayList<>();
    for (AlarmState state : stored) {
      Condition condition = conditions.get(state.subject().path());
      if (condition != null) {
        condition.restore(state);
      } else {
        gone.add(state);
      }
    }
    ofTags.replaceAll((path, alarm) -> new TagAlarm(alarm.tag(), alarm.condition()));
    warnOfRemoved(gone.stream());
  }

  /**
   * Returns the states that must survive a restart. A built-in alarm that has been acknowledged is
   * not among them, so a restart ends the alarm of a node that was taken out for good.
   */
  List<AlarmState> lasting() {
    return states()
        .filter(
            state ->
                !state.enabled()
                    || !state.acknowledged()
                    || (state.active() && state.subject().kind() != AlarmState.Kind.BUILT_IN))
        .toList();
  }

  /**
   * Takes a journal's entries, and then ends the delays that have run out.
   *
   * @param nowTicks the milliseconds for which the caller has been running, without its pauses
   */
  synchronized void take(List<JournalEntry> entries, long nowTicks) {
    for (JournalEntry entry : entries) {
      if (entry instanceof JournalEntry.Value change) {
        TagAlarm alarm = Objects.requireNonNull(ofTags.get(change.tag().path()));
        alarm.take(change.reading(), nowTicks);
        if (alarm.waits()) {
          delayed.add(alarm);
        }
      } else if (entry instanceof JournalEntry.Gap gap) {
        Reading unknown = Reading.bad(Quality.NO_COMMUNICATION, gap.sinceMillis());
        ofTags.values().forEach(alarm -> alarm.take(unknown, nowTicks));
      } else {
        follow(((JournalEntry.Tags) entry).tags());
      }
    }
    delayed.forEach(alarm -> alarm.pass(nowTicks));
    delayed.removeIf(alarm -> !alarm.waits());
  }

  synchronized void take(NetworkEvent event, long millis) {
    builtIn.take(event, millis);
  }

  /** Takes what the ring's tables show now. */
  synchronized void look(boolean heard, List<NodeEntry> nodes, long nowTicks) {
    builtIn.look(heard, nodes, nowTicks, epochMillis.getAsLong());
  }

  private void follow(List<Tag> tags) {
    long millis = epochMillis.getAsLong();
    Map<List<String>, TagAlarm> before = new HashMap<>(ofTags);
    ofTags = new LinkedHashMap<>();
    for (Tag tag : tags) {
      TagAlarm old = before.remove(tag.path());
      ofTags.put(tag.path(), old != null && old.tag().equals(tag) ? old : takeUp(tag, old, millis));
    }
    before.values().forEach(delayed::remove);
    warnOfRemoved(before.values().stream().map(alarm -> alarm.condition().state()));
    Map<String, Condition> all = new LinkedHashMap<>();
    Stream.concat(builtIn.conditions(), ofTags.values().stream().map(TagAlarm::condition))
        .forEach(condition -> all.put(condition.state().subject().path(), condition));
    conditions = all;
    before.values().forEach(alarm -> alarm.condition().remove(millis));
  }

  private TagAlarm takeUp(Tag tag, @Nullable TagAlarm old, long millis) {
    Subject subject = TagAlarm.subject(network, tag);
    Cause usual = TagAlarm.causes(tag).get(0);
    if (old == null) {
      return new TagAlarm(tag, new Condition(subject, usual, millis, this::announce));
    }
    delayed.remove(old);
    old.condition().redefine(subject, usual);
    return new TagAlarm(tag, old.condition());
  }

  private void warnOfRemoved(Stream<AlarmState> removed) {
    List<String> paths =
        removed.filter(AlarmState::needsAttention).map(state -> state.subject().path()).toList();
    if (!paths.isEmpty()) {
      LOG.warn(
          "Dropped alarms that were active or not acknowledged, since their tags no longer have them: {}{}",
          Quoting.quote(paths.get(0)),
          paths.size() == 1 ? "" : " and " + (paths.size() - 1) + " more");
    }
  }

  private Condition require(String path) {
    Condition condition = conditions.get(path);
    if (condition == null) {
      throw new AccessException(Result.NODE_ID_UNKNOWN, "There is no such alarm");
    }
    return condition;
  }

  private void announce(AlarmState state) {
    listeners.forEach(listener -> listener.accept(state));
  }
}
