package flnet.gateway.app.demo;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.sim.DeviceMemory;
import flnet.gateway.core.sim.SimulatedPlc;
import flnet.gateway.core.wire.Area;
import java.util.List;
import java.util.Locale;

/**
 * Node 1: a press that makes a stroke every four seconds, with the gateway's setpoint. Its button
 * sets B25 for one scan and counts in W1E. Neither has a tag, so that a newcomer can find them.
 */
final class Press implements SimulatedPlc.Program {
  static final int STROKES_WORD = 18;
  static final int SCANS_PER_STROKE = 4000 / SimulatedPlc.SCAN_MILLIS;

  private static final long RECIPE = DeviceMemory.DATA_REGISTERS + 99;
  private static final long BUTTON = DeviceMemory.DATA_REGISTERS + 100;
  private static final long TARGET = DeviceMemory.LINK_REGISTERS + 20;
  private static final int OVERLOAD_KILONEWTONS = 4500;

  private long scans;
  private int pushes;
  private int setpoint = 1000;
  private double dieCelsius = 24;

  @Override
  public List<CyclicWrite> scan(Snapshot inputs, DeviceMemory memory) {
    if (scans++ == 0) {
      memory.setWords(RECIPE, (short) 7);
      memory.setWords(TARGET, (short) 500);
    }
    int setpointWord = Image.setpointsWord(inputs);
    if (Image.isGood(inputs, Area.TWO, setpointWord, 2)) {
      setpoint = Math.max(0, Math.min(Image.int32(inputs, setpointWord), 5000));
    }
    double closed = Math.pow(Math.sin(Math.PI * scans / SCANS_PER_STROKE), 4);
    double force = setpoint * closed;
    dieCelsius += force * 4e-5 - (dieCelsius - 24) * 1e-3;
    int recipe = Short.toUnsignedInt(memory.words(RECIPE, 1)[0]);
    boolean pushed = memory.words(BUTTON, 1)[0] != 0;
    if (pushed) {
      memory.setWords(BUTTON, (short) 0);
      pushes++;
    }
    return new Image()
        .bit(0, 3, setpoint > 0)
        .bit(0, 4, scans % SCANS_PER_STROKE == SCANS_PER_STROKE / 2 && force > OVERLOAD_KILONEWTONS)
        .bit(1, 0, force > OVERLOAD_KILONEWTONS)
        .float32(16, Math.round(force * 10) / 10.0)
        .int32(STROKES_WORD, (int) (scans / SCANS_PER_STROKE))
        .int16(20, memory.words(TARGET, 1)[0])
        .int16(21, Math.round(dieCelsius * 10))
        .text(22, String.format(Locale.ROOT, "PN-%05d", recipe))
        .int32(26, setpoint)
        .bit(2, 5, pushed)
        .int16(30, pushes)
        .writes();
  }
}
