package flnet.gateway.core.alarm;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.alarm.AlarmState.Cause;
import flnet.gateway.core.alarm.AlarmState.Kind;
import flnet.gateway.core.alarm.AlarmState.Subject;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.table.NodeEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The built-in alarms: the ring is not heard, and a node that was there has left. The node's events
 * raise and clear them at once. What no event tells, such as a ring that was never heard, counts
 * once the tables have shown it for a while.
 */
final class RingAlarms {
  /** The tables must show the same for this long, since they can lag behind the events. */
  static final int SETTLING_MILLIS = 1000;

  /** A start may take this long to find the ring. Joining takes 3 to 5 s. */
  static final int STARTING_MILLIS = 15_000;

  private static final int LAST_NODE = 254;
  private static final int RING_SEVERITY = 900;
  private static final int LINK_SEVERITY = 700;

  /** The ring's own alarm, or a node's. */
  private static final class Watched {
    private final Cause cause;
    private final Condition condition;

    /**
     * Since when the tables have shown the opposite of the alarm's state; null while they agree
     * with it.
     */
    private @Nullable Long doubtedTicks;

    Watched(String path, Cause cause, long millis, Consumer<AlarmState> announce) {
      this.cause = cause;
      condition =
          new Condition(new Subject(path, Kind.BUILT_IN, Map.of()), cause, millis, announce);
      condition.setQuality(Quality.GOOD, millis);
    }

    void set(boolean active, long millis) {
      doubtedTicks = null;
      condition.judge(active ? cause : null, Quality.GOOD, millis);
    }

    void show(boolean active, int forMillis, long nowTicks, long millis) {
      if (active == (condition.judged() != null)) {
        doubtedTicks = null;
      } else if (doubtedTicks == null) {
        doubtedTicks = nowTicks;
      } else if (nowTicks - doubtedTicks >= forMillis) {
        set(active, millis);
      }
    }
  }

  /** The ring's alarm has index 0, and each node's has the node's number. */
  private final List<Watched> all = new ArrayList<>();

  private boolean everHeard;

  RingAlarms(String network, long millis, Consumer<AlarmState> announce) {
    all.add(
        new Watched(
            network + "/Ring/Alarm",
            new Cause(null, RING_SEVERITY, "The ring is not heard", false),
            millis,
            announce));
    for (int node = 1; node <= LAST_NODE; node++) {
      Cause left = new Cause(null, LINK_SEVERITY, "Node " + node + " left the ring", false);
      all.add(new Watched(network + "/Nodes/" + node + "/LinkAlarm", left, millis, announce));
    }
  }

  Stream<Condition> conditions() {
    return all.stream().map(watched -> watched.condition);
  }

  void take(NetworkEvent event, long millis) {
    if (event instanceof NetworkEvent.NodeLeft left) {
      all.get(left.node()).set(true, millis);
    } else if (event instanceof NetworkEvent.NodeJoined joined) {
      all.get(joined.node()).set(false, millis);
    } else if (event instanceof NetworkEvent.Joined) {
      all.get(0).set(false, millis);
    } else if (event instanceof NetworkEvent.Left
        || (event instanceof NetworkEvent.Fault fault
            && fault.kind() == NetworkEvent.Fault.Kind.RING_SILENT)) {
      all.get(0).set(true, millis);
    }
  }

  /** Takes what the tables show now. While the ring is not heard, they say nothing of any node. */
  void look(boolean heard, List<NodeEntry> nodes, long nowTicks, long millis) {
    everHeard |= heard;
    all.get(0).show(!heard, everHeard ? SETTLING_MILLIS : STARTING_MILLIS, nowTicks, millis);
    for (NodeEntry row : nodes) {
      if (heard) {
        all.get(row.node()).show(!row.participating(), SETTLING_MILLIS, nowTicks, millis);
      } else {
        all.get(row.node()).doubtedTicks = null;
      }
    }
  }
}
