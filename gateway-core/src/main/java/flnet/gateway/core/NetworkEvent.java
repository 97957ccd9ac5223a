package flnet.gateway.core;

import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.wire.VendorKey;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Something that happened on a network which an engineer may need to know. */
public sealed interface NetworkEvent {
  /** One line of plain English, with no control characters. */
  String text();

  /** This node became a member of the ring or, in monitor mode, began to hear it. */
  record Joined(String text) implements NetworkEvent {}

  /** This node left the ring or stopped hearing it; the text says why. */
  record Left(String text) implements NetworkEvent {}

  /** Another node became a member. */
  record NodeJoined(int node) implements NetworkEvent {
    @Override
    public String text() {
      return "Node " + node + " joined the ring";
    }
  }

  /** Another node stopped being a member. */
  record NodeLeft(int node) implements NetworkEvent {
    @Override
    public String text() {
      return "Node " + node + " left the ring";
    }
  }

  /** A member's run state, alarm, warning, error code or data validity changed. */
  record NodeChanged(NodeEntry entry) implements NetworkEvent {
    @Override
    public String text() {
      return "Node "
          + entry.node()
          + " is now in "
          + entry.status()
          + (entry.link().dataValid() ? "" : ", data not valid")
          + (entry.link().upperLayerError() ? ", upper-layer error" : "");
    }
  }

  /** Something is wrong; the text names the cause and the fix. */
  record Fault(Kind kind, String text) implements NetworkEvent {
    /** What is wrong. */
    public enum Kind {
      NO_INTERFACE,
      DUPLICATE_NODE_NUMBER,
      ADDRESS_OVERLAP,
      TOKEN_MODE_MISMATCH,
      TOKEN_WATCHDOG,
      /** This node is still a member, and has stopped hearing the others. */
      RING_SILENT,
      /** Another node claims words beyond an area's end or inside this node's. */
      BAD_CLAIM,
      MESSAGES_OFF,
      /** Events came faster than the listeners took them. */
      EVENTS_LOST,
      /** This node was dropped from the ring again, and waits before it rejoins. */
      FLAPPING,
      /** The ring thread is so busy that it has given up its real-time priority for a while. */
      FLOOD,
      /** This node's turn would not fit its token watchdog on this ring, so it stays out. */
      TURN_TOO_LONG,
      /**
       * The history is not recorded as it should be, because of the disk, a damaged file or the
       * clock.
       */
      HISTORY,
      /** The alarms' states could not be stored or read, so they may not survive a restart. */
      ALARM_FILE,
      /** A slave of remote I/O has stopped unasked, or does not match the configuration. */
      REMOTE_IO,
      /** The command server cannot open its port. */
      COMMAND_SERVER
    }
  }

  /**
   * A transparent or vendor message arrived.
   *
   * @param vendor null for a transparent message
   */
  record MessageReceived(
      int sender, int code, boolean broadcast, @Nullable VendorKey vendor, byte[] data)
      implements NetworkEvent {
    @Override
    public String text() {
      return String.format(
          Locale.ROOT,
          "%s message %d from node %d, %d bytes",
          vendor == null ? "Transparent" : "Vendor",
          code,
          sender,
          data.length);
    }
  }
}
