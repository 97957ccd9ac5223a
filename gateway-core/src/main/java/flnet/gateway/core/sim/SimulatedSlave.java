package flnet.gateway.core.sim;

import flnet.gateway.core.Internal;
import flnet.gateway.core.remoteio.SlaveDevice;
import flnet.gateway.core.slave.SlaveType;
import flnet.gateway.core.transport.Network;
import flnet.gateway.core.transport.NetworkSettings;
import java.io.IOException;
import java.util.BitSet;
import java.util.concurrent.TimeUnit;

/**
 * A slave of remote I/O on real sockets. Each input is wired to the output of the same number, and
 * the inputs beyond the outputs show a binary count of seconds.
 */
@Internal
public final class SimulatedSlave implements AutoCloseable {
  private final SlaveDevice device;
  private final Network network;

  /** Makes the slave. Its settings are those of {@link SlaveDevice#settings}. */
  public SimulatedSlave(NetworkSettings settings, SlaveDevice device) {
    this.device = device;
    network = new Network(settings, device);
    device.onChange(this::loopBack);
  }

  public Network network() {
    return network;
  }

  public SlaveDevice device() {
    return device;
  }

  /** Begins to join the ring or, for a flexible slave, to wait for its master. */
  public void start() throws IOException {
    SlaveType type = device.type();
    if (type.inputs() > type.outputs()) {
      long startNanos = System.nanoTime();
      // The network calls its listeners at least every 100 ms.
      network.onChange(
          (earlier, now) -> count(TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - startNanos)));
    }
    network.start();
  }

  @Override
  public void close() {
    network.close();
  }

  private void loopBack() {
    BitSet outputs = device.outputs();
    for (int point = 0;
        point < Math.min(device.type().inputs(), device.type().outputs());
        point++) {
      device.setInput(point, outputs.get(point));
    }
  }

  private void count(long seconds) {
    SlaveType type = device.type();
    for (int bit = 0; bit < Math.min(Short.SIZE, type.inputs() - type.outputs()); bit++) {
      device.setInput(type.outputs() + bit, (seconds >> bit & 1) != 0);
    }
  }
}
