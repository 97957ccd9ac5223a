package flnet.gateway.app.web;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.alarm.AlarmState;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** A network's latest events, for the status page. Any thread may call it. */
final class EventHistory {
  static final int MAX_EVENTS = 200;

  /** The most events kept for received messages, so that a flood cannot push out the others. */
  static final int MAX_MESSAGES = 20;

  /** The same for the alarms of tags. */
  static final int MAX_ALARMS = 80;

  private static final String MESSAGE = "MESSAGE";
  private static final String ALARM = "ALARM_STATE_";

  /**
   * One event.
   *
   * @param kind the key by which the page finds the event's text in the reader's language
   * @param node 0 if it is about no other node
   * @param detail in English, what the kind and the node do not say; for an alarm, its tag's path
   */
  record Row(long atMillis, String kind, int node, String detail) {
    /** Returns this row with its detail translated. */
    Row said(UnaryOperator<String> say) {
      return kind.startsWith(ALARM) ? this : new Row(atMillis, kind, node, say.apply(detail));
    }
  }

  private final Deque<Row> newestFirst = new ArrayDeque<>();

  synchronized void add(NetworkEvent event, long atMillis) {
    add(row(event, atMillis), MESSAGE::equals, MAX_MESSAGES);
  }

  /**
   * Adds an event of a tag's alarm, unless it tells only of a quality or a comment. The built-in
   * alarms only repeat the ring's own events.
   */
  synchronized void add(AlarmState state) {
    AlarmState.Subject subject = state.subject();
    boolean isNews =
        !state.enabled()
            || state.millis() == state.activeMillis()
            || state.millis() == state.acknowledgedMillis();
    if (isNews && subject.kind() != AlarmState.Kind.BUILT_IN) {
      String kind =
          !state.enabled()
              ? "DISABLED"
              : (state.active() ? "ACTIVE" : "CLEARED") + (state.acknowledged() ? "_SEEN" : "");
      add(
          new Row(state.millis(), ALARM + kind, 0, subject.source().split("/", 3)[2]),
          each -> each.startsWith(ALARM),
          MAX_ALARMS);
    }
  }

  /** Adds a row. Of the rows whose kinds are {@code capped}, at most {@code most} stay. */
  private void add(Row added, Predicate<String> capped, int most) {
    newestFirst.addFirst(added);
    if (capped.test(added.kind())) {
      newestFirst.stream()
          .filter(row -> capped.test(row.kind()))
          .skip(most)
          .findFirst()
          .ifPresent(newestFirst::removeLastOccurrence);
    }
    if (newestFirst.size() > MAX_EVENTS) {
      newestFirst.removeLast();
    }
  }

  synchronized List<Row> newestFirst() {
    return List.copyOf(newestFirst);
  }

  private static Row row(NetworkEvent event, long atMillis) {
    if (event instanceof NetworkEvent.NodeJoined joined) {
      return new Row(atMillis, "NODE_JOINED", joined.node(), "");
    }
    if (event instanceof NetworkEvent.NodeLeft left) {
      return new Row(atMillis, "NODE_LEFT", left.node(), "");
    }
    if (event instanceof NetworkEvent.NodeChanged changed) {
      return new Row(atMillis, "NODE_CHANGED", changed.entry().node(), event.text());
    }
    if (event instanceof NetworkEvent.MessageReceived message) {
      return new Row(atMillis, MESSAGE, message.sender(), event.text());
    }
    if (event instanceof NetworkEvent.Fault fault) {
      return new Row(atMillis, fault.kind().name(), 0, event.text());
    }
    return new Row(
        atMillis, event instanceof NetworkEvent.Joined ? "JOINED" : "LEFT", 0, event.text());
  }
}
