package flnet.gateway.app.config;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Region;
import flnet.gateway.core.slave.Slave;
import flnet.gateway.core.slave.SlaveType;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.transport.NetworkSettings;
import flnet.gateway.core.wire.Area;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RemoteIoKeysTest {
  private static final String AREAS =
      "area1 { start = 256, size = 256 }, area2 { start = 1024, size = 2048 }\n";
  private static final String GRANT = "remote-io-inputs { area = 2, start = 4096, size = 4000 }\n";
  private static final String VALVES =
      AREAS + "remote-io.Valves { node = 5, inputs = 32, outputs = 32 }\n";

  @Test
  void withNoKeysThereIsNoMasterAndNoCommandServer() {
    NetworkSettings settings = network("").settings();

    assertThat(settings.node().isMaster()).isFalse();
    assertThat(settings.commandTools()).isEmpty();
  }

  @Test
  void aSlaveIsFixedStartsByHandAndHoldsNothingByDefault() {
    assertThat(slaves(VALVES))
        .containsExactly(
            new Slave(
                "Valves",
                new SlaveType(32, 32),
                new Allocation(
                    5,
                    false,
                    new Region(Area.ONE, 16, 4),
                    new Region(Area.TWO, 64, 16),
                    new Region(Area.ONE, 272, 4),
                    new Region(Area.TWO, 1088, 16)),
                Slave.Control.MANUAL));
  }

  @ParameterizedTest
  @ValueSource(strings = {"remote-io", "command-server"})
  void theManualsFirstExampleHasNoMistake(String page) throws IOException {
    String example =
        Files.readString(Path.of("../docs", page + ".md"))
            .split("```hocon", 2)[1]
            .split("```", 2)[0];

    assertThat(example).contains(page);
    assertThat(Configs.parse(example).warnings())
        .noneMatch(warning -> warning.contains("networks."));
  }

  @Test
  void aMonitorOnlyWatches() {
    assertThat(slaves("mode = monitor, remote-io.Valves { node = 5, outputs = 8, run = auto }"))
        .singleElement()
        .matches(slave -> !slave.isDriven());
  }

  @Test
  void theAreasThatAnErrorGivesAreRight() {
    String slaves =
        GRANT
            + "remote-io.A { node = 5, outputs = 96 }, remote-io.B { node = 100, inputs = 96, outputs = 8, mode = flexible }\n";

    List<String> areas =
        Configs.errors(text(slaves)).stream()
            .map(error -> error.replaceFirst(".*; write ", ""))
            .toList();

    assertThat(areas)
        .containsExactly("area1 { start = 272, size = 8 }", "area2 { start = 1088, size = 993 }");
    assertThat(slaves(slaves + String.join("\n", areas))).hasSize(2);
  }

  @Test
  void aSlaveThatIsAddedAtTheEndMovesNoOtherAndOverlapsNone() {
    for (int seed = 0; seed < 30; seed++) {
      Random random = new Random(seed);
      String keys = AREAS + GRANT;
      List<Slave> before = List.of();
      for (int i = 0; i < 12; i++) {
        keys +=
            "remote-io.S%d { node = %d, inputs = %d, outputs = %d, mode = %s }%n"
                .formatted(
                    random.nextInt(1000) * 100 + i,
                    11 + 4 * i,
                    random.nextInt(200),
                    1 + random.nextInt(200),
                    random.nextInt(3) == 0 ? "fixed" : "flexible");
        List<Slave> now = slaves(keys);

        assertThat(now.subList(0, i)).as("seed %d", seed).isEqualTo(before);
        List<Region> added = now.get(i).allocation().regions();
        assertThat(before)
            .flatMap(slave -> slave.allocation().regions())
            .noneMatch(region -> added.stream().anyMatch(region::overlaps));
        before = now;
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      start = 2065, size = 64 | node = 5, outputs = 0, inputs = 8
      start = 980, size = 40  | node = 72, outputs = 8, mode = flexible
      """)
  void theAdviceForASlaveThatIsAddedKeepsTheOthersInPlace(String area, String added) {
    String two =
        GRANT
            + "remote-io { A { node = 70, outputs = 8, mode = flexible }, B { node = 71, outputs = 8, mode = flexible } }\n";
    String three = two + "remote-io.C { " + added + " }\n";
    List<Slave> before = slaves(two + "area2 { " + area + " }");

    String error = Configs.errors(text(three + "area2 { " + area + " }")).get(0);

    Matcher advice =
        Pattern.compile("write (area2 \\{.*?}).*add (.*}) to the slave with node 70")
            .matcher(error);
    assertThat(advice.find()).as(error).isTrue();
    assertThat(slaves(three + advice.group(1) + "\nremote-io.A { " + advice.group(2) + " }"))
        .hasSize(3)
        .startsWith(before.toArray(Slave[]::new));
  }

  @Test
  void aTagNamesAPointWithAt() {
    List<Tag> tags =
        network(
                VALVES
                    + "tags { Open { at = \"Valves:O17\", writable = true }, Shut { at = \"Valves:I3\" } }")
            .tags()
            .tags();

    assertThat(tags)
        .map(Tag::address)
        .containsExactly(new Address.Cyclic(Area.ONE, 273, 1), new Address.Cyclic(Area.ONE, 16, 3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      remote-io.B { inputs = 8 }                                        | add the node number that is set on the slave
      remote-io.B { node = 6 }                                          | the slave has no points
      remote-io.B { node = 10, inputs = 8 }                             | node 10 is the gateway itself
      remote-io.B { node = 5, inputs = 8 }                              | slave Valves has node 5 too
      remote-io.B { node = 65, inputs = 8 }                             | or add mode = flexible
      remote-io.B { node = 4, inputs = 65 }                             | leave that number out
      remote-io.B { node = 6, inputs = 8, watch = true }                | but another node sends them
      remote-io.B { node = 6, inputs = 8, watch = true, run = auto }    | this one has watch = true
      remote-io.B { node = 6, inputs = 8, hold = [all] }            | outputs-in-stop
      remote-io.B { node = 70, inputs = 8, mode = flexible }            | remote-io-inputs { area = 2
      remote-io.B { node = 70, inputs = 8, mode = flexible, watch = true } | flnet-gateway scan
      remote-io.B { node = 70, inputs = 8, mode = flexible }, remote-io-inputs { area = 1, start = 0, size = 16 } | raise its size to at least
      remote-io.B { node = 70, inputs = 8, mode = flexible, input-status { area = 2, word = 8190 } } | past the area's end
      tags.T { area = 2, word = 1088, bit = 0, writable = true }        | the words that command slave Valves
      tags.T { area = 2, word = 1087, type = int32, initial = 1 }       | the words that command slave Valves
      tags.T { area = 2, word = 1024, writable = true }                 | since they command such slaves
      tags.T { at = "Valves:I3", writable = true }                      | only outputs that the gateway drives
      tags.T { at = "Valve:O3" }                                        | names nothing in plcs or remote-io
      remote-io.B { node = 6, outputs = 8, hold = [outputs-in-stop] }, tags.T { at = "B:O0", writable = true, revert-after = 1s } | a revert may not reach it
      tags.T { at = "Valves:O32" }                                      | which has I0 to I31, O0 to O31
      command-server { enabled = true, allow = [tool.example] }         | allow
      """)
  void anErrorNamesItsCause(String keys, String cause) {
    assertThat(Configs.errors(text(VALVES + keys))).singleElement().asString().contains(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      tags.T { at = "Valves:O0", writable = true, retain = true }  | retain has no effect
      tags.T { area = 1, word = 272, writable = true }             | it lies in the outputs of slave Valves
      tags.T { at = "Valves:O0", initial = true }                  | initial has no effect
      command-server.allow = ["127.0.250.254"]                     | add enabled = true
      serve = [start-stop]                                         | lets nobody stop it
      command-server.enabled = true                                | no tool is allowed
      """)
  void aKeyThatCannotTakeEffectGetsAWarning(String keys, String cause) {
    assertThat(Configs.parse(text(VALVES + keys)).warnings())
        .singleElement()
        .asString()
        .contains(cause);
  }

  @Test
  void theCommandServerNeedsBothKeysAndAMember() {
    String allow = "command-server.allow = [\"127.0.250.254\"]\n";

    assertThat(network(allow).settings().commandTools()).isEmpty();
    assertThat(
            network(allow + "command-server.enabled = true, mode = monitor")
                .settings()
                .commandTools())
        .isEmpty();
    assertThat(network(allow + "command-server.enabled = true").settings().commandTools())
        .hasSize(1);
  }

  @Test
  void checkWarnsOfOwnWordsThatAFixedSlaveWouldObey() {
    assertThat(FixedZoneCheck.warnings(network("area2 { start = 1024, size = 64 }")))
        .singleElement()
        .asString()
        .contains("fixed slaves with node numbers 1 to 4");
    assertThat(
            FixedZoneCheck.warnings(
                network("area1 { start = 64, size = 4 }, area2 { start = 2048, size = 64 }")))
        .isEmpty();
    assertThat(FixedZoneCheck.warnings(network(VALVES))).isEmpty();
    assertThat(
            FixedZoneCheck.warnings(
                network(
                    "area2 { start = 2048, size = 64 }, remote-io-inputs { area = 2, start = 1024, size = 64 }, remote-io.B { node = 70, inputs = 8, mode = flexible }")))
        .singleElement()
        .asString()
        .contains("its flexible slaves can set area 2 words 1024-1040");
  }

  private static List<Slave> slaves(String keys) {
    return network(keys).settings().node().slaves();
  }

  private static NetworkConfig network(String keys) {
    return Configs.parse(text(keys)).networks().get(0);
  }

  private static String text(String keys) {
    return "networks.line1 {\naddress = 127.0.250.10\n" + keys + "\n}";
  }
}
