package flnet.gateway.app.assumptions;

import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.NetworkParameters;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.NodeLog;
import flnet.gateway.core.wire.TransactionCode;
import flnet.gateway.core.wire.VendorKey;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Judges the assumptions about single frames, and about the frames of one turn. */
final class FormatRules {
  private static final int TO_EVERYONE = 0x0100_0000;
  private static final int TO_ONE = 0x0200_0000;
  private static final int NAME_BYTES = 10;

  /** The longest gap assumed between a turn's fragments: 90% of the default token watchdog. */
  private static final int MAX_GAP_MILLIS = 45;

  private static final String GATEWAY_VENDOR = NodeSettings.builder(1).build().identity().vendor();

  private final Ledger ledger;
  private final BitSet members;
  private final Map<Integer, Heard> announcements = new HashMap<>();
  private final Map<Integer, NodeIdentity> parameters = new HashMap<>();
  private @Nullable Heard previous;

  /** {@code members} is the caller's set of the nodes that are in the ring. */
  FormatRules(Ledger ledger, BitSet members) {
    this.ledger = ledger;
    this.members = members;
  }

  /** Takes a token or a cyclic frame. */
  void ofTurn(Heard heard) {
    Frame frame = heard.frame();
    Heard before = previous;
    previous = heard;
    boolean continues =
        before != null
            && before.sender() == frame.sender()
            && before.frame().code() == TransactionCode.CYCLIC
            && (frame.code() == TransactionCode.TOKEN
                || frame.fragmentNumber() == before.frame().fragmentNumber() + 1);
    if (frame.code() == TransactionCode.TOKEN) {
      tokenMode(
          heard,
          before != null
              && continues
              && before.frame().fragmentNumber() == before.frame().fragmentCount());
    } else if (frame.sequence() != 0) {
      ledger.confirm(Assumption.CYCLIC_SEQUENCE, heard);
    }
    if (before == null || !continues || frame.code() == TransactionCode.TOKEN) {
      return;
    }
    double millis = heard.millisSince(before);
    if (millis <= frame.tokenWatchdogMillis()) {
      ledger.judge(
          Assumption.TURN_GAPS,
          heard,
          millis <= MAX_GAP_MILLIS,
          "This node pauses within its turn. The gateway takes its data once it has seen that three times in a row.");
    }
    int earlier = before.frame().sequence();
    ledger.judge(
        Assumption.FRAGMENT_SEQUENCE,
        heard,
        earlier == 0 || earlier == frame.sequence(),
        "SEQ changes within the turn. The gateway learns that within three turns.");
  }

  /** Takes a trigger or a participation request. */
  void announcement(Heard heard) {
    byte[] payload = heard.frame().payload();
    if (payload.length < NodeIdentity.SIZE_BYTES) {
      return;
    }
    for (int end = NAME_BYTES; end <= NodeIdentity.SIZE_BYTES; end += NAME_BYTES) {
      if (payload[end - 1] == ' ' || payload[end - 1] == 0) {
        ledger.judge(
            Assumption.NAME_PADDING,
            heard,
            payload[end - 1] == ' ',
            "This node pads with NULs. The gateway reads both.");
      }
    }
    announcements.put(heard.sender(), heard);
    named(heard.sender(), heard.frame().identity());
  }

  void message(Heard heard) {
    Frame frame = heard.frame();
    boolean forAll = frame.destination() == Frame.EVERYONE;
    if (!forAll) {
      ledger.judge(
          Assumption.MESSAGES_BROADCAST,
          heard,
          heard.broadcast(),
          "It went to one IP address. The gateway takes such messages too.");
    }
    ledger.judge(
        Assumption.MESSAGE_CONTROL,
        heard,
        (frame.control() & (TO_EVERYONE | TO_ONE)) == (forAll ? TO_EVERYONE : TO_ONE),
        "Its M_CTL is otherwise. The gateway ignores these bits, but a node that heeds them may ignore the gateway's messages.");
    if (frame.code() == TransactionCode.VENDOR && frame.declaredBytes() == frame.sizeBytes()) {
      vendor(heard);
    }
    frame
        .message()
        .filter(message -> message.result() == Message.SUCCESS)
        .ifPresent(message -> response(heard, message));
  }

  private void tokenMode(Heard token, boolean afterWholeSet) {
    Frame frame = token.frame();
    boolean hasData = frame.declaredBytes() > Frame.HEADER_BYTES;
    if (!hasData && !afterWholeSet) {
      return;
    }
    if (hasData == (frame.tokenMode() == 0)) {
      ledger.confirm(Assumption.TOKEN_MODE_BIT, token);
    } else {
      ledger.harm(
          Assumption.TOKEN_MODE_BIT,
          token,
          "The gateway would take this ring for one of the other token mode.");
    }
  }

  /**
   * Judges whether a vendor message has padding after its key. M_SZ, if the node sets it, gives the
   * size of the data, so any further bytes are padding.
   */
  private void vendor(Heard heard) {
    int dataBytes = heard.frame().sizeBytes() - Frame.HEADER_BYTES - VendorKey.SIZE_BYTES;
    int declared = heard.frame().message().map(Message::blockSize).orElse(0);
    if (dataBytes <= 0 || declared != 0) {
      ledger.judge(
          Assumption.VENDOR_KEY,
          heard,
          dataBytes == declared,
          "Its size does not fit. Vendor messages may be misread; nothing else is affected.");
    }
  }

  private void response(Heard heard, Message message) {
    if (message.code() == TransactionCode.responseTo(TransactionCode.PARAMETER_READ)) {
      NetworkParameters.decode(message.payload())
          .ifPresent(
              given -> {
                parameters.put(heard.sender(), given.identity());
                named(heard.sender(), given.identity());
              });
    } else if (message.code() == TransactionCode.responseTo(TransactionCode.LOG_READ)) {
      BitSet listed = NodeLog.decode(message.payload()).map(NodeLog::members).orElse(new BitSet());
      // A node may or may not list itself, and need not fill the list at all.
      BitSet others = (BitSet) members.clone();
      others.clear(heard.sender());
      if (!listed.isEmpty() && !others.isEmpty()) {
        ledger.judge(
            Assumption.LOG_LAYOUT,
            heard,
            others.stream().allMatch(listed::get),
            "Its list lacks members of the ring. The member list of ReadLog may be wrong; nothing else is affected.");
      }
    }
  }

  /**
   * Judges the order of name, vendor and model in a node's request to join, by comparing them with
   * its parameter response, whose order is documented. A gateway is recognised by its vendor.
   */
  private void named(int node, NodeIdentity identity) {
    if (identity.vendor().equals(GATEWAY_VENDOR)) {
      ledger.leaveOut(node);
    }
    Heard announcement = announcements.get(node);
    NodeIdentity documented = parameters.get(node);
    if (announcement != null && documented != null) {
      List<String> announced = fields(announcement.frame().identity());
      if (Set.copyOf(announced).size() == announced.size()
          && announced.containsAll(fields(documented))) {
        ledger.judge(
            Assumption.NAME_ORDER,
            announcement,
            announced.equals(fields(documented)),
            "Its parameters give them in another order. The gateway may show them swapped.");
      }
    }
  }

  private static List<String> fields(NodeIdentity identity) {
    return List.of(identity.name(), identity.vendor(), identity.model());
  }
}
