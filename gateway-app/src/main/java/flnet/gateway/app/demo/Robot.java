package flnet.gateway.app.demo;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.sim.DeviceMemory;
import flnet.gateway.core.sim.SimulatedPlc;
import flnet.gateway.core.wire.Area;
import java.util.List;

/** Node 2: a robot that takes a part to the conveyor after each stroke of the press. */
final class Robot implements SimulatedPlc.Program {
  private static final int SCANS_PER_MOVE = Press.SCANS_PER_STROKE * 3 / 4;
  private static final double[] AT_PRESS = {-45, 20, -35, 0, 60, 0};
  private static final double[] AT_CONVEYOR = {70, 35, -10, 15, 40, 90};

  private int strokes;
  private int scansLeft;
  private int parts;

  @Override
  public List<CyclicWrite> scan(Snapshot inputs, DeviceMemory memory) {
    if (scansLeft > 0) {
      parts += --scansLeft == SCANS_PER_MOVE / 2 ? 1 : 0;
    } else if (Image.isGood(inputs, Area.TWO, Press.STROKES_WORD, 2)
        && Image.int32(inputs, Press.STROKES_WORD) != strokes) {
      strokes = Image.int32(inputs, Press.STROKES_WORD);
      scansLeft = SCANS_PER_MOVE;
    }
    double way = Math.pow(Math.sin(Math.PI * scansLeft / SCANS_PER_MOVE), 2);
    Image image = new Image().bit(4, 0, scansLeft > SCANS_PER_MOVE / 2).int32(76, parts);
    for (int axis = 0; axis < AT_PRESS.length; axis++) {
      double degrees = AT_PRESS[axis] + way * (AT_CONVEYOR[axis] - AT_PRESS[axis]);
      image.float32(64 + 2 * axis, Math.round(degrees * 4) / 4.0);
    }
    return image.writes();
  }
}
