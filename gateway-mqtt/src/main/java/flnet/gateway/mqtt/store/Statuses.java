package flnet.gateway.mqtt.store;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.Internal;
import flnet.gateway.core.access.Result;
import flnet.gateway.core.tag.Reading;

/** Names a reading's status as OPC UA does, so that one state reads the same on every face. */
@Internal
public final class Statuses {
  public static final String GOOD = "Good";
  static final String WAITING = "Bad_WaitingForInitialData";

  private Statuses() {}

  public static String of(Reading reading) {
    if (reading.failure() instanceof FlnetException failure
        && failure.reason() != FlnetException.Reason.NOT_IN_RING) {
      return Result.of(failure).statusName();
    }
    return switch (reading.quality()) {
      case GOOD -> GOOD;
      case STOPPED -> "Uncertain_LastUsableValue";
      case DEVICE_FAILURE -> Result.DEVICE_FAILURE.statusName();
      case NO_COMMUNICATION -> Result.NO_COMMUNICATION.statusName();
      case WAITING_FOR_DATA -> WAITING;
      case CONFIGURATION_ERROR -> Result.CONFIGURATION_ERROR.statusName();
      case OUT_OF_SERVICE -> Result.OUT_OF_SERVICE.statusName();
    };
  }
}
