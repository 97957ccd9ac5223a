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
 * @param number of its packet, from 1, as Wireshark counts
 * @param outbound the capture says that its own machine sent it
 */
record Sighting(long number, Instant time, Datagram datagram, Frame frame, boolean outbound) {
  /** Why a node would drop this frame unread. */
  Optional<String> defect() {
    if (Arrays.stream(Port.values())
        .noneMatch(port -> port.number() == datagram.port() && port.carries(frame.code()))) {
      return Optional.of("does not belong on port " + datagram.port());
    }
    if (frame.sender() == 0 || frame.sender() == Frame.EVERYONE || frame.destination() == 0) {
      return Optional.of("has an impossible node number");
    }
    return Optional.empty();
  }

  /** In token mode 0 the token is also the last cyclic frame. */
  boolean hasCyclicData() {
    return frame.code() == TransactionCode.CYCLIC
        || (frame.code() == TransactionCode.TOKEN && frame.tokenMode() == 0);
  }

  /** A ring is taken to be a /24, so an address that ends in 255 is its broadcast address. */
  Heard heard() {
    boolean broadcast = (datagram.destination() & 0xFF) == 0xFF;
    return new Heard(number, time, datagram.payload(), broadcast);
  }

  double millisSince(Sighting earlier) {
    Duration gap = Duration.between(earlier.time, time);
    return gap.getSeconds() * 1e3 + gap.getNano() / 1e6;
  }
}
