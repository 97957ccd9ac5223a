package flnet.gateway.core.sim;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.message.OptionalService;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.transport.Network;
import flnet.gateway.core.transport.NetworkSettings;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.UpperLayerStatus;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A PLC on real sockets: a node with device memory, and a program that runs while it is in RUN. */
public final class SimulatedPlc implements AutoCloseable {
  /** The time between two scans of the program. */
  public static final int SCAN_MILLIS = 50;

  /**
   * The vendor name that {@link #settings} gives a PLC, which echoes vendor messages that bear it.
   */
  public static final String VENDOR = "SIMULATED";

  private static final Logger LOG = LoggerFactory.getLogger(SimulatedPlc.class);

  /** A PLC's logic. */
  @FunctionalInterface
  public interface Program {
    /**
     * Runs one scan, and returns new values for the PLC's own words, which go out in one turn. If
     * it throws, the PLC goes to STOP.
     */
    List<CyclicWrite> scan(Snapshot inputs, DeviceMemory memory);
  }

  private final DeviceMemory memory;
  private final Network network;
  private final Program program;
  private final ScheduledExecutorService scans;

  /** Makes a PLC with no program, whose words are set from outside through {@link #network}. */
  public SimulatedPlc(NetworkSettings settings) {
    this(settings, (inputs, memory) -> List.of());
  }

  /** Makes a PLC that, from {@link #start} on, runs a program every 50 ms while it is in RUN. */
  public SimulatedPlc(NetworkSettings settings, Program program) {
    this.program = program;
    memory = new DeviceMemory(settings.node().identity());
    network = new Network(settings, memory);
    scans =
        Executors.newSingleThreadScheduledExecutor(
            new DefaultThreadFactory(settings.name() + "-scan", true));
  }

  /**
   * Returns the usual settings of a simulated PLC: every service, the assumed ACK layout, and a
   * frame interval of 1 ms, without which a ring on loopback would take a whole core.
   *
   * @param node the node number, 1 to 254
   * @param name the node name, of up to 10 printable ASCII characters
   */
  public static NodeSettings.Builder settings(int node, String name) {
    return NodeSettings.builder(node)
        .identity(new NodeIdentity(name, VENDOR, "SIM-PLC"))
        .services(EnumSet.allOf(OptionalService.class))
        .ackLayout(AckLayout.ASSUMED)
        .minFrameIntervalMicros(1000);
  }

  /** Returns the PLC's own node, through which a caller can read and set its words and status. */
  public Network network() {
    return network;
  }

  /** Returns the memory that other nodes reach with block reads and writes. */
  public DeviceMemory memory() {
    return memory;
  }

  /** Runs the first scan and begins to join the ring, without waiting until it has joined. */
  @SuppressWarnings("FutureReturnValueIgnored") // It ends with the executor.
  public void start() throws IOException {
    scan();
    network.start();
    scans.scheduleAtFixedRate(this::scan, SCAN_MILLIS, SCAN_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** Stops the program and closes the PLC's network. */
  @Override
  public void close() {
    scans.shutdownNow();
    network.close();
  }

  private void scan() {
    try {
      Snapshot inputs = network.snapshot();
      List<CyclicWrite> outputs =
          inputs.self().entry().status().running() ? program.scan(inputs, memory) : List.of();
      if (!outputs.isEmpty()) {
        network.preset(outputs);
      }
    } catch (RuntimeException e) {
      LOG.error("The program of {} failed, so it stops", network.settings().name(), e);
      network.setStatus(UpperLayerStatus.STOP);
    }
  }
}
