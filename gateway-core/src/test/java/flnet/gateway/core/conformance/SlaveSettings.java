package flnet.gateway.core.conformance;

import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Hold;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.SlaveType;
import flnet.gateway.core.wire.Area;
import java.util.Set;

/** Turns the tables' "IO allocation setting" into the subject's slaves. */
final class SlaveSettings {
  private SlaveSettings() {}

  static Slave fixed(int node, int inputs, int outputs, Hold... holds) {
    SlaveType type = new SlaveType(inputs, outputs);
    return new Slave(
        "Slave" + node,
        type,
        Allocation.fixed(node, type),
        Slave.Control.MANUAL,
        Set.of(holds),
        false);
  }

  /**
   * Makes a slave whose data are full of points, from the first seven words of a solicitation's
   * entry.
   */
  static Slave flexible(byte[] entry, boolean sendsMasterNumber, Hold... holds) {
    short[] words = Data.asWords(entry);
    int node = words[0] & 0xFF;
    SlaveType type = new SlaveType(16 * words[2], 16 * words[4]);
    Allocation allocation =
        new Allocation(
            node,
            true,
            region(words[1], words[2]),
            region(words[5], type.statusWords()),
            region(words[3], words[4]),
            region(words[6], type.statusWords()));
    return new Slave(
        "Slave" + node, type, allocation, Slave.Control.MANUAL, Set.of(holds), sendsMasterNumber);
  }

  private static Region region(short address, int sizeWords) {
    return new Region(address < 0 ? Area.TWO : Area.ONE, address & 0x7FFF, sizeWords);
  }
}
