package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The EtherNet/IP adapter on a switched network. The numbers are those of ODVA's interoperability
 * tests (PUB00095), which these imitate.
 *
 * <p>One cable is pulled before all tests, and the last test puts it back three minutes later. The
 * others run meanwhile, in cells of their own.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class EthernetIpCableSystemIT {
  private static final int SETPOINT = 1234;
  private static final String GROUP = "239.192.2.32";

  /**
   * Connections are watched for longer than their timeout, though not for as long as the procedures
   * ask.
   */
  private static final Duration STEADY = CellScanners.TIMEOUT.plusSeconds(1);

  @AutoClose private static Cell longOutage;
  private static Launched waitingScanners;
  private static long pulledAtNanos;

  @AutoClose private Cell cell;
  @TempDir private Path folder;

  /**
   * A class 1 connection that carries data. The ids are in hexadecimal, in the order of the wire.
   */
  private record Flow(String toAdapterId, String toScannerId, String group) {}

  @BeforeAll
  static void beginTheLongOutage(@TempDir Path itsFolder) throws IOException {
    longOutage = new Cell(itsFolder);
    longOutage.startGateway();
    waitingScanners = longOutage.startProgram(CellScanners.class, SETPOINT);
    awaitFlows(waitingScanners);
    longOutage.pull(Cell.GATEWAY_CABLE);
    pulledAtNanos = System.nanoTime();
  }

  @ParameterizedTest(name = "epoll: {0}")
  @ValueSource(booleans = {true, false})
  @DisplayName(
      "P12.2.1, P12.2.2 is found and multicasts once its address has come, and again after it was away")
  void followsItsAddress(boolean epoll) throws IOException {
    cell = new Cell(folder);
    cell.host.ip("address delete " + Cell.ADAPTER_ON_CARD);
    cell.startGateway(
        Launcher.built().with("JAVA_OPTS", "-Dio.netty.transport.noNative=" + !epoll));
    assertThat(cell.status())
        .contains("NOT LISTENING", "does not have the address " + Cell.ADAPTER);
    Launched scanners = cell.startProgram(CellScanners.class, SETPOINT);

    cell.host.ip("address add " + Cell.ADAPTER_ON_CARD);
    List<Flow> first = awaitFlows(scanners);
    cell.host.ip("address delete " + Cell.ADAPTER_ON_CARD);
    cell.gateway.awaitLine("does not have the address", 2);
    cell.gateway.awaitLine("timed out");
    cell.host.ip("address add " + Cell.ADAPTER_ON_CARD);

    List<Flow> flows = awaitNewFlows(scanners, first);
    Capture capture = cell.capture(folder.resolve("cell.pcap"));
    List<String> targets =
        epoll
            ? List.of(Cell.ADAPTER, "192.168.1.255", "255.255.255.255")
            : List.of(Cell.ADAPTER, "192.168.1.255");
    assertThat(cell.gateway.output().contains("browsing by 255.255.255.255 cannot find"))
        .isEqualTo(!epoll);
    assertThat(cell.gateway.output()).doesNotContain("Cannot use");
    // Each answer has the adapter's socket address, and then the vendor 65535.
    assertThat(cell.startProgram(CellBrowser.class, targets.toArray()).awaitExit().orFail().lines())
        .hasSameSizeAs(targets)
        .allMatch(
            answer -> answer.contains("00 02 AF 12 C0 A8 01 0A 00 00 00 00 00 00 00 00 FF FF"));
    assertSteady(scanners);
    capture.stop();

    assertThat(capture.count("udp src port 44818")).isEqualTo(targets.size());
    assertThat(flows)
        .extracting(Flow::group)
        .containsExactly(GROUP + ":2222", GROUP + ":2222", "unicast");
    assertThat(flows.get(1).toScannerId()).isEqualTo(flows.get(0).toScannerId());
    String inputs = "src %s and udp src port 2222".formatted(Cell.ADAPTER);
    long multicast =
        capture.count(
            "%s and dst %s and ip[8] = 1 and udp[14:4] = 0x%s"
                .formatted(inputs, GROUP, flows.get(0).toScannerId()));
    long unicast =
        capture.count(
            "%s and dst %s and udp[14:4] = 0x%s"
                .formatted(inputs, Cell.READER, flows.get(2).toScannerId()));
    assertThat(capture.count(inputs)).isEqualTo(multicast + unicast);
    // The two scanners of the group get one stream between them, so it is as long as the reader's.
    assertThat(multicast).isPositive().isCloseTo(unicast, withinPercentage(25));
    OnBroker.assertNoStackTrace(cell.gateway);
  }

  @Test
  @DisplayName("P12.10.1.7-12 resumes all connections after its cable was out for 5 s and for 30 s")
  void resumesAfterShortOutages() throws IOException {
    cell = new Cell(folder);
    cell.startGateway();
    Launched scanners = cell.startProgram(CellScanners.class, SETPOINT);
    for (int seconds : List.of(5, 30)) {
      List<Flow> before = awaitFlows(scanners);
      cell.pull(Cell.GATEWAY_CABLE);
      waitUntil(System.nanoTime(), Duration.ofSeconds(seconds));
      cell.plug(Cell.GATEWAY_CABLE);

      awaitNewFlows(scanners, before);
      assertSteady(scanners);
    }
    assertNothingIsLeftOver(cell);
  }

  @Test
  @DisplayName(
      "P14.3-P14.6 resumes with new ids after the scanners restart, the gateway restarts, and the scanners' cable is pulled")
  void resumesAfterRestarts() throws IOException {
    cell = new Cell(folder);
    cell.startGateway();
    Launched first = cell.startProgram(CellScanners.class, SETPOINT);
    List<Flow> flows = awaitFlows(first);
    List<String> firstIds = flows.stream().map(Flow::toAdapterId).toList();
    String firstStream = flows.get(0).toScannerId();
    assertSteady(first);

    // With the cable out, the adapter hears no more of a killed program than of a power cut.
    cell.pull(Cell.SCANNERS_CABLE);
    first.kill();
    cell.plug(Cell.SCANNERS_CABLE);
    Launched scanners = cell.startProgram(CellScanners.class, SETPOINT + 1);
    flows = awaitNewFlows(scanners, flows);

    cell.pull(Cell.GATEWAY_CABLE);
    cell.gateway.kill();
    cell.startGateway();
    cell.plug(Cell.GATEWAY_CABLE);
    flows = awaitNewFlows(scanners, flows);
    assertThat(flows).extracting(Flow::toAdapterId).doesNotContainAnyElementsOf(firstIds);
    assertThat(flows.get(0).toScannerId()).isNotEqualTo(firstStream);

    cell.pull(Cell.SCANNERS_CABLE);
    cell.gateway.awaitLine("timed out");
    cell.plug(Cell.SCANNERS_CABLE);
    awaitNewFlows(scanners, flows);
    assertSteady(scanners);
    assertNothingIsLeftOver(cell);
  }

  @Test
  @Order(Integer.MAX_VALUE)
  @DisplayName("P12.10.1.13-15 resumes all connections after its cable was out for 3 minutes")
  void resumesAfterTheLongOutage() {
    waitUntil(pulledAtNanos, Duration.ofMinutes(3));
    assertThat(flows(waitingScanners)).isEmpty();
    assertThat(longOutage.status())
        .contains("0 sessions, 0 class 3 connections", "press: no connection", "2 nodes");

    longOutage.plug(Cell.GATEWAY_CABLE);

    awaitFlows(waitingScanners);
    assertSteady(waitingScanners);
    assertNothingIsLeftOver(longOutage);
  }

  /**
   * Returns the connections that carry data now, in the order of {@link CellScanners#ADDRESSES}.
   */
  private static List<Flow> flows(Launched scanners) {
    return CellScanners.ADDRESSES.stream()
        .flatMap(
            address ->
                scanners.lines(address + " ").stream().reduce((earlier, later) -> later).stream())
        .map(line -> line.split(" ", -1))
        .filter(words -> words.length == 5 && words[1].equals("flows"))
        .map(words -> new Flow(words[2], words[3], words[4]))
        .toList();
  }

  private static List<Flow> awaitFlows(Launched scanners) {
    return awaitNewFlows(scanners, List.of());
  }

  /** Waits until all three scanners have data, each on a connection other than these. */
  private static List<Flow> awaitNewFlows(Launched scanners, List<Flow> old) {
    await()
        .atMost(Launched.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(flows(scanners))
                    .as(scanners::output)
                    .hasSize(3)
                    .noneMatch(old::contains));
    return flows(scanners);
  }

  private static void assertSteady(Launched scanners) {
    String before = scanners.output();
    waitUntil(System.nanoTime(), STEADY);
    assertThat(scanners.output()).isEqualTo(before);
  }

  private static void assertNothingIsLeftOver(Cell cell) {
    String status = cell.status();
    assertThat(status).contains("3 sessions, 6 class 3 connections");
    assertThat(status.lines().filter(line -> line.endsWith("every 100 ms, run"))).hasSize(3);
    OnBroker.assertNoStackTrace(cell.gateway);
  }

  private static void waitUntil(long startNanos, Duration time) {
    await()
        .atMost(time.plus(Launched.PATIENCE))
        .until(() -> System.nanoTime() - startNanos >= time.toNanos());
  }
}
