package flnet.gateway.core.ring;

import flnet.gateway.core.NetworkEvent.Fault;
import flnet.gateway.core.NetworkEvent.Fault.Kind;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.memory.CommonMemory;
import flnet.gateway.core.table.NodeEntry;
import java.util.Locale;

/** Makes the fault events of the ring. Each text tells the engineer the cause and the fix. */
final class Faults {
  private Faults() {}

  static Fault duplicateNumber(int node) {
    return new Fault(
        Kind.DUPLICATE_NODE_NUMBER,
        "Another device already has node number "
            + node
            + ", so this node stays silent until it is restarted. Give one of them another number.");
  }

  static Fault hiddenDuplicate(int node) {
    return new Fault(
        Kind.DUPLICATE_NODE_NUMBER,
        "The ring gives the token to another device with node number "
            + node
            + ". Its frames cannot be heard here, so it probably has this machine's IP address too. This node stays silent until it is restarted. Give this machine another address and number.");
  }

  static Fault turnTooLong(String why) {
    return new Fault(Kind.TURN_TOO_LONG, "This node stays out of the ring, because " + why);
  }

  static Fault noRoomForMessages(long spareNanos, String why) {
    return new Fault(
        Kind.MESSAGES_OFF,
        String.format(
            Locale.ROOT,
            "Cyclic exchange has only %.1f ms to spare, so any delay of this machine costs the token. Messages are off, because %s",
            spareNanos / 1e6,
            why));
  }

  static Fault overlap(NodeEntry own, NodeEntry other) {
    return new Fault(
        Kind.ADDRESS_OVERLAP,
        "This node's areas ("
            + areas(own)
            + ") overlap those of node "
            + other.node()
            + " ("
            + areas(other)
            + "), so it joins without them. Choose free words and restart.");
  }

  static Fault tokenMode(int node) {
    return new Fault(
        Kind.TOKEN_MODE_MISMATCH,
        "Node "
            + node
            + " uses token mode 0 (FL-net Ver.1), so this node stays silent. Monitor mode can"
            + " mirror such a ring.");
  }

  static Fault watchdog(int watchdogMillis) {
    return new Fault(
        Kind.TOKEN_WATCHDOG,
        "This node could not finish a turn within its token watchdog of "
            + watchdogMillis
            + " ms, and held the token back. If this repeats, raise the watchdog or relieve the"
            + " machine.");
  }

  static Fault flapping(RejoinDelay.Cause cause, int delayMillis, int watchdogMillis) {
    String advice =
        switch (cause) {
          case OVERRUN ->
              "It overran its token watchdog of "
                  + watchdogMillis
                  + " ms: raise the watchdog or relieve the machine.";
          case PASSED_OVER ->
              "The other nodes passed it over: check the cable and the switch for lost frames.";
          case CUT_OFF -> "It lost all other nodes: check the cable, the switch and their power.";
        };
    return new Fault(
        Kind.FLAPPING,
        "This node keeps being dropped from the ring, and each rejoin disturbs the ring, so it waits "
            + delayMillis / 1000
            + " s before it asks to join again. "
            + advice);
  }

  static Fault silence() {
    return new Fault(
        Kind.RING_SILENT,
        "This node has heard no other for "
            + CommonMemory.STALE_NANOS / NodeClock.NANOS_PER_MILLI
            + " ms, so all values are Bad. Check the cable, the switch and the other nodes' power,"
            + " and that this machine was not paused.");
  }

  static Fault badClaim(NodeEntry other, boolean overlapsOwn) {
    return new Fault(
        Kind.BAD_CLAIM,
        "Node "
            + other.node()
            + " claims words "
            + (overlapsOwn ? "that this node sends" : "beyond the end of an area")
            + " ("
            + areas(other)
            + "), so its data is ignored. Correct its areas.");
  }

  private static String areas(NodeEntry row) {
    return "area 1: " + row.area1() + ", area 2: " + row.area2();
  }
}
