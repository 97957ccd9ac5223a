package flnet.gateway.enip.wire;

import flnet.gateway.core.Internal;
import java.util.Locale;

/** The status of a CIP reply. Those under the general status 1 also have an extended one. */
@Internal
public enum Status {
  SUCCESS(0x00),
  NO_RESOURCE(0x02),
  BAD_SEGMENT(0x04),
  NO_SUCH_SERVICE(0x08),
  BAD_VALUE(0x09),
  OBJECT_STATE(0x0C),
  NOT_SETTABLE(0x0E),
  NOT_PERMITTED(0x0F),
  DEVICE_STATE(0x10),
  REPLY_TOO_LARGE(0x11),
  TOO_LITTLE_DATA(0x13),
  NO_SUCH_ATTRIBUTE(0x14),
  TOO_MUCH_DATA(0x15),
  NO_SUCH_OBJECT(0x16),
  BAD_PARAMETER(0x20),
  TRIAD_IN_USE(0x01, 0x0100),
  ALREADY_OWNED(0x01, 0x0106),
  NOTHING_TO_CLOSE(0x01, 0x0107),
  BAD_INTERVAL(0x01, 0x0111),
  OTHER_MULTICAST_INTERVAL(0x01, 0x0112),
  NO_ROOM(0x01, 0x0113),
  OTHER_VENDOR_OR_PRODUCT(0x01, 0x0114),
  OTHER_DEVICE_TYPE(0x01, 0x0115),
  OTHER_REVISION(0x01, 0x0116),
  NOBODY_TO_LISTEN_TO(0x01, 0x0119),
  BAD_CLASS(0x01, 0x011C),
  BAD_TRIGGER(0x01, 0x011D),
  BAD_DIRECTION(0x01, 0x011E),
  BAD_CONSUMED_SIZE_KIND(0x01, 0x011F),
  BAD_PRODUCED_SIZE_KIND(0x01, 0x0120),
  BAD_CONSUMED_TYPE(0x01, 0x0123),
  BAD_PRODUCED_TYPE(0x01, 0x0124),
  REDUNDANT_OWNER(0x01, 0x0125),
  BAD_CONFIGURATION_SIZE(0x01, 0x0126),
  BAD_CONSUMED_SIZE(0x01, 0x0127),
  BAD_PRODUCED_SIZE(0x01, 0x0128),
  BAD_CONFIGURATION_POINT(0x01, 0x0129),
  BAD_CONSUMED_POINT(0x01, 0x012A),
  BAD_PRODUCED_POINT(0x01, 0x012B),
  POINTS_DO_NOT_MATCH(0x01, 0x012F),
  NULL_OPEN(0x01, 0x0132),
  BAD_MULTIPLIER(0x01, 0x0133),
  OTHER_MULTICAST_PRIORITY(0x01, 0x0136),
  BAD_CONNECTION_PATH(0x01, 0x0315),
  MULTICAST_OFF_SUBNET(0x01, 0x0813);

  private final int general;
  private final int extended;

  Status(int general) {
    this(general, 0);
  }

  Status(int general, int extended) {
    this.general = general;
    this.extended = extended;
  }

  int general() {
    return general;
  }

  /** Returns the extended status, or 0 if there is none. */
  int extended() {
    return extended;
  }

  /** Returns the code that a scanner's software shows, such as {@code 0x0127} or {@code 0x0F}. */
  public String code() {
    return extended == 0
        ? String.format(Locale.ROOT, "0x%02X", general)
        : String.format(Locale.ROOT, "0x%04X", extended);
  }
}
