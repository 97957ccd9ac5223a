package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * A master and two slaves, each in a network namespace of its own, on the switch of the plant's
 * PLCs.
 */
class RemoteIoSystemIT extends OnCable {
  private static final String VALVES = "line1/RemoteIo/Valves";
  private static final String GAUGES = "line1/RemoteIo/Gauges";
  private static final String KEYS =
      """
      token-watchdog = 200ms
      min-frame-interval = 2ms
      area1 { start = 400, size = 4 }
      area2 { start = 1600, size = 512 }
      remote-io-inputs { area = 2, start = 4096, size = 64 }
      remote-io.Valves { node = 37, inputs = 32, outputs = 32 }
      remote-io.Gauges { node = 100, inputs = 96, outputs = 8, mode = flexible, run = auto, hold = [outputs-without-master] }
      command-server { enabled = true, allow = ["192.168.250.2"] }""";

  private Namespace valvesBox;
  private Launched valves;
  private Launched gauges;

  @BeforeEach
  void runBothSlaves() throws Exception {
    valvesBox = box(37);
    valves = simulate(valvesBox, "--fixed-slave", "192.168.250.37:32:32");
    gauges = simulate(box(100), "--flexible-slave", "192.168.250.100:96:8");
    startGateway(KEYS);
    client.awaitValue(GAUGES + "/State", "Running");
    runAndSet();
    client.awaitWrite(GAUGES + "/Out/1", true);
    awaitShown(gauges, "Running, outputs on: 1");
  }

  @Test
  void aSlaveWhoseCableIsPulledClearsItsOutputsAndWaitsForANewRun() throws Exception {
    plant.ip("link set slave37 down");
    awaitShown(valves, "NoMaster, outputs on: none");
    client.awaitValue(VALVES + "/State", "Absent");
    assertThat(client.read(VALVES + "/In/3").statusCode().isBad()).isTrue();
    assertThat(client.write(VALVES + "/Out/4", true).value())
        .isEqualTo(StatusCodes.Bad_NoCommunication);

    int before = valves.lines("Running").size();
    plant.ip("link set slave37 up");
    client.awaitValue(VALVES + "/State", "Stopped");
    assertThat(valves.lines("Running")).hasSize(before);
    runAndSet();
  }

  @Test
  void whenTheMastersCableIsPulledEachSlaveClearsOrHoldsAndNoOldOutputComesBack() throws Exception {
    plant.ip("link set cable down");
    awaitShown(valves, "NoMaster, outputs on: none");
    awaitShown(gauges, "NoMaster, outputs on: 1");

    int before = valves.lines("Running").size();
    plant.ip("link set cable up");
    awaitShown(valves, "Stopped, outputs on: none");
    awaitShown(gauges, "Running, outputs on: none");
    assertThat(valves.lines("Running")).hasSize(before);
  }

  @Test
  void whenTheMasterIsKilledEachSlaveClearsOrHoldsAndARestartStartsOnlyTheAutomaticOne()
      throws Exception {
    gateway.kill();
    awaitShown(valves, "NoMaster, outputs on: none");
    awaitShown(gauges, "NoMaster, outputs on: 1");

    int before = valves.lines("Running").size();

    startGateway(KEYS);
    awaitShown(valves, "Stopped, outputs on: none");
    awaitShown(gauges, "Running, outputs on: none");
    assertThat(valves.lines("Running")).hasSize(before);
  }

  @Test
  void whenTheMainProcessIsFrozenTheRingProcessStopsTheSlaves() {
    gateway.signal("STOP");
    try {
      awaitShown(valves, "Stopped, outputs on: none");
      awaitShown(gauges, "Stopped, outputs on: none");
    } finally {
      gateway.signal("CONT");
    }
    awaitShown(gauges, "Running, outputs on: none");
    client.awaitValue(VALVES + "/State", "Stopped");
  }

  @Test
  void aSlaveThatIsSwappedForAnotherTypeIsNamedAndNotStarted() throws Exception {
    valves.kill();
    Launched other = simulate(valvesBox, "--fixed-slave", "192.168.250.37:32:16");

    client.awaitValue(VALVES + "/State", "TypeMismatch");
    assertThat(client.call(VALVES + "/Run").getStatusCode().value())
        .isEqualTo(StatusCodes.Bad_ConfigurationError);
    assertThat(client.read(VALVES + "/In/3").statusCode().value())
        .isEqualTo(StatusCodes.Bad_ConfigurationError);
    gateway.awaitLine(
        "Slave Valves has 32 inputs and 16 outputs, but is configured with 32 inputs and 32 outputs");
    assertThat(other.lines("Running")).isEmpty();
  }

  @Test
  void scanAndDecodeRecogniseTheSlavesAndTheSolicitationOfOneThatIsOff() throws Exception {
    gauges.kill();
    Path file = folder.resolve("ring.pcap");
    Launched tcpdump =
        valvesBox.start(Launcher.of("tcpdump", "-i", "ring", "-nZ", "root", "-w", file));

    String report =
        box(200)
            .start(Launcher.built(), "scan", "--address", "192.168.250.200", "--seconds", 10)
            .awaitExit()
            .orFail();
    tcpdump.stop();

    List<String> slaves =
        List.of(
            "fixed slave with 32 inputs and 32 outputs, Running, master 10",
            "flexible slave, Absent, solicited by node 10");
    assertThat(report)
        .contains(slaves)
        .contains(
            "for slave 100, not free",
            "remote-io.Slave37 { node = 37, inputs = 32, outputs = 32, watch = true }");
    assertThat(Launcher.built().run("decode", file).orFail())
        .contains(slaves)
        .contains("of slave 100");
  }

  @Test
  void theMasterAnswersAListedToolAndRefusesItsReset() throws Exception {
    assertThat(ask("192.168.250.2", 65015)).as("TCD and M_RLT").containsExactly(65215, 0);
    assertThat(ask("192.168.250.2", 65028)).containsExactly(65228, 2);
    assertThat(ask("192.168.250.1", 65015)).isEmpty();

    gateway.awaitLine("The command server ignores 192.168.250.1");
    assertThat(Files.readString(folder.resolve("data/logs/audit.log")))
        .containsPattern("action=command .*192.168.250.2.*Bad_RequestNotAllowed");
  }

  /** Sends a request with no data from the plant, and returns the TCD and M_RLT of any response. */
  private List<Integer> ask(String from, int code) throws IOException {
    ByteBuffer frame =
        ByteBuffer.allocate(64)
            .putInt(0x4641_434E)
            .putInt(64)
            .putInt(0x0001_00FE)
            .putInt(0x0001_0000 + GATEWAY_NODE);
    frame.putShort(0x28, (short) code).putShort(0x38, (short) 0x0101).putShort(0x3A, (short) 64);
    Path request = Files.write(folder.resolve("request"), frame.array());
    Path response = folder.resolve("response");
    plant.run(
        "socat",
        "-t",
        "2",
        "OPEN:" + request + "!!CREATE:" + response,
        "UDP:" + GATEWAY_ADDRESS + ":55004,bind=" + from);
    ByteBuffer answer = ByteBuffer.wrap(Files.readAllBytes(response));
    return answer.hasRemaining()
        ? List.of((int) answer.getChar(0x28), (int) answer.get(0x25))
        : List.of();
  }

  private Namespace box(int node) {
    Namespace box = closedLater(new Namespace());
    box.ip(
        """
        link set lo up
        link add name ring type veth peer name slave%d netns %s
        address add 192.168.250.%1$d/24 broadcast + dev ring
        link set ring up"""
            .formatted(node, plant.name));
    plant.ip("link set slave" + node + " master switch up");
    return box;
  }

  private static Launched simulate(Namespace box, String option, String slave) {
    return box.start(
        PRODUCT, "simulate", "--token-watchdog", PLC_WATCHDOG.toMillis(), option, slave);
  }

  /** Tries again, since a stall of a busy machine can stop the slave. */
  private void runAndSet() {
    await()
        .atMost(Launched.PATIENCE)
        .until(
            () ->
                client.call(VALVES + "/Run").getStatusCode().isGood()
                    && client.write(VALVES + "/Out/3", true).isGood());
    awaitShown(valves, "Running, outputs on: 3");
  }

  /** Waits until the simulator's latest line about its slave ends with this text. */
  private static void awaitShown(Launched slave, String text) {
    await()
        .atMost(Launched.PATIENCE)
        .untilAsserted(
            () -> assertThat(slave.lines("outputs on:")).last().asString().endsWith(text));
  }
}
