package flnet.gateway.app.demo;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.sim.DeviceMemory;
import flnet.gateway.core.sim.SimulatedPlc;
import flnet.gateway.core.wire.Area;
import java.util.List;

/** Node 3: a belt that ramps to the gateway's speed, and stops when it loses the gateway. */
final class Conveyor implements SimulatedPlc.Program {
  private static final int RUN_WORD = 64;

  /** The speed follows the press's setpoint, which takes two words. */
  private static final int SETPOINT_OFFSET = 2;

  private static final int RUN = 1;
  private static final int JOG = 2;

  /** Speeds are in tenths of a metre a minute. */
  private static final int RAMP_PER_SCAN = 5;

  private static final int JOG_SPEED = 50;

  private int speed;

  @Override
  public List<CyclicWrite> scan(Snapshot inputs, DeviceMemory memory) {
    int switches =
        Image.isGood(inputs, Area.ONE, RUN_WORD, 1) ? inputs.word(Area.ONE, RUN_WORD) : 0;
    int target =
        ((switches & RUN) != 0
                ? Math.max(0, inputs.word(Area.TWO, Image.setpointsWord(inputs) + SETPOINT_OFFSET))
                : 0)
            + ((switches & JOG) != 0 ? JOG_SPEED : 0);
    speed += Math.max(-RAMP_PER_SCAN, Math.min(target - speed, RAMP_PER_SCAN));
    return new Image().bit(8, 0, speed > 0).int16(128, speed).writes();
  }
}
