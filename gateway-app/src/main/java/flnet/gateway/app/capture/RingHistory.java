package flnet.gateway.app.capture;

import flnet.gateway.app.assumptions.Assessment;
import flnet.gateway.app.capture.Finding.Kind;
import flnet.gateway.core.wire.Ack;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.CyclicSet;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.Port;
import flnet.gateway.core.wire.TransactionCode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads the frames of one ring in order, and says what each shows. */
final class RingHistory {
  private record Route(int sender, int destination) {}

  private record Attempt(int sequenceVersion, int sequence) {}

  final NavigableMap<Integer, NodeHistory> nodes = new TreeMap<>();
  final TokenTrail trail = new TokenTrail(this::node);

  final Assessment assessment = new Assessment();
  final SlaveTrail slaves = new SlaveTrail();
  private final Map<Route, Attempt> lastMessages = new HashMap<>();
  private final CyclicSet set = new CyclicSet();
  private @Nullable Sighting previous;

  List<Finding> observe(Sighting sighting) {
    List<Finding> found = new ArrayList<>(0);
    int sender = sighting.frame().sender();
    Optional<String> defect = sighting.defect();
    if (isCopy(sighting)) {
      found.add(
          new Finding(
              Kind.REMARK, sender, "the same frame again, as when two interfaces capture it"));
    } else if (defect.isPresent()) {
      found.add(
          new Finding(
              Kind.DEFECT,
              sender,
              "the frame from "
                  + Datagram.dotted(sighting.datagram().source())
                  + " "
                  + defect.get()));
    } else if (!sighting.isCommand() && isFromOwner(sighting, found)) {
      read(sighting, found);
    }
    previous = sighting;
    found.forEach(finding -> node(finding.node()).findings.merge(finding.kind(), 1L, Long::sum));
    return found;
  }

  private void read(Sighting sighting, List<Finding> found) {
    Frame frame = sighting.frame();
    NodeHistory node = node(frame.sender());
    node.frames++;
    assessment.add(sighting.heard());
    if (sighting.outbound()) {
      assessment.leaveOut(frame.sender());
    }
    if (Port.MESSAGE.carries(frame.code())) {
      message(frame, found);
      return;
    }
    if (frame.code() == TransactionCode.SOLICITATION) {
      slaves.solicitation(sighting);
      return;
    }
    node.settings = sighting;
    if (Port.JOIN.carries(frame.code())) {
      node.name = frame.identity().name();
      trail.requestToJoin(sighting, found);
      return;
    }
    // A capture may begin in the middle of a turn.
    if (sighting.hasCyclicData()
        && !sighting.datagram().isShortened()
        && (trail.hasStarted() || set.sender() != 0 || frame.fragmentNumber() == 1)) {
      fragment(frame, found);
    } else {
      endSet(!sighting.hasCyclicData(), found);
    }
    if (frame.code() == TransactionCode.TOKEN) {
      trail.token(sighting, found);
    }
  }

  private boolean isCopy(Sighting sighting) {
    return previous != null
        && sighting.millisSince(previous) < 1
        && sighting.datagram().equals(previous.datagram());
  }

  /**
   * Returns whether a frame comes from the address that owns its node number, and reports a second
   * address once. While a node is a member, the address that sent its token owns the number.
   */
  private boolean isFromOwner(Sighting sighting, List<Finding> found) {
    int number = sighting.frame().sender();
    int address = sighting.datagram().source();
    NodeHistory node = node(number);
    if (node.frames > 0 && node.address != address && !node.duplicateReported) {
      node.duplicateReported = true;
      found.add(
          new Finding(
              Kind.DUPLICATE_NUMBER,
              number,
              "node "
                  + number
                  + " sends from both "
                  + Datagram.dotted(node.address)
                  + " and "
                  + Datagram.dotted(address)));
    }
    if (node.lastToken == null) {
      node.address = address;
    }
    return node.address == address;
  }

  private void message(Frame frame, List<Finding> found) {
    Attempt attempt = new Attempt(frame.sequenceVersion(), frame.sequence());
    if (attempt.equals(lastMessages.put(new Route(frame.sender(), frame.destination()), attempt))) {
      found.add(
          new Finding(
              Kind.RETRY,
              frame.sender(),
              "node "
                  + frame.sender()
                  + " sent a message again: node "
                  + frame.destination()
                  + " did not accept it"));
    }
  }

  private void fragment(Frame frame, List<Finding> found) {
    if (set.sender() != frame.sender()) {
      endSet(true, found);
    }
    set.add(frame);
    if (frame.fragmentNumber() >= frame.fragmentCount()) {
      endSet(true, found);
    }
  }

  private void endSet(boolean judge, List<Finding> found) {
    int sender = set.sender();
    if (judge && sender != 0) {
      LogCounter fault = set.fault();
      if (fault != null) {
        found.add(
            new Finding(
                Kind.VOID_SET, sender, "node " + sender + "'s cyclic data is void: " + why(fault)));
      } else if (set.extraBytes() > 0) {
        acks(found);
      } else {
        slaves.turn(set, found);
      }
    }
    set.clear();
  }

  private void acks(List<Finding> found) {
    List<AckLayout> layouts = set.fittingLayouts();
    if (layouts.isEmpty()) {
      found.add(
          new Finding(
              Kind.REMARK,
              set.sender(),
              set.extraBytes() + " bytes beside the data fit no known ACK layout"));
      return;
    }
    AckLayout layout = layouts.contains(AckLayout.ASSUMED) ? AckLayout.ASSUMED : layouts.get(0);
    String unusual = layout.equals(AckLayout.ASSUMED) ? "" : " (" + layout + ")";
    for (Ack ack : set.acks(layout)) {
      found.add(
          new Finding(
              Kind.REMARK,
              ack.node(),
              "ACK to node "
                  + ack.node()
                  + " for seq "
                  + Integer.toUnsignedString(ack.sequence())
                  + ": "
                  + ack.statusText()
                  + unusual));
    }
  }

  private static String why(LogCounter fault) {
    return switch (fault) {
      case CYCLIC_FRAGMENT_NUMBER_ERRORS -> "a fragment is missing or repeated";
      case CYCLIC_FRAGMENT_COUNT_ERRORS -> "the fragment count (TBN) is wrong";
      case CYCLIC_FRAGMENT_SIZE_ERRORS -> "a size (BSIZE or TFL) is wrong";
      default -> "it does not match the areas";
    };
  }

  private NodeHistory node(int number) {
    return nodes.computeIfAbsent(number, unused -> new NodeHistory());
  }
}
