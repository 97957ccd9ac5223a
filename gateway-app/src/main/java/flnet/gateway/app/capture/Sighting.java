package flnet.gateway.app.capture;

import flnet.gateway.app.assumptions.Heard;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.Port;
import flnet.gateway.core.wire.TransactionCode;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;

/**
 * An FL-net frame in a capture. It has a whole header.
 *
 * @param number the packet's number, counted from 1 as in Wireshark
 * @param outbound whether the capture marks the packet as sent by the capturing machine
 */
record Sighting(long number, Instant time, Datagram datagram, Frame frame, boolean outbound) {
  /** Why a node would drop this frame unread. */
  Optional<String> defect() {
    if (isCommand()) {
      return Optional.empty();
    }
    if (Arrays.stream(Port.values())
        .noneMatch(port -> port.number() == datagram.port() && port.carries(frame.code()))) {
      return Optional.of("does not belong on port " + datagram.port());
    }
    if (frame.sender() == 0 || frame.sender() == Frame.EVERYONE || frame.destination() == 0) {
      return Optional.of("has an impossible node number");
    }
    return Optional.empty();
  }

  /**
   * Returns whether the frame passes between a setting tool and a command server, and so is no part
   * of the ring.
   */
  boolean isCommand() {
    return Arrays.stream(Port.values()).noneMatch(port -> port.number() == datagram.port())
        && (datagram.port() == Port.COMMANDS || datagram.sourcePort() == Port.COMMANDS);
  }

  /** Returns whether the frame carries cyclic data, as the token also does in token mode 0. */
  boolean hasCyclicData() {
    return frame.code() == TransactionCode.CYCLIC
        || (frame.code() == TransactionCode.TOKEN && frame.tokenMode() == 0);
  }

  /**
   * Returns the frame for an assessment. A ring is taken to be a /24 subnet, so a destination that
   * ends in 255 counts as a broadcast.
   */
  Heard heard() {
    boolean broadcast = (datagram.destination() & 0xFF) == 0xFF;
    return new Heard(number, time, datagram.payload(), broadcast);
  }

  double millisSince(Sighting earlier) {
    Duration gap = Duration.between(earlier.time, time);
    return gap.getSeconds() * 1e3 + gap.getNano() / 1e6;
  }
}
