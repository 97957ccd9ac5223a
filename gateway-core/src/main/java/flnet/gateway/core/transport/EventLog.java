package flnet.gateway.core.transport;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.log.RepeatLimit;
import java.util.function.BooleanSupplier;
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

  private final String network;
  private final NodeClock clock;
  private final Logger log;
  private final BooleanSupplier closing;

  private final RepeatLimit ownMoves = new RepeatLimit(OWN_MOVES_PER_WINDOW);
  private final RepeatLimit others = new RepeatLimit(PER_WINDOW);

  /** While {@code closing} gives true, leaving the ring is what was asked for, and no warning. */
  EventLog(String network, NodeClock clock, Logger log, BooleanSupplier closing) {
    this.closing = closing;
    this.network = network;
    this.clock = clock;
    this.log = log;
  }

  @Override
  public void accept(NetworkEvent event) {
    boolean ownMove = event instanceof NetworkEvent.Joined || event instanceof NetworkEvent.Left;
    RepeatLimit.Verdict verdict = (ownMove ? ownMoves : others).judge(kindOf(event), clock.nanos());
    String note = "";
    if (verdict.count() == (ownMove ? OWN_MOVES_PER_WINDOW : PER_WINDOW)) {
      note = " (more like this are left out for up to a minute)";
    } else if (verdict.leftOut() > 0) {
      note = " (" + verdict.leftOut() + " like this were left out)";
    }
    if (verdict.passes()) {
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

  private Level levelOf(NetworkEvent event) {
    if (event instanceof NetworkEvent.MessageReceived) {
      return Level.DEBUG;
    }
    boolean orderly = event instanceof NetworkEvent.Left && closing.getAsBoolean();
    return FlightRecorder.isRingFault(event) && !orderly ? Level.WARN : Level.INFO;
  }
}
