package flnet.gateway.core.transport;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.NodeClock;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.event.Level;

/**
 * Logs a network's events: at most {@value #PER_WINDOW} a minute of one kind about another node.
 */
final class EventLog implements Consumer<NetworkEvent> {
  static final int PER_WINDOW = 5;

  /** A member cannot join or leave this often, so the log always ends with where it stands. */
  private static final int OWN_MOVES_PER_WINDOW = 20;

  private static final long WINDOW_NANOS = TimeUnit.MINUTES.toNanos(1);

  private record Window(long startNanos, int count) {}

  private final String network;
  private final NodeClock clock;
  private final Logger log;

  /** Bounded by the kinds of event times the node numbers. */
  private final Map<Object, Window> windows = new HashMap<>();

  EventLog(String network, NodeClock clock, Logger log) {
    this.network = network;
    this.clock = clock;
    this.log = log;
  }

  @Override
  public void accept(NetworkEvent event) {
    long now = clock.nanos();
    Window last = windows.getOrDefault(kindOf(event), new Window(now, 0));
    boolean fresh = now - last.startNanos() >= WINDOW_NANOS;
    Window window = fresh ? new Window(now, 1) : new Window(last.startNanos(), last.count() + 1);
    windows.put(kindOf(event), window);
    boolean ownMove = event instanceof NetworkEvent.Joined || event instanceof NetworkEvent.Left;
    int limit = ownMove ? OWN_MOVES_PER_WINDOW : PER_WINDOW;
    String note = "";
    if (window.count() == limit) {
      note = " (more like this are left out for up to a minute)";
    } else if (fresh && last.count() > limit) {
      note = " (" + (last.count() - limit) + " like this were left out)";
    }
    if (window.count() <= limit) {
      log.atLevel(levelOf(event)).log("{}: {}{}", network, event.text(), note);
    }
  }

  private static Object kindOf(NetworkEvent event) {
    if (event instanceof NetworkEvent.NodeJoined || event instanceof NetworkEvent.NodeLeft) {
      return event;
    }
    if (event instanceof NetworkEvent.NodeChanged changed) {
      return changed.entry().node();
    }
    return event instanceof NetworkEvent.Fault fault ? fault.kind() : event.getClass();
  }

  private static Level levelOf(NetworkEvent event) {
    if (event instanceof NetworkEvent.MessageReceived) {
      return Level.DEBUG;
    }
    boolean trouble =
        event instanceof NetworkEvent.Fault
            || event instanceof NetworkEvent.NodeLeft
            || (event instanceof NetworkEvent.Left && !event.text().endsWith(Link.STOPPING));
    return trouble ? Level.WARN : Level.INFO;
  }
}
