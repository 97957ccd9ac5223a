package flnet.gateway.enip.connection;

import flnet.gateway.enip.settings.Identity;
import flnet.gateway.enip.settings.Limits;
import flnet.gateway.enip.wire.Bytes;
import flnet.gateway.enip.wire.ConnectionPath;
import flnet.gateway.enip.wire.ForwardOpen;
import flnet.gateway.enip.wire.ForwardOpen.Direction;
import flnet.gateway.enip.wire.IoPacket;
import flnet.gateway.enip.wire.RefusalException;
import flnet.gateway.enip.wire.Reply;
import flnet.gateway.enip.wire.Status;
import java.util.List;

/**
 * The rules that a request for a connection must keep, whatever else is open. Each throws a {@link
 * RefusalException}.
 */
final class OpenRules {
  static final int IO_CLASS = 1;
  static final int EXPLICIT_CLASS = 3;

  private static final int MAX_MULTIPLIER = 7;
  private static final int CYCLIC = 0;
  private static final int APPLICATION = 2;
  private static final int MESSAGE_ROUTER = 2;

  /** A class 3 message and its count must fit in a packet beside the 20 bytes of its envelope. */
  private static final int MAX_EXPLICIT_BYTES = Limits.MAX_DATA_BYTES - 20;

  private static final int MIN_EXPLICIT_BYTES = IoPacket.COUNT_BYTES + Reply.MIN_BYTES;

  private OpenRules() {}

  /** Checks what does not depend on the path's class and points. */
  static void checkTransport(ForwardOpen open, Identity identity) {
    Direction consumed = open.consumed();
    Direction produced = open.produced();
    boolean io = open.transportClass() == IO_CLASS;
    require(
        consumed.type() != ForwardOpen.Type.NULL || produced.type() != ForwardOpen.Type.NULL,
        Status.NULL_OPEN,
        "The adapter takes no request that only configures or probes. Open a real connection.");
    require(
        io || open.transportClass() == EXPLICIT_CLASS,
        Status.BAD_CLASS,
        "The adapter has only connections of class 1 and class 3.");
    require(
        io ? open.trigger() == CYCLIC : open.trigger() <= APPLICATION,
        Status.BAD_TRIGGER,
        "The adapter does not have that trigger. Choose cyclic.");
    require(
        io || open.isServer(),
        Status.BAD_DIRECTION,
        "The adapter is only the server of a class 3 connection.");
    require(
        !consumed.redundantOwner() && !produced.redundantOwner(),
        Status.REDUNDANT_OWNER,
        "The adapter has no redundant owners. Choose exclusive owner.");
    require(
        consumed.type() == ForwardOpen.Type.UNICAST,
        Status.BAD_CONSUMED_TYPE,
        "The direction to the adapter must be point to point.");
    require(
        produced.type() == ForwardOpen.Type.UNICAST
            || (io && produced.type() == ForwardOpen.Type.MULTICAST),
        Status.BAD_PRODUCED_TYPE,
        "The direction from the adapter must be point to point, or multicast for class 1.");
    String sizes = "Sizes must be fixed for class 1, and variable for class 3.";
    require(consumed.variable() != io, Status.BAD_CONSUMED_SIZE_KIND, sizes);
    require(produced.variable() != io, Status.BAD_PRODUCED_SIZE_KIND, sizes);
    require(
        open.multiplier() <= MAX_MULTIPLIER,
        Status.BAD_MULTIPLIER,
        "The timeout multiplier must be 4 to 512.");
    if (open.path().key() != null) {
      checkKey(open.path().key(), identity);
    }
  }

  static void checkExplicit(ForwardOpen open) {
    ConnectionPath path = open.path();
    if (path.classCode() != MESSAGE_ROUTER
        || !path.points().equals(List.of(1))
        || path.configurationBytes() > 0) {
      throw ConnectionPath.unknown();
    }
    require(
        open.consumed().intervalMicros() > 0, Status.BAD_INTERVAL, "The RPI must be more than 0.");
    checkExplicitSize(open.consumed(), Status.BAD_CONSUMED_SIZE);
    checkExplicitSize(open.produced(), Status.BAD_PRODUCED_SIZE);
  }

  static void require(boolean rule, Status status, String why) {
    if (!rule) {
      throw new RefusalException(status, why);
    }
  }

  private static void checkExplicitSize(Direction direction, Status status) {
    int nearest = Math.max(MIN_EXPLICIT_BYTES, Math.min(MAX_EXPLICIT_BYTES, direction.sizeBytes()));
    if (nearest != direction.sizeBytes()) {
      throw new RefusalException(
          status,
          "The size of a class 3 connection must be "
              + MIN_EXPLICIT_BYTES
              + " to "
              + MAX_EXPLICIT_BYTES
              + " bytes.",
          new Bytes().u16(nearest));
    }
  }

  /** These are the rules of 4.5/6.3.2. */
  private static void checkKey(ConnectionPath.Key key, Identity identity) {
    String why =
        "The scanner's electronic key names another device. Use the file that flnet-gateway eds prints, or turn keying off.";
    require(
        matches(key.vendorId(), identity.vendorId())
            && matches(key.productCode(), identity.productCode()),
        Status.OTHER_VENDOR_OR_PRODUCT,
        why);
    require(matches(key.deviceType(), Identity.DEVICE_TYPE), Status.OTHER_DEVICE_TYPE, why);
    boolean sameMajor = key.major() == Identity.MAJOR_REVISION;
    require(
        key.compatible()
            ? sameMajor && key.minor() >= 1 && key.minor() <= Identity.MINOR_REVISION
            : key.major() == 0 || (sameMajor && matches(key.minor(), Identity.MINOR_REVISION)),
        Status.OTHER_REVISION,
        why);
  }

  private static boolean matches(int wanted, int own) {
    return wanted == 0 || wanted == own;
  }
}
