package flnet.gateway.app.web;

import flnet.gateway.core.NetworkEvent;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.UnaryOperator;

/** A network's latest events, for the status page. Any thread may call it. */
final class EventHistory {
  static final int MAX_EVENTS = 200;

  /** The most events kept for received messages, so that a flood cannot push out the others. */
  static final int MAX_MESSAGES = 20;

  private static final String MESSAGE = "MESSAGE";

  /**
   * One event.
   *
   * @param kind the key by which the page finds the event's text in the reader's language
   * @param node 0 if it is about no other node
   * @param detail in English, what the kind and the node do not say
   */
  record Row(long atMillis, String kind, int node, String detail) {
    /** Returns this row with its detail translated. */
    Row said(UnaryOperator<String> say) {
      return new Row(atMillis, kind, node, say.apply(detail));
    }
  }

  private final Deque<Row> newestFirst = new ArrayDeque<>();

  synchronized void add(NetworkEvent event, long atMillis) {
    newestFirst.addFirst(row(event, atMillis));
    if (event instanceof NetworkEvent.MessageReceived) {
      newestFirst.stream()
          .filter(row -> row.kind().equals(MESSAGE))
          .skip(MAX_MESSAGES)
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
