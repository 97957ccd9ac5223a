package flnet.gateway.app.scan;

import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.slave.SeenSlave;
import flnet.gateway.core.slave.SlaveType;
import java.util.Optional;

/** Writes the line of a configuration that watches a scanned slave. */
final class WatchBlock {
  private WatchBlock() {}

  /** Returns the line, or nothing for a slave whose type was not heard. */
  static Optional<String> of(SeenSlave slave) {
    SlaveType type = slave.type();
    if (type == null) {
      return Optional.empty();
    }
    Allocation at = slave.allocation();
    String places =
        ", mode = flexible"
            + place("input-data", at.inputs(), type.inputs())
            + place("input-status", at.inputStatus(), 1)
            + place("output-data", at.outputs(), type.outputs());
    return Optional.of(
        "networks.line1.remote-io.Slave"
            + slave.node()
            + " { node = "
            + slave.node()
            + ", inputs = "
            + type.inputs()
            + ", outputs = "
            + type.outputs()
            + ", watch = true"
            + (at.flexible() ? places : "")
            + " }");
  }

  private static String place(String key, Region region, int points) {
    return points == 0 || region.sizeWords() == 0
        ? ""
        : ", " + key + " { area = " + region.area().number() + ", word = " + region.word() + " }";
  }
}
