package flnet.gateway.app.scan;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import flnet.gateway.app.assumptions.Assessment;
import flnet.gateway.app.assumptions.Heard;
import flnet.gateway.app.config.Configs;
import flnet.gateway.app.config.text.Literals;
import flnet.gateway.core.ring.LinkTiming;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.slave.SeenSlave;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.SlaveState;
import flnet.gateway.core.slave.SlaveType;
import flnet.gateway.core.table.NodeEntry;
import flnet.gateway.core.table.RingStatus;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.FrameWriter;
import flnet.gateway.core.wire.LinkStatus;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.UpperLayerStatus;
import flnet.gateway.core.wire.WordRange;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScanReportTest {
  private static final RingStatus RING = new RingStatus(2, 1, 4.21, 3.9, 7, 5, 1000);
  private static final LinkTiming FAST = new LinkTiming(100, 150);

  @Test
  void printsNodesMapCycleAndABlockToPaste() {
    assertThat(text(survey(10, node(1, 0, 4, 0, 64), node(2, 8, 3, 640, 60))))
        .isEqualToNormalizingNewlines(
            """
            Node  Name        Area 1     Area 2     Watchdog  Interval  State
               1  -           0-3        0-63          50 ms    1.0 ms  RUN
               2  -           8-10       640-699       50 ms    1.0 ms  RUN

            Refresh cycle: 4.2 ms (3.9 to 7.0 ms)

            Area 1
              0-3           4 words  node 1
              4-7           4 words  free
              8-10          3 words  node 2
              11-511      501 words  free

            Area 2
              0-63         64 words  node 1
              64-639      576 words  free
              640-699      60 words  node 2
              700-8191   7492 words  free

            The gateway's assumptions (see Conformance in the manual)
              Not shown by this traffic: A1 A2 A3 F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 J1 J2 J3 J4 J5 J10 J11 M1 M3 M4 M5 M6
              Not shown by any, being the gateway's own choices: J6 J7 J8 J9 M2
              No token was heard, so this says little about joining.

            No conflicts.

            # Free during the scan. A PLC that is off cannot be heard: check the line's drawings.
            networks.line1 {
              address = 127.0.250.10
              node = 10
              mode = member
              area1 { start = 12, size = 4 }
              area2 { start = 2048, size = 64 }
            }
            """);
  }

  @Test
  void namesEachConflict() {
    Survey survey =
        new Survey(
            Literals.address("127.0.250.2"),
            List.of(node(1, 0, 8, 8190, 4), node(2, 4, 8, 0, 0)),
            RING,
            Set.of(1),
            9,
            3,
            2,
            new Assessment(),
            FAST,
            List.of());

    assertThat(Conflicts.of(survey))
        .zipSatisfy(
            List.of(
                "Node 2 is taken",
                "Nodes 1 and 2 claim words 4-7 of area 1",
                "Node 1 claims words 8190-8193 of area 2",
                "Node 1 left the ring",
                "3 datagrams",
                "2 sets of cyclic frames"),
            (conflict, start) -> assertThat(conflict).startsWith(start));
    assertThat(text(survey))
        .contains(
            "CONFLICT: nodes 1 and 2", "Give this machine the address", "address = 127.0.250.3");
  }

  @Test
  void proposesOnlyToMonitorARingThatCannotBeJoined() {
    NodeEntry old =
        new NodeEntry(
            1,
            true,
            NodeIdentity.UNKNOWN,
            WordRange.EMPTY,
            WordRange.EMPTY,
            UpperLayerStatus.RUN,
            new LinkStatus(0),
            50,
            0,
            0);
    NodeEntry[] full =
        IntStream.rangeClosed(1, 254).mapToObj(n -> node(n, 0, 0, 0, 0)).toArray(NodeEntry[]::new);

    assertThat(text(survey(10, old))).contains("token mode 0", "mode = monitor");
    assertThat(text(survey(10, full))).contains("every node number is taken", "mode = monitor");
  }

  @Test
  void proposesAValidConfigurationThatTakesNothingInUse() {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      NodeEntry[] nodes =
          random
              .ints(1 + random.nextInt(40), 1, 255)
              .distinct()
              .sorted()
              .mapToObj(
                  n ->
                      node(
                          n,
                          random.nextInt(512),
                          random.nextInt(90),
                          random.nextInt(8192),
                          random.nextInt(2000)))
              .toArray(NodeEntry[]::new);

      String block = Proposal.of(survey(random.nextInt(256), nodes)).configuration();

      NodeSettings own = Configs.parse(block).networks().get(0).settings().node();
      assertThat(nodes)
          .as("seed %d", seed)
          .noneMatch(
              node ->
                  node.node() == own.node()
                      || node.area1().overlaps(own.area1())
                      || node.area2().overlaps(own.area2()));
    }
  }

  @Test
  void offersNeitherTheNumberNorAnyWordsOfANodeThatItCannotHear() {
    Assessment assessment = new Assessment();
    for (int i = 0; i < 8; i++) {
      assessment.add(new Heard(i, Instant.EPOCH, new FrameWriter(1, 50, 0).token(10), true));
    }

    assertThat(text(survey(assessment, FAST, 10, node(1, 0, 4, 0, 64))))
        .contains(
            "Node 10 gets the token", "It has this machine's address", "Do not join", "node = 2")
        .doesNotContain("area1 {", "area2 {");
  }

  /** Seven fragments, a message and the token take 9 x 5.15 ms, and 0.8 ms on the wire. */
  @Test
  void warnsOfTheWordsThatFitASlowRing() {
    NodeEntry slow =
        new NodeEntry(
            1,
            true,
            NodeIdentity.UNKNOWN,
            WordRange.EMPTY,
            WordRange.EMPTY,
            UpperLayerStatus.RUN,
            new LinkStatus(0x60),
            50,
            5000,
            1);

    assertThat(text(survey(10, slow)))
        .contains("room for 3584 words and a message", "token-watchdog = 110ms");
    assertThat(ScanJson.of(survey(10, slow))).contains("\"maxWords\": 3584");
  }

  @Test
  void givesScriptsTheSameAsJson() {
    JsonObject json =
        JsonParser.parseString(ScanJson.of(survey(10, node(1, 0, 512, 0, 64)))).getAsJsonObject();

    assertThat(json.get("version").getAsInt()).isEqualTo(1);
    assertThat(json.get("area1")).hasToString("[{\"start\":0,\"size\":512,\"nodes\":[1]}]");
    assertThat(json.getAsJsonObject("proposal").get("area1"))
        .hasToString("{\"start\":0,\"size\":0}");
    assertThat(json.getAsJsonObject("proposal").get("area2"))
        .hasToString("{\"start\":2048,\"size\":64}");
    assertThat(ScanJson.of(survey(10))).contains("\"proposal\": null");
  }

  @Test
  void keepsItsProposalClearOfTheWordsThatSlavesWaitForAndWritesTheirWatchLines() {
    SlaveType type = new SlaveType(32, 32);
    Allocation flexible =
        new Allocation(
            70,
            true,
            new Region(Area.TWO, 2048, 2),
            new Region(Area.TWO, 2050, 16),
            new Region(Area.ONE, 20, 2),
            new Region(Area.TWO, 2112, 16));
    Survey survey =
        new Survey(
            Literals.address("127.0.250.10"),
            List.of(node(5, 16, 4, 64, 16), node(70, 0, 0, 2048, 18)),
            RING,
            Set.of(),
            100,
            0,
            0,
            new Assessment(),
            FAST,
            List.of(
                new SeenSlave(type, SlaveState.NO_MASTER, 0, Allocation.fixed(5, type)),
                new SeenSlave(type, SlaveState.NO_MASTER, 100, flexible)));

    String report = text(survey);

    assertThat(report)
        .contains(
            "5  fixed slave with 32 inputs and 32 outputs, NoMaster",
            "for slave 70, not free",
            "obeys whichever node sends area 2 words 1088-1103");
    NodeSettings pasted =
        Configs.parse(report.substring(report.indexOf("networks.line1 {")))
            .networks()
            .get(0)
            .settings()
            .node();
    assertThat(List.of(pasted.area1(), pasted.area2()))
        .containsExactly(new WordRange(24, 4), new WordRange(2176, 64));
    assertThat(pasted.slaves())
        .noneMatch(Slave::isDriven)
        .map(slave -> slave.allocation().outputs())
        .containsExactly(new Region(Area.ONE, 272, 4), flexible.outputs());
  }

  private static NodeEntry node(int number, int start1, int size1, int start2, int size2) {
    return new NodeEntry(
        number,
        true,
        NodeIdentity.UNKNOWN,
        new WordRange(start1, size1),
        new WordRange(start2, size2),
        UpperLayerStatus.RUN,
        new LinkStatus(0x60),
        50,
        1000,
        1);
  }

  private static Survey survey(int lastNumber, NodeEntry... nodes) {
    return survey(new Assessment(), FAST, lastNumber, nodes);
  }

  private static Survey survey(
      Assessment assessment, LinkTiming link, int lastNumber, NodeEntry... nodes) {
    return new Survey(
        Literals.address("127.0.250." + lastNumber),
        List.of(nodes),
        RING,
        Set.of(),
        100,
        0,
        0,
        assessment,
        link,
        List.of());
  }

  private static String text(Survey survey) {
    StringWriter out = new StringWriter();
    ScanText.print(survey, new PrintWriter(out));
    return out.toString();
  }
}
